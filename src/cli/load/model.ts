/** Reads the model that a command line names. */

import type { Market, Model } from "../../games/kinds.js";
import { applyChanges, isMarket } from "../../games/kinds.js";
import type { LoadedModel, LoadOptions } from "../../input/load-model.js";
import { loadModel } from "../../input/load-model.js";
import { parseChange } from "../../model/changes/parse.js";
import { InputError } from "../../model/errors/input-error.js";
import { NETWORK_ROWS } from "../../report/document.js";
import { isLinked } from "../../report/shared/market-traits.js";
import { diskFiles } from "../files/read-file.js";
import { checkOutputs } from "../files/reports.js";
import type { SearchFlagValues } from "../flags/shared-flags.js";
import { solveOptionsFrom } from "../flags/shared-flags.js";
import type { OutputFlagValues } from "../present.js";
import { withFlags } from "./blame.js";
import { type ObservedFlagValues, recipeFrom } from "./observations.js";

export interface ModelFlagValues extends LoadOptions, ObservedFlagValues, OutputFlagValues {
  readonly set?: readonly string[];
}

/** `targets` are the changes that will be made, whose columns must be read too. */
export function loadOptionsFrom(flags: ModelFlagValues, targets: readonly string[] = []): LoadOptions {
  return { ...flags, recipe: recipeFrom(flags), targets };
}

/**
 * Also applies `--set`, and makes sure that the reports can be written. `later` are changes that the caller will make,
 * whose columns must be read too.
 */
export async function loadFromFlags(
  path: string,
  flags: ModelFlagValues & SearchFlagValues,
  later: readonly string[] = [],
): Promise<LoadedModel> {
  const { set = [], out = [] } = flags;
  const loaded = await loadModel(diskFiles(), path, loadOptionsFrom(flags, [...set, ...later]));
  checkOutputs(out, loaded.files);
  checkTidyRows(loaded.model, flags);
  const locate = withFlags(loaded, set, solveOptionsFrom(flags));
  if (set.length === 0) return { ...loaded, locate };
  return { ...loaded, model: applyChanges(requireMarket(loaded.model, path, "--set"), set.map(parseChange)), locate };
}

export function requireMarket(model: Model, file: string, need: string): Market {
  if (isMarket(model)) return model;
  throw new InputError({
    file,
    cause: `This is a bare MVI, and ${need} needs a market.`,
    remedy: "Edit the model file instead.",
  });
}

export function checkTidyRows(model: Model, { rows }: OutputFlagValues): void {
  if (!NETWORK_ROWS.some((each) => each === rows) || (isMarket(model) && isLinked(model))) return;
  throw new InputError({
    column: "--rows",
    cause: `Only linked markets have ${rows}.`,
    remedy: "Give firms or plants.",
  });
}
