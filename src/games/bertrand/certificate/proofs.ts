/** Ways to show that a firm can do no better than some prices that meet its first-order conditions. */

import { times } from "../../../formula/expression.js";
import { formulaField } from "../../../mvi/general/field.js";
import { minimiseMonotonic } from "../../../mvi/inner/monotonic.js";
import { noteWork } from "../../../numeric/budget.js";
import { factorDefinite } from "../../../numeric/linear/cholesky.js";
import { isMMatrix } from "../../../numeric/linear/linear-system.js";
import { DIFFERENCE_STEP, NEAR, SOLVED } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { maxNorm, sum } from "../../../numeric/vectors.js";
import type { ReplyRequest } from "../../roles/objectives.js";
import { marginalCostOf } from "../data/sellers.js";
import type { DemandSystem, Pricing, ProfitFormula, Sales } from "../demand/demand-system.js";
import { effectsAmong } from "../demand/demand-system.js";
import { passingOn, priceSizes } from "../demand/withdrawal.js";
import type { StationaryPrices } from "../mvi/markup-iteration.js";
import { wantedMarkups } from "../mvi/markup-iteration.js";
import { FirmView, profitUnder } from "./firm-view.js";

/** `better` is a place to look, if a proof failed for having found one. */
export interface Challenge {
  readonly proven: boolean;
  readonly better?: Vector;
}

const MOST_TRIALS = 300;
/** Dinkelbach's method converges faster than linearly, but from far off it gains only one bare markup a step. After so many, it also leaps. */
const PLAIN_TRIALS = 5;
/** Counted, not timed, so that every run gives the same status. */
const MOST_NODES = 4000;

/** The best prices under constant costs, where profit is a ratio. `profit` is that at the `start`. Null if not known. */
export function bestByRatio(
  system: DemandSystem,
  pricing: Pricing,
  start: Float64Array,
  profit: number,
): Float64Array | null {
  let best = { prices: start, earned: profit };
  const against = (level: number): typeof best | null => {
    const prices = system.bestAgainst?.(level, pricing);
    return prices ? { prices, earned: profitUnder(pricing, prices, system.at(prices).quantities) } : null;
  };
  let leap = 0;
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const last = best;
    const next = against(last.earned);
    if (!next || !Number.isFinite(next.earned)) return null;
    const hasRested = next.prices.every((price, k) => Math.abs(price - last.prices[k]) <= SOLVED * price);
    if (hasRested || !(next.earned > last.earned)) return last.prices;
    best = next;
    if (trial < PLAIN_TRIALS) continue;
    // The prices that are best against a level earn more than it exactly if any do, so the leap doubles or halves as in a bisection.
    leap = Math.max(leap, next.earned - last.earned);
    const level = next.earned + leap;
    const far = against(level);
    if (far && far.earned > best.earned) best = far;
    leap = far && far.earned > level ? 2 * leap : leap / 2;
  }
  return null;
}

/** By the proofs that cost less than a scan. */
export function challenge(view: FirmView, best: StationaryPrices, { precision }: ReplyRequest): Challenge {
  const { system } = view.sellers;
  const sales = system.at(best.prices);
  if (system.isLinear) return { proven: isConcaveBound(view, best, sales) };
  const pricing = view.linearised(best);
  const profit = profitUnder(pricing, best.prices, sales.quantities);
  const isBetter = (prices: Vector): boolean =>
    profitUnder(pricing, prices, system.at(prices).quantities) > profit + precision;
  const byRatio = bestByRatio(system, pricing, best.prices, profit);
  if (byRatio) return isBetter(byRatio) ? { proven: false, better: byRatio } : { proven: true };
  const bound = system.profitBound?.(pricing, profit + precision);
  if (!bound) return { proven: false };
  if (bound.most <= profit + precision) return { proven: Number.isFinite(profit) };
  return isBetter(bound.prices) ? { proven: false, better: bound.prices } : { proven: false };
}

/** Null where the firm's profit cannot be searched. */
export function formulaToSearch(view: FirmView, best: StationaryPrices): ProfitFormula | null {
  return maxNorm(best.exits) > 0 ? null : (view.sellers.system.profitFormula?.(view.linearised(best)) ?? null);
}

