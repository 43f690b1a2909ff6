import { type LoadedModel, loadModel, type ReadOptions } from "../input/load-model.js";
import { applyChanges, parseChange } from "../model/changes.js";
import { InputError } from "../model/input-error.js";
import type { Market, Model } from "../model/market.js";
import { checkOutputs } from "../report/export.js";
import { withFlags } from "./locate.js";

export interface ModelFlagValues extends ReadOptions {
  readonly intercept?: number;
  readonly slope?: number;
  readonly "cross-price"?: string;
  readonly set?: readonly string[];
  readonly out?: readonly string[];
}

/** Reads the model that the flags describe, applies `--set`, and makes sure that the reports can be written. */
export async function loadFromFlags(path: string, flags: ModelFlagValues): Promise<LoadedModel> {
  const { encoding, sheet, decimal, intercept, slope, set = [], out = [] } = flags;
  const loaded = await loadModel(path, {
    encoding,
    sheet,
    decimal,
    intercept,
    slope,
    crossPrice: flags["cross-price"],
  });
  checkOutputs(out, loaded.files);
  const model =
    set.length === 0 ? loaded.model : applyChanges(requireMarket(loaded.model, path, "--set"), set.map(parseChange));
  return { ...loaded, model, locate: withFlags(loaded.locate, set) };
}

export function requireMarket(model: Model, file: string, need: string): Market {
  if (model.game !== "mvi") return model;
  throw new InputError({
    file,
    cause: `This is a bare MVI, and ${need} needs a market.`,
    remedy: "Edit the model file instead.",
  });
}
