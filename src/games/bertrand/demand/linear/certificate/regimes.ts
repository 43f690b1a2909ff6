/**
 * A firm's exact best reply under linear demand with withdrawal, among substitutes and with convex costs.
 *
 * A regime says which products are out. Within one, sales are linear in the firm's prices and its objective is quadratic.
 * So each regime is maximised globally, and the best of them is the best reply. Only two kinds of product need be tried
 * both ways: a rival's that the firm could drive out or let in, and its own that it could withdraw from under a floor.
 */

import type { QuadraticProgram } from "../../../../../mvi/inner/quadratic.js";
import { minimiseQuadratic } from "../../../../../mvi/inner/quadratic.js";
import type { Interval } from "../../../../../numeric/interval.js";
import { sparseForm } from "../../../../../numeric/linear/linear-constraint.js";
import { factor, isMMatrix } from "../../../../../numeric/linear/linear-system.js";
import { SLIVER } from "../../../../../numeric/tolerances.js";
import type { Vector } from "../../../../../numeric/vectors.js";
import { clamp, maxNorm, sum } from "../../../../../numeric/vectors.js";
import type { Reply, ReplyRequest } from "../../../../roles/objectives.js";
import type { FirmView } from "../../../certificate/firm-view.js";
import { idleOffer, marginalCostOf, maySellAtALoss } from "../../../data/sellers.js";
import { effectsAmong, picked } from "../../demand-system.js";
import { sellsNothing } from "../../withdrawal.js";

/** Each doubles the number of regimes. */
const MOST_IN_DOUBT = 8;

/** Where buyers act at the firm's lowest offers and at its highest. Every price that it need consider lies between. */
interface Reach {
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  /** The search goes this far beyond them. A product that cannot sell has one price, which rounding could otherwise rule out. */
  readonly slack: number;
}

/** A regime's program, whose variables are the moves of the firm's prices, and its objective before any move. */
interface Regime extends QuadraticProgram {
  readonly unmoved: number;
}

/** Null if there are too many regimes, or one of them could not be decided. */
export function bestOverRegimes(view: FirmView, { budget, precision }: ReplyRequest): Reply | null {
  const { sellers, start, startValue, ownCount } = view;
  const reach = reachOf(view);
  if (!reach) return null;
  const rows = [...start.keys()];
  // A rival's offer is its floor too, so in both kinds a product is out where its price is below its floor.
  const alwaysOut = rows.filter((row) => reach.highest[row] < sellers.lower[row]);
  const atLowest = sellers.system.at(reach.lowest);
  const mayBeOut = (row: number): boolean =>
    row < ownCount
      ? sellsNothing(atLowest, reach.lowest, row) && reach.lowest[row] < sellers.lower[row] + reach.slack
      : reach.lowest[row] < sellers.lower[row];
  const inDoubt = rows.filter((row) => mayBeOut(row) && !alwaysOut.includes(row));
  if (inDoubt.length > MOST_IN_DOUBT) return null;

  const effects = effectsAmong(sellers.system.at(start), rows);
  const outSets = inDoubt.reduce((sets, row) => sets.flatMap((set) => [set, [...set, row]]), [alwaysOut]);
  let best = { prices: start, value: startValue };
  let bound = -Infinity;
  for (const out of outSets) {
    const regime = regimeOf(view, effects, reach, { out, inDoubt });
    if (!regime) continue;
    const { point, value: loss, proven } = minimiseQuadratic(regime, { budget, precision: precision / 2 });
    if (!proven || budget.isSpent()) return null;
    if (!point) continue;
    bound = Math.max(bound, regime.unmoved - loss);
    const offers = start.map((price, k) =>
      k < ownCount ? clamp(price + point[k], sellers.lower[k], sellers.upper[k]) : price,
    );
    const prices = view.actedOn(offers);
    const value = view.valueOf(prices);
    if (value > best.value) best = { prices, value };
  }
  // The firm could always do as well as it does, so a bound below that shows a regime lost to rounding.
  if (!(Math.abs(bound - best.value) <= precision)) return null;
  return { gain: best.value - startValue, decisions: Array.from(best.prices.subarray(0, ownCount)), proven: true };
}

