/** A fit meets the first-order conditions, which does not make what was observed an equilibrium. A solution says if it is not. */

import type { Market } from "../../games/kinds.js";
import { gameOf, kindOf } from "../../games/kinds.js";
import { certify } from "../../games/shared/certificate/certify.js";
import { brokenConstraints } from "../../games/shared/certificate/feasibility.js";
import type { Solution, Warning } from "../../model/solution.js";
import { warningOf } from "../../model/warnings.js";
import type { Point } from "../../mvi/general/field.js";
import type { Budget } from "../../numeric/budget.js";
import { FEASIBILITY_TOLERANCE, NEAR, SCALE_FLOOR, SLIVER } from "../../numeric/tolerances.js";
import { maxNorm } from "../../numeric/vectors.js";
import { figure } from "../../words/numbers.js";
import { listed } from "../../words/phrases.js";

/** The solution of a market as it was fitted, with a first warning if it does not hold the observed point. */
export function heldToObserved(solution: Solution, market: Market, observed: Point, budget: Budget): Solution {
  const closeness = solution.search.method === "monotonic" ? NEAR : SLIVER;
  const floor = SCALE_FLOOR * maxNorm(observed);
  const isListed = solution.equilibria.some(({ point }) =>
    observed.every((value, row) => Math.abs(point[row] - value) <= closeness * Math.max(value, floor)),
  );
  const warning = isListed ? null : warningOn(solution, market, observed, budget);
  return warning ? { ...solution, warnings: [warning, ...solution.warnings] } : solution;
}

function warningOn({ equilibria }: Solution, market: Market, observed: Point, budget: Budget): Warning | null {
  const decisions = `The observed ${kindOf(market).decision.noun}s`;
  const caution = equilibria.length > 0 ? " The figures are not of the market that was observed." : "";
  const objection = budget.isSpent() ? null : budget.attempt(() => objectionTo(market, observed, budget));
  if (objection) {
    const message = `${decisions} are no equilibrium of the fitted model: ${objection}.${caution}`;
    return warningOf("observed-not-returned", message);
  }
  const message = `${decisions} are not among the equilibria listed, though no firm was found to gain by leaving them.${caution}`;
  return equilibria.length > 0 ? warningOf("observed-not-returned", message) : null;
}

function objectionTo(market: Market, observed: Point, budget: Budget): string | null {
  const game = gameOf(market, observed);
  const broken = brokenConstraints(game.constraints, observed, FEASIBILITY_TOLERANCE);
  if (broken.length > 0) return listed(broken);
  const { deviation } = certify(game, game.strategies.nearestAllowed(observed), { budget });
  return deviation ? `${deviation.firm} gains at least ${figure(deviation.gain)} by leaving them` : null;
}
