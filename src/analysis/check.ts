import { formulasOf } from "../games/bare-mvi/problem.js";
import type { Market, Model } from "../games/kinds.js";
import { fitted, gameOf, isMarket, validateModel } from "../games/kinds.js";
import type { ObservedModel } from "../games/observed.js";
import { monotonicityOf } from "../mvi/general/tilt.js";
import { assumptionsOf, leastOf, marketAssumptions } from "./check/assumptions.js";
import { prepared } from "./solve.js";
import type { Check } from "./studies.js";

/** Validates a model, and shows the MVI that it becomes and which of the paper's assumptions that meets. */
export function check(given: Model | ObservedModel): Check {
  const model = fitted(given);
  validateModel(model);
  if (isMarket(model)) return checkMarket(prepared(model));
  const formulas = formulasOf(model);
  const gMin = leastOf(formulas);
  const { tilt, shift } = monotonicityOf(formulas, gMin === null ? undefined : Math.max(0, -gMin));
  const mvi = { P: null, Q: null, gMin, shift, tilt, lower: model.lower, upper: model.upper };
  return { game: model.game, mvi, assumptions: assumptionsOf(formulas), warnings: [] };
}

function checkMarket(market: Market): Check {
  const game = gameOf(market);
  const { P, Q, gMin, ...conditions } = game.lemma();
  const { assumptions, tilt } = marketAssumptions(game);
  const shift = gMin === null ? null : Math.max(0, -gMin);
  const mvi = { P, Q, gMin, shift, tilt, lower: game.lower, upper: game.upper };
  return { game: market.game, mvi, ...conditions, assumptions, rows: market.firms, warnings: game.warnings([]) };
}