/** An offer below cost pays only by drawing buyers from a product that the firm counts and that sells at a loss. */
function reachOf({ sellers, weights, ownCount }: FirmView): Reach | null {
  const { system, lower, upper } = sellers;
  const highest = system.virtualPrices!(upper);
  if (!highest) return null;
  const { quantities } = system.at(highest);
  const isAtALoss = (row: number): boolean =>
    row < ownCount ? maySellAtALoss(sellers, row) : upper[row] < marginalCostOf(sellers, row, quantities[row]);
  const countsALoss = weights.some((weight, row) => weight > 0 && isAtALoss(row));
  const lowest = system.virtualPrices!(countsALoss ? lower : weights.map((_, row) => idleOffer(sellers, row)));
  return lowest && { lowest, highest, slack: SLIVER * Math.max(maxNorm(lowest), maxNorm(highest)) };
}

/** Null if buyers never act so: passed among the rivals that are out, their demand would grow without end. */
function regimeOf(
  view: FirmView,
  effects: readonly Float64Array[],
  { lowest, highest, slack }: Reach,
  { out, inDoubt }: Record<"out" | "inDoubt", readonly number[]>,
): Regime | null {
  const { sellers, start, weights, ownCount } = view;
  const own = [...start.keys()].slice(0, ownCount);
  const withdrawn = out.filter((row) => row >= ownCount);
  const block = withdrawn.map((row) => picked(effects[row], withdrawn).map((effect) => -effect));
  const solve = isMMatrix(block) && factor(block);
  if (!solve) return null;

  // The withdrawn rivals stand where their demand is 0, and follow each of the firm's prices.
  const prices = start.map((price, row) => (row < ownCount ? price : sellers.upper[row]));
  for (const row of withdrawn) prices[row] = 0;
  solve(picked(sellers.system.at(prices).quantities, withdrawn)).forEach((choke, e) => (prices[withdrawn[e]] = choke));
  const following = own.map((j) => solve(withdrawn.map((row) => effects[row][j])));
  const { quantities } = sellers.system.at(prices);
  const slopesOf = (row: number): number[] =>
    own.map((j) => effects[row][j] + sum(withdrawn.map((k, e) => effects[row][k] * following[j][e])));

  const within = (slopes: Vector, value: number, { lo, hi }: Interval): Regime["constraints"][number] => ({
    ...sparseForm(slopes),
    min: lo - value,
    max: hi - value,
  });
  const constraints = [
    ...own.map((j) => within(slopesOf(j), quantities[j], { lo: 0, hi: out.includes(j) ? 0 : sellers.capacity[j] })),
    ...inDoubt
      .filter((row) => row >= ownCount)
      .map((row) =>
        out.includes(row)
          ? within(
              following.map((rates) => rates[withdrawn.indexOf(row)]),
              prices[row],
              { lo: -Infinity, hi: sellers.upper[row] },
            )
          : within(slopesOf(row), quantities[row], { lo: 0, hi: Infinity }),
      ),
  ];
  const box = own.map((j) => {
    const hi = Math.min(highest[j] + slack, sellers.upper[j]);
    const lo = Math.max(lowest[j] - slack, out.includes(j) ? -Infinity : sellers.lower[j]);
    return { lo: Math.min(lo, hi) - prices[j], hi: hi - prices[j] };
  });

  const counted = [...start.keys()]
    .filter((row) => weights[row] > 0 && !withdrawn.includes(row))
    .map((row) => ({
      rates: slopesOf(row),
      margin: weights[row] * (prices[row] - marginalCostOf(sellers, row, quantities[row])),
      bend: 2 * weights[row] * sellers.quadraticCost[row],
    }));
  const slopes = own.map((j) => -quantities[j] - sum(counted.map(({ margin, rates }) => margin * rates[j])));
  const hessian = own.map((j) =>
    own.map(
      (k) =>
        sum(counted.map(({ bend, rates }) => bend * rates[j] * rates[k])) - counted[j].rates[k] - counted[k].rates[j],
    ),
  );
  return { slopes, hessian, box, constraints, unmoved: view.valueOf(prices, quantities) };
}
