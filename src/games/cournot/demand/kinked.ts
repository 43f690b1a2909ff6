/** The mathematics of demand with kinks: a curve through points, a price cap, or what followers leave to leaders. */

import type { Piece, Piecewise } from "../../../mvi/pieces/piece.js";
import { plusQuadratic, rangeOf, restrict } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { hull, intersect, widen } from "../../../numeric/interval.js";
import { ROUNDING, SAFE_MARGIN, SOLVED } from "../../../numeric/tolerances.js";
import { cancellingSum, clamp, sum } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import type { Conjecture, DemandStretch, InverseDemand } from "./inverse-demand.js";
import { stretchesOfDemand } from "./inverse-demand.js";
import { LinearDemand } from "./linear/curve.js";

export interface DemandPointOnCurve {
  readonly quantity: number;
  readonly price: number;
}

/** Demand in smooth stretches. The first and the last run on without end. */
export class KinkedDemand implements InverseDemand {
  readonly line = null;
  readonly stretches: readonly DemandStretch[];
  readonly marketSize: number;
  readonly whyNoSurplus: string | null;
  /** What buyers would pay, if a cap holds the price below that. */
  private readonly uncapped?: InverseDemand;

  constructor(stretches: readonly DemandStretch[], marketSize: number, uncapped?: InverseDemand) {
    this.stretches = stretches;
    this.marketSize = marketSize;
    this.uncapped = uncapped;
    this.whyNoSurplus = uncapped?.whyNoSurplus ?? null;
  }

  value(total: number): number {
    return this.stretches[this.indexAt(total)].price.value(total);
  }

  values({ lo, hi }: Interval): Interval {
    return widen({ lo: this.value(hi), hi: this.value(lo) }, ROUNDING * Math.abs(this.value(lo)));
  }

  /** A total that is on a kink but for rounding has the slope of the side that is asked for. */
  slope(total: number, side = 1): number {
    return this.stretches[this.indexAt(total + side * SOLVED * total)].price.slope(total);
  }

  quantitiesAt(price: number): Interval | null {
    const ranges = this.stretches.flatMap((stretch) => {
      const range = stretch.price.quantitiesAt(price);
      const clipped = range && intersect(widen(range, ROUNDING * this.marketSize), stretch);
      return clipped
        ? { lo: clamp(range.lo, stretch.lo, stretch.hi), hi: clamp(range.hi, stretch.lo, stretch.hi) }
        : [];
    });
    return ranges.length > 0 ? ranges.reduce(hull) : null;
  }

  lessRevenue(cost: Piecewise, conjecture: Conjecture): Piece[] {
    const { rest, conduct } = conjecture;
    const { lo, hi } = rangeOf(cost);
    const first = this.indexAt(rest + conduct * lo);
    const last = this.indexAt(rest + conduct * hi);
    const pieces: Piece[] = [];
    // A plain loop, since a search calls this for every kink, and it runs over hundreds of them.
    for (let k = first; k <= last; k++) {
      const stretch = this.stretches[k];
      const from = k === first ? lo : clamp((stretch.lo - rest) / conduct, lo, hi);
      const to = k === last ? hi : clamp((stretch.hi - rest) / conduct, lo, hi);
      const part = stretch.price.lessRevenue(restrict(cost, { lo: from, hi: to }), conjecture);
      // The lines of two stretches differ in their constant parts too.
      const { line } = stretch.price;
      const constant = line ? -conjecture.keep * conjecture.offset * (line.intercept - line.slope * rest) : 0;
      for (const piece of constant === 0 ? part : plusQuadratic(part, constant, 0, 0)) pieces.push(piece);
    }
    return pieces;
  }

  consumerSurplus(total: number): number | null {
    const { uncapped } = this;
    if (uncapped) {
      // If the cap leaves some demand unmet, what there is goes to those who value it most.
      const surplus = uncapped.consumerSurplus(total);
      return surplus === null || total === 0 ? surplus : surplus + (uncapped.value(total) - this.value(total)) * total;
    }
    const areas = this.stretches.map((stretch) => {
      const from = clamp(stretch.lo, 0, total);
      const to = clamp(stretch.hi, 0, total);
      return (to - from) * (stretch.price.value((from + to) / 2) - this.value(total));
    });
    return sum(areas);
  }

  whyNoEquilibrium(): string | null {
    const kink = this.stretches
      .slice(1)
      .find(({ lo, price }, k) => lo > 0 && price.slope(lo) > this.stretches[k].price.slope(lo) * (1 - SAFE_MARGIN));
    return kink
      ? `The demand that the firms face flattens at a price of ${figure(this.value(kink.lo))}, so profit is not concave, and a best reply can jump.`
      : null;
  }

  private indexAt(total: number): number {
    let low = 0;
    let high = this.stretches.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (total < this.stretches[middle].hi) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

/** Straight between points of rising quantity. Past the ends it falls at the given rates, or else as it did before them. */
export function curveThrough(
  points: readonly DemandPointOnCurve[],
  marketSize: number,
  falls?: readonly [before: number, after: number],
): KinkedDemand {
  const from = ({ quantity, price }: DemandPointOnCurve, fall: number, lo: number, hi: number): DemandStretch => ({
    lo,
    hi,
    price: new LinearDemand(price + fall * quantity, fall),
  });
  const inner = points.slice(1).map((to, k) => {
    const start = points[k];
    const fall = cancellingSum(start.price, -to.price) / (to.quantity - start.quantity);
    return from(start, fall, start.quantity, to.quantity);
  });
  const first = points[0];
  const last = points[points.length - 1];
  const all = falls
    ? [from(first, falls[0], -Infinity, first.quantity), ...inner, from(last, falls[1], last.quantity, Infinity)]
    : inner;
  return new KinkedDemand(
    all.map((stretch, k) => ({
      ...stretch,
      ...(k === 0 && { lo: -Infinity }),
      ...(k === all.length - 1 && { hi: Infinity }),
    })),
    marketSize,
  );
}

/** The price is the lower of the cap and what buyers would pay. */
export function capped(demand: InverseDemand, cap: number): InverseDemand {
  const isAlwaysAbove = (): boolean => demand.value(demand.marketSize) > cap;
  const kink = demand.quantitiesAt(cap)?.hi ?? (isAlwaysAbove() ? Infinity : 0);
  if (!(kink > 0)) return demand;
  const beyond = stretchesOfDemand(demand).flatMap((stretch) =>
    stretch.hi > kink ? { ...stretch, lo: Math.max(stretch.lo, kink) } : [],
  );
  return new KinkedDemand(
    [{ lo: -Infinity, hi: kink, price: new LinearDemand(cap, 0) }, ...beyond],
    demand.marketSize,
    demand,
  );
}
