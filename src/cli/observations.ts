import type { ReadOptions } from "../input/load-model.js";
import { loadObserved } from "../input/load-observed.js";
import type { Locator } from "../input/market/locate.js";
import { InputError } from "../model/input-error.js";
import type { Market } from "../model/market.js";
import type { Observations } from "../model/observations.js";
import type { Sources } from "../model/sources.js";

interface CalibrationFlagValues extends ReadOptions {
  readonly price?: number;
  readonly elasticity?: number;
  readonly diversions?: string;
  readonly "outside-share"?: number;
}

interface Loaded extends Sources {
  readonly observed: Observations;
  readonly locate: Locator;
}

const FLAGS = { cournot: ["price", "elasticity"], bertrand: ["diversions", "outside-share"] } as const;

/** Joins the table of observations with the flags that go with its game. */
export async function loadObservations(
  game: Market["game"],
  path: string,
  flags: CalibrationFlagValues,
): Promise<Loaded> {
  const stray = FLAGS[game === "cournot" ? "bertrand" : "cournot"].find((name) => flags[name] !== undefined);
  if (stray) throw new InputError({ cause: `--${stray} does not apply to ${game}.`, remedy: "Leave it out." });
  if (game === "bertrand") {
    const { rows, diversions, ...loaded } = await loadObserved(game, path, flags);
    return { ...loaded, observed: { game, firms: rows, diversions, outsideShare: flags["outside-share"] } };
  }
  const { price, elasticity } = flags;
  if (price === undefined || elasticity === undefined) {
    throw new InputError({
      cause: "Outputs alone do not fix Cournot demand.",
      remedy: "Give both --price and --elasticity.",
    });
  }
  const { rows, ...loaded } = await loadObserved(game, path, flags);
  return { ...loaded, observed: { game, firms: rows, price, elasticity } };
}
