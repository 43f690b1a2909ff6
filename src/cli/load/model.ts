/** Reads the model that a command line names. */

import { withTimeLeft } from "../../analysis/solve/clock.js";
import type { Market, Model } from "../../games/kinds.js";
import { applyChanges, fitted, isMarket } from "../../games/kinds.js";
import type { LoadedModel, LoadOptions } from "../../input/load-model.js";
import { loadModel } from "../../input/load-model.js";
import { parseChange } from "../../model/changes/parse.js";
import { InputError } from "../../model/errors/input-error.js";
import type { SolveOptions } from "../../model/options.js";
import { DEFAULT_OPTIONS } from "../../model/options.js";
import { Budget } from "../../numeric/budget.js";
import { NETWORK_ROWS } from "../../report/document.js";
import { isLinked } from "../../report/shared/market-traits.js";
import { diskFiles } from "../files/read-file.js";
import { checkOutputs } from "../files/reports.js";
import type { SearchFlagValues } from "../flags/shared-flags.js";
import { solveOptionsFrom } from "../flags/shared-flags.js";
import type { OutputFlagValues } from "../present.js";
import { fitOrStop } from "../unfitted.js";
import { withFlags } from "./blame.js";
import { type ObservedFlagValues, recipeFrom } from "./observations.js";

export interface ModelFlagValues extends LoadOptions, ObservedFlagValues, OutputFlagValues {
  readonly set?: readonly string[];
}

/** `targets` are the changes that will be made, whose columns must be read too. */
export function loadOptionsFrom(flags: ModelFlagValues, targets: readonly string[] = [], clock?: Budget): LoadOptions {
  const fit: LoadOptions["fit"] = clock && ((model) => fitOrStop(clock, model, () => fitted<Market>(model)));
  return { ...flags, recipe: recipeFrom(flags), targets, fit };
}

/**
 * Also applies `--set`, and makes sure that the reports can be written. `later` are changes that the caller will make,
 * whose columns must be read too. The options have the time that loading has left.
 */
export async function loadFromFlags(
  path: string,
  flags: ModelFlagValues & SearchFlagValues,
  later: readonly string[] = [],
): Promise<LoadedModel & { options: SolveOptions }> {
  const clock = new Budget(flags.timeLimit ?? DEFAULT_OPTIONS.timeLimit);
  const { set = [], out = [] } = flags;
  const loaded = await loadModel(diskFiles(), path, loadOptionsFrom(flags, [...set, ...later], clock));
  checkOutputs(out, loaded.files);
  checkTidyRows(loaded.model, flags);
  const locate = withFlags(loaded, set, solveOptionsFrom(flags));
  const market = set.length > 0 && requireMarket(loaded.model, path, "--set");
  const model = market ? fitOrStop(clock, market, () => applyChanges(market, set.map(parseChange))) : loaded.model;
  return { ...loaded, model, locate, options: withTimeLeft(solveOptionsFrom(flags), clock) };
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