/** By branch and bound on the profit formula. */
export function challengeBySearch(
  view: FirmView,
  best: StationaryPrices,
  { budget, precision }: ReplyRequest,
): Challenge {
  const formula = formulaToSearch(view, best);
  const profit = profitUnder(view.linearised(best), best.prices, view.sellers.system.at(best.prices).quantities);
  if (!formula || (formula.mostBeyond ?? -Infinity) > profit) return { proven: false };
  const { box } = formula;
  const objective = formulaField(times(-1, formula.profit), box.length)();
  const goal = { budget: budget.forSteps(MOST_NODES), precision: precision / 2, enough: -profit - precision };
  const { point, value, proven } = minimiseMonotonic({ objective, constraints: [], box }, goal);
  return point && value < goal.enough
    ? { proven: false, better: view.actedOn(Float64Array.from(formula.pricesOf(point))) }
    : { proven };
}

/**
 * Among substitutes, linear demand with withdrawal is the least of its pieces, so the piece that the exits pick out bounds it from
 * above. If profit on that piece is concave, its first-order conditions are enough. That assumes, and this checks:
 * - that more demand is never bad for the firm, so no cap holds a price below its cost;
 * - that it has no stake, whose worth stops falling at 0;
 * - that no floor binds on one of several products, since to sell at the floor or else withdraw is no convex choice;
 * - that the withdrawn rivals' demands, passed from one to another, die out.
 */
function isConcaveBound(view: FirmView, best: StationaryPrices, sales: Sales): boolean {
  const { ownCount } = view;
  const { prices, exits } = best;
  const { costs, weights, lower, upper } = view.linearised(best);
  const rows = [...prices.keys()];
  const own = rows.slice(0, ownCount);
  const rivals = rows.slice(ownCount);
  const isAtFloor = own.some((k) => prices[k] <= lower[k]) || view.keptOutByFloors(best).length > 0;
  if (own.some((k) => upper[k] < costs[k]) || rivals.some((k) => weights[k] > 0)) return false;
  if (isAtFloor && ownCount > 1) return false;

  const effects = effectsAmong(sales, rows);
  const withdrawn = rivals.filter((k) => exits[k] > 0);
  const passedOn = withdrawn.map((k) => Float64Array.from(withdrawn, (i) => -(i === k ? 1 : exits[k]) * effects[k][i]));
  if (!isMMatrix(passedOn)) return false;
  const seenBy = passingOn(effects, exits, withdrawn);
  const slopes = own.map((i) => {
    const seen = seenBy(new Float64Array(rows.length).fill(1, i, i + 1));
    return own.map((j) => sum(rows.map((k) => seen[k] * effects[k][j])));
  });
  return factorDefinite(own.map((i) => Float64Array.from(own, (j) => -slopes[i][j] - slopes[j][i])));
}

/** Whether profit curves down along every move that the firm's bounds and capacities leave open. */
export function meetsSecondOrder(view: FirmView, best: StationaryPrices): boolean {
  const { sellers } = view;
  const { prices, rents } = best;
  const own = [...prices.keys()].slice(0, view.ownCount);
  const here = sellers.system.at(prices);
  const free = own.filter((k) => prices[k] > sellers.lower[k] && prices[k] < sellers.upper[k] && here.outflows[k] > 0);
  const slopesAt = (moved: Float64Array): number[] => {
    const sales = sellers.system.at(moved);
    const markups = wantedMarkups(sellers, sales, { ...best, prices: moved });
    return free.map(
      (k) =>
        sales.outflows[k] * (markups[k] + marginalCostOf(sellers, k, sales.quantities[k]) + (rents[k] ?? 0) - moved[k]),
    );
  };
  const slopes = slopesAt(prices);
  // A move that changes the sales of a full or idle product is not open, so it is given a steep curvature of its own.
  const effects = effectsAmong(here, own);
  const pinned = own.filter((k) => rents[k]);
  const barrier = (j: number, k: number): number =>
    sum(pinned.map((i) => (effects[i][j] * effects[i][k]) / (NEAR * here.outflows[i])));
  const hessian = free.map((j) => {
    noteWork(free.length * pinned.length);
    const step = DIFFERENCE_STEP * priceSizes(prices)[j];
    return slopesAt(prices.with(j, prices[j] + step)).map(
      (slope, e) => (slopes[e] - slope) / step + barrier(j, free[e]),
    );
  });
  return factorDefinite(hessian.map((row, a) => Float64Array.from(row, (entry, b) => entry + hessian[b][a])));
}
