/** A firm's best prices against its rivals', from its profit function. */

import { SCALE_FLOOR } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { clamp, greatest, unevenWeight } from "../../../numeric/vectors.js";
import type { Reply, ReplyRequest } from "../../roles/objectives.js";
import { isPlain } from "../data/sellers.js";
import type { StationaryPrices } from "../mvi/markup-iteration.js";
import { iterateMarkups } from "../mvi/markup-iteration.js";
import { FirmView, profitUnder, withNoLimitBinding } from "./firm-view.js";
import { bestByRatio, challenge, challengeBySearch, formulaToSearch, meetsSecondOrder } from "./proofs.js";

/** Markups are scanned at so many points, evenly in their logarithm. */
const SCAN_POINTS = 48;
/** Without a known ceiling, the scan runs from this many bare markups to that many. */
const SCAN_RANGE = { from: 0.05, to: 50 };
const SCATTERED_STARTS = 8;
/** A firm that sells at a loss also tries cutting each price, by up to this part of it. */
const DEEPEST_CUT = 0.5;
/** How often a proof that finds better prices is tried again from them. */
const MOST_CHALLENGES = 4;

/** `better` only looks for a better reply, which is all that a search needs. `glance` gives up unless the first proof holds. */
export type Aim = "proof" | "better" | "glance";

export function bestReply(view: FirmView, request: ReplyRequest, aim: Aim): Reply {
  const { sellers, start, startValue, ownCount } = view;
  const replyAt = (prices: Float64Array, proof: Pick<Reply, "proven" | "isLocalBest" | "isSearchLeft">): Reply => {
    const gain = prices === start ? 0 : Math.max(0, view.valueOf(prices) - startValue);
    return { gain, decisions: Array.from((gain > 0 ? prices : start).subarray(0, ownCount)), ...proof };
  };
  if (sellers.system.bestAgainst && start.every((_, k) => isPlain(sellers, k))) {
    const prices = bestByRatio(sellers.system, view.linearised(withNoLimitBinding(start)), start, startValue);
    if (prices) return replyAt(prices, { proven: true });
  }

  let best = { point: withNoLimitBinding(start), value: -Infinity, isStationary: false };
  const consider = (candidate: StationaryPrices | null, isStationary: boolean): boolean => {
    if (!candidate) return false;
    const value = view.valueOf(candidate.prices);
    // Only stationary prices can be proven best, so they win a tie against others.
    const lead = isStationary && !best.isStationary ? -request.precision : request.precision;
    if (!(value > best.value + lead)) return false;
    best = { point: candidate, value, isStationary };
    return true;
  };
  const tryFrom = (prices: Vector): boolean => {
    const isBetter =
      prices !== start && view.isFeasible(prices) && consider(withNoLimitBinding(Float64Array.from(prices)), false);
    return consider(iterateMarkups(sellers, prices, request.budget), true) || isBetter;
  };
  const isOver = (): boolean => best.value - startValue > request.enough || request.budget.isSpent();
  const prove = (by: typeof challenge): boolean => {
    for (let count = 0; count < MOST_CHALLENGES && best.isStationary && !isOver(); count++) {
      const { proven, better } = by(view, best.point, request);
      if (proven || !better || !tryFrom(better)) return proven;
    }
    return false;
  };

  tryFrom(start);
  if (prove(challenge)) return replyAt(best.point.prices, { proven: true });
  if (aim === "glance") return replyAt(best.point.prices, { proven: false });
  const unscanned = best;
  for (const prices of startsFor(view, best.point, request.precision)) {
    tryFrom(prices);
    if (isOver()) return replyAt(best.point.prices, { proven: false });
  }
  if (aim === "better") return replyAt(best.point.prices, { proven: false });
  if (best !== unscanned && prove(challenge)) return replyAt(best.point.prices, { proven: true });
  const isLocalBest = (): boolean =>
    best.isStationary && best.value >= startValue - request.enough && meetsSecondOrder(view, best.point);
  const canSearch = formulaToSearch(view, best.point) !== null;
  if (canSearch && request.defersSearch && isLocalBest())
    return replyAt(best.point.prices, { proven: false, isLocalBest: true, isSearchLeft: true });
  const proven = canSearch && prove(challengeBySearch);
  return replyAt(best.point.prices, { proven, isLocalBest: !proven && isLocalBest() });
}

/** Each peak of a scan of one price alone, and then points scattered over all the firm's prices. */
function* startsFor(view: FirmView, from: StationaryPrices, precision: number): Generator<Float64Array> {
  const { system, lower, upper } = view.sellers;
  const pricing = view.linearised(from);
  const { bareMarkups } = system.at(from.prices);
  const ceilings = system.ceilings?.(pricing);
  const priceAt = (k: number, fraction: number): number => {
    const cost = Math.max(view.sellers.linearCost[k], 0);
    const typical = Math.max(bareMarkups[k], SCALE_FLOOR * from.prices[k]);
    const least = SCAN_RANGE.from * typical;
    const most = Math.max(ceilings ? ceilings[k] - cost : SCAN_RANGE.to * typical, typical);
    return clamp(cost + least * (most / least) ** fraction, lower[k], upper[k]);
  };
  const profitAt = (prices: Float64Array): number => profitUnder(pricing, prices, system.at(prices).quantities);
  const here = profitAt(from.prices);
  const along = system.profitsAlong?.(pricing, from.prices);
  for (let k = 0; k < view.ownCount; k++) {
    const withPrice = (price: number): Float64Array => view.actedOn(from.prices.with(k, price));
    const offers = Array.from({ length: SCAN_POINTS + 1 }, (_, step) => priceAt(k, step / SCAN_POINTS));
    const points = along ? null : offers.map(withPrice);
    const profits = points?.map(profitAt) ?? offers.map(along!(k));
    const own = (points?.map((prices) => prices[k]) ?? offers).findIndex((price) => price >= from.prices[k]);
    // A peak between two points of the scan may be higher than either, so even a low one is climbed.
    const isPeak = (step: number): boolean =>
      !(profits[step - 1] >= profits[step] - precision) && !(profits[step + 1] > profits[step]);
    yield* offers
      .filter((_, step) => isPeak(step) && (profits[step] > here + precision || (step !== own && step !== own - 1)))
      .map(withPrice);
  }
  // The scan stays above cost. Below it, a cut can pay by drawing buyers from a loss, the more so once it drives a rival out.
  const hasLoss = from.prices.some((_, k) => view.weights[k] > 0 && upper[k] < pricing.costs[k]);
  for (let k = 0; hasLoss && system.canRunOut && k < view.ownCount; k++) {
    const cuts = Array.from({ length: SCAN_POINTS }, (_, step) =>
      view.actedOn(from.prices.with(k, from.prices[k] * (1 - (DEEPEST_CUT * (step + 1)) / SCAN_POINTS))),
    );
    const profits = cuts.map(profitAt);
    const most = greatest(profits);
    if (most > here + precision) yield cuts[profits.indexOf(most)];
  }
  for (let count = 0; count < SCATTERED_STARTS; count++) {
    // The first two are all at the bottom of the range, and all at its top.
    const fraction = (k: number): number => (count < 2 ? count : unevenWeight(count * view.ownCount + k) - 1);
    yield view.actedOn(from.prices.map((price, k) => (k < view.ownCount ? priceAt(k, fraction(k)) : price)));
  }
}
