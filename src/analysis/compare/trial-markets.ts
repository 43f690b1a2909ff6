/** The markets that a screen solves on the side. However many there are, they share one time limit. */

import type { Market } from "../../games/kinds.js";
import { gameOf, validateModel } from "../../games/kinds.js";
import type { BestReply, Objection, Standing, Trials } from "../../games/roles/comparing.js";
import { replierOf } from "../../games/shared/certificate/certify.js";
import { areLinear } from "../../games/shared/data/constraints.js";
import { InputError } from "../../model/errors/input-error.js";
import type { SolveOptions } from "../../model/options.js";
import type { Equilibrium, Solution, Verification } from "../../model/solution.js";
import { hasWarning } from "../../model/warnings.js";
import type { Point } from "../../mvi/general/field.js";
import type { Budget } from "../../numeric/budget.js";
import { COMPOUNDED, MONOTONIC_TOLERANCE, NEAR, SAME_POINT } from "../../numeric/tolerances.js";
import { figure } from "../../words/numbers.js";
import { uncapitalised } from "../../words/phrases.js";
import { solve } from "../solve.js";
import { verify } from "../verify.js";

/** A search that only qualifies or sharpens a screen is given little work. */
const BRIEF_STEPS = 500;

const OUT_OF_TIME: Objection = { objection: "the search was stopped before it could tell." };

/** `firm` is the merged firm. */
export function trialsFor(firm: string, options: SolveOptions, budget: Budget): Trials<Market> {
  const within = { ...options, benchmarks: false, shouldStop: () => budget.isSpent() };
  const attempt = <Result>(work: () => Result): Result | Objection => {
    try {
      const result = budget.attempt(work);
      return result === null || budget.isSpent() ? OUT_OF_TIME : result;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { objection: `the market is refused, since ${uncapitalised(error.problems[0].cause)}` };
    }
  };
  return {
    highestPrice: (market) => attempt(() => highestPrice(market, within)),
    standingOf: (market, old) => attempt(() => standingOf(market, old, within, budget)),
    bestReplyIn: (market, point) => attempt(() => bestReplyIn(market, point, firm, budget)),
  };
}

function solveBriefly(market: Market, budget: Budget, options: SolveOptions = {}): Solution {
  const allowance = budget.forSteps(BRIEF_STEPS);
  return solve(market, { ...options, shouldStop: () => allowance.isSpent() });
}

function highestPrice(market: Market, options: SolveOptions): number | Objection {
  const { priceRange, equilibria, status } = solve(market, options);
  const dearest = equilibria.at(-1);
  if (dearest) return priceRange?.[1] ?? dearest.price;
  return { objection: `the market ${status === "undecided" ? "could not be decided" : "has no equilibrium"}.` };
}

/** A short search shows what else the market may do. If it does not lead to the old point, the certificate decides. */
function standingOf(market: Market, old: Equilibrium, options: SolveOptions, budget: Budget): Standing | Objection {
  const { equilibria, search } = solveBriefly(market, budget, options);
  const isOldWithin = (closeness: number, { rows }: Equilibrium): boolean =>
    rows.every(({ price, quantity }, row) => {
      const was = old.rows[row];
      return (quantity === 0 && was.quantity === 0) || Math.abs(price - was.price) <= closeness * Math.abs(was.price);
    });
  const isOnly = equilibria.every((each) => isOldWithin(NEAR, each));
  if (equilibria.some((each) => isOldWithin(SAME_POINT, each))) return { isOnly };
  const tolerance = search.method === "monotonic" ? (options.tolerance ?? MONOTONIC_TOLERANCE) : undefined;
  return objectionIn(verify(market, old.point, { ...options, tolerance })) ?? { isOnly };
}

/** A point that is only locally best passes, as it does in a solution. */
function objectionIn({ equilibrium, feasible, firms, maxGain, warnings }: Verification): Objection | null {
  if (equilibrium || hasWarning(warnings, "local-only")) return null;
  if (hasWarning(warnings, "undecided"))
    return { objection: "it could not be decided whether those prices are an equilibrium." };
  if (!feasible) return { objection: "those prices break a limit." };
  if (hasWarning(warnings, "single-deviations-only"))
    return { objection: "the firms would share the room under the constraints in another way." };
  const { firm, gain } = firms.find((each) => each.gain === maxGain)!;
  return { objection: `${firm} would still gain ${figure(gain)} by leaving them.` };
}

function bestReplyIn(market: Market, offered: Point, firm: string, budget: Budget): BestReply | Objection {
  validateModel(market);
  const game = gameOf(market, offered);
  const actedOn = (point: Point): Point => game.strategies.actedOn?.(point) ?? point;
  const start = game.strategies.nearestAllowed(actedOn(offered));
  const owner = game.owners.find(({ name }) => name === firm)!;
  const deviation = game.objectives.deviationsAt(start)(owner);
  const tolerance = areLinear(game.constraints) ? COMPOUNDED : MONOTONIC_TOLERANCE;
  const precision = tolerance * deviation.turnover(owner.rows.map((row) => start[row]));
  const reply = replierOf(game, start)([owner], [deviation], { budget, precision, enough: Infinity });
  if (!reply.proven && !reply.isLocalBest) return { objection: "no best prices were found." };
  const moved = [...offered];
  owner.rows.forEach((row, k) => (moved[row] = reply.decisions[k]));
  // A product that barely sells adds less than rounding to the gain, but the first-order conditions still fix its price.
  const [solved] = reply.gain <= precision ? solveBriefly(market, budget).equilibria : [];
  const point = solved?.point ?? actedOn(moved);
  return { point, quantities: game.accounts.quantitiesAt(point) };
}
