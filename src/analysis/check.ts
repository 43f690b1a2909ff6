import { CournotGame } from "../games/cournot/game.js";
import { gameOf } from "../games/game-of.js";
import type { Market, Model } from "../model/market.js";
import type { Check } from "../model/studies.js";
import { validateModel } from "../model/validate.js";
import { monotonicityOf } from "../mvi/general/tilt.js";
import { formulasOf } from "./bare-mvi.js";
import { assumptionsOf, leastOf, marketAssumptions } from "./check/assumptions.js";
import { lemma10, lemma11 } from "./check/lemmas.js";

/** Validates a model, and shows the MVI that it becomes and which of the paper's assumptions that meets. */
export function check(model: Model): Check {
  validateModel(model);
  if (model.game !== "mvi") return checkMarket(model);
  const formulas = formulasOf(model);
  const gMin = leastOf(formulas);
  const { tilt, shift } = monotonicityOf(formulas, gMin === null ? undefined : Math.max(0, -gMin));
  const mvi = { P: null, Q: null, gMin, shift, tilt, lower: model.lower, upper: model.upper };
  return { game: "mvi", mvi, assumptions: assumptionsOf(formulas), warnings: [] };
}

function checkMarket(market: Market): Check {
  const game = gameOf(market);
  const { P, Q, gMin, ...conditions } = game instanceof CournotGame ? lemma10(game) : lemma11(game);
  const { assumptions, tilt } = marketAssumptions(game);
  const shift = gMin === null ? null : Math.max(0, -gMin);
  const mvi = { P, Q, gMin, shift, tilt, lower: game.lower, upper: game.upper };
  return { game: market.game, mvi, ...conditions, assumptions, warnings: game.warnings([]) };
}
