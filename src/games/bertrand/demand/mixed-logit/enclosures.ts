/**
 * The first-order conditions of mixed logit over a box of prices. With m the margins, s_i the shares among type i and π_if
 * the profit that firm f counts on each such buyer, the slope of its objective in p_j is
 * `Σ_i count_i α_i s_ij (1/α_i + π_if − m_j)`.
 */

import { weightOn } from "../../../../model/stakes.js";
import type { Point } from "../../../../mvi/general/field.js";
import type { Enclosures } from "../../../../mvi/nonlinear.js";
import type { Interval } from "../../../../numeric/interval.js";
import {
  add,
  exactly,
  hull,
  intersect,
  magnitude,
  multiply,
  outward,
  scale,
  subtract,
  widen,
} from "../../../../numeric/interval.js";
import { meanRange } from "../../../../numeric/interval-methods/weighted-mean.js";
import { FEW_OPERATIONS } from "../../../../numeric/tolerances.js";
import { clamp, greatest, maxNorm, sum, zeros } from "../../../../numeric/vectors.js";
import type { Sellers } from "../../data/sellers.js";
import { isPlain } from "../../data/sellers.js";
import type { BuyerType } from "./buyers.js";
import { leastMarkup } from "./buyers.js";
import { highestChoicePrices } from "./price-bounds.js";

type Ranges = readonly Interval[];

/** One type's shares, and each firm's profit per buyer. */
interface Shares {
  readonly shares: Ranges;
  readonly profits: Ranges;
}

/** Beyond this many products a box is never narrowed enough to be of use. */
const MOST_PRODUCTS = 30;
/** The work of a round that does not grow with the market, in the units of the rest. */
const OVERHEAD = 20;

/** `undefined` if costs are not constant, there are capacities, or prices have no bound. */
export function encloseMixedLogit(
  sellers: Sellers,
  types: readonly BuyerType[],
): { box: Interval[]; enclosures: Enclosures } | undefined {
  const { linearCost: costs, lower, upper, ownerOf } = sellers;
  const rows = [...ownerOf.keys()];
  if (rows.length > MOST_PRODUCTS || !rows.every((row) => isPlain(sellers, row))) return undefined;
  const highest = highestChoicePrices(sellers, types);
  if (!highest.every(Number.isFinite)) return undefined;
  const smallest = leastMarkup(
    types,
    rows.map((row) => upper[row] - costs[row]),
  );
  const box = rows.map((row) => {
    const lo = clamp(costs[row] + smallest, lower[row], upper[row]);
    return { lo, hi: isClosed(types, row) ? lo : clamp(highest[row], lower[row], upper[row]) };
  });
  const margins = box.flatMap(({ lo, hi }, row) => [lo - costs[row], hi - costs[row]]);
  return { box, enclosures: new MixedEnclosures(sellers, types, 2 * maxNorm(margins)) };
}

/** Whether nobody would buy a product even for nothing. Its price is then held at one value, and has no condition to meet. */
function isClosed(types: readonly BuyerType[], row: number): boolean {
  return types.every(({ utilities }) => Math.exp(utilities[row]) === 0);
}

class MixedEnclosures implements Enclosures {
  readonly steepest: number;
  readonly effort: number;
  private readonly sellers: Sellers;
  private readonly types: readonly BuyerType[];
  /** `weights[f][k]`: how much firm f counts the profit on row k. */
  private readonly weights: readonly Point[];

  constructor(sellers: Sellers, types: readonly BuyerType[], largestMargin: number) {
    const { ownerOf, ownerCount, holdings } = sellers;
    this.sellers = sellers;
    this.types = types;
    this.weights = zeros(ownerCount).map((_, firm) => Array.from(ownerOf, (owner) => weightOn(holdings, firm, owner)));
    // Once for the profit at the point, and once for that after the deviation.
    this.steepest = 2 * sum(types.map(({ count, alpha }) => count * (1 + alpha * largestMargin)));
    this.effort = (types.length * ownerOf.length + OVERHEAD) * ownerOf.length ** 2;
  }

  /** Each markup is a mean over the types, or is held by a bound. */
  narrow(box: Ranges): Interval[] | null {
    const {
      types,
      sellers: { ownerOf, linearCost, lower, upper },
    } = this;
    const byType = this.sharesOver(box);
    const narrowed = box.map((range, j) => {
      if (isClosed(types, j)) return range;
      const wanted = types.map(({ alpha }, i) => add(exactly(1 / alpha), byType[i].profits[ownerOf[j]]));
      const { lo, hi } = add(
        exactly(linearCost[j]),
        meanOf(
          wanted,
          types.map(({ count, alpha }, i) => scale(byType[i].shares[j], count * alpha)),
        ),
      );
      return intersect(range, { lo: clamp(lo, lower[j], upper[j]), hi: clamp(hi, lower[j], upper[j]) });
    });
    return narrowed.every((range) => range !== null) ? narrowed : null;
  }

  values(box: Ranges): Interval[] {
    const byType = this.sharesOver(box);
    const margins = this.marginsOver(box);
    return box.map((_, j) => this.summed(byType, j, (alpha, type) => this.surplusMarkup(alpha, type, margins, j)));
  }

  jacobian(box: Ranges): Interval[][] {
    const byType = this.sharesOver(box);
    const margins = this.marginsOver(box);
    return box.map((_, j) => {
      const firm = this.sellers.ownerOf[j];
      return box.map((__, k) =>
        this.summed(byType, j, (alpha, type) => {
          const { shares, profits } = type;
          const weight = this.weights[firm][k];
          const pull = this.surplusMarkup(alpha, type, margins, j);
          // In the firm's own price, the parts from the share and from the profit are one product.
          if (j === k)
            return subtract(scale(multiply(subtract(scale(shares[j], 2), exactly(1)), pull), alpha), exactly(1));
          const onProfit = add(exactly(weight), scale(subtract(profits[firm], scale(margins[k], weight)), alpha));
          return multiply(shares[k], add(scale(pull, alpha), onProfit));
        }),
      );
    });
  }

  private summed(byType: readonly Shares[], j: number, factorOf: (alpha: number, type: Shares) => Interval): Interval {
    return this.types.reduce(
      (total, { count, alpha }, i) =>
        add(total, scale(multiply(byType[i].shares[j], factorOf(alpha, byType[i])), count * alpha)),
      exactly(0),
    );
  }

  /** `1/α + π − m`. */
  private surplusMarkup(alpha: number, { profits }: Shares, margins: Ranges, j: number): Interval {
    return subtract(add(outward(1 / alpha, 1 / alpha), profits[this.sellers.ownerOf[j]]), margins[j]);
  }

  private marginsOver(box: Ranges): Interval[] {
    return box.map((range, k) => subtract(range, exactly(this.sellers.linearCost[k])));
  }

  /** A share falls with its own price and rises with the others, so its range is exact but for rounding. */
  private sharesOver(box: Ranges): Shares[] {
    const margins = this.marginsOver(box);
    return this.types.map(({ alpha, utilities }) => {
      const [low, high] = (["hi", "lo"] as const).map((end) =>
        box.map((range, k) => utilities[k] - alpha * range[end]),
      );
      const rounding = FEW_OPERATIONS * (1 + maxNorm([...utilities, ...low].filter(Number.isFinite)));
      const shareAt = (own: number, others: Point, j: number): number =>
        own === -Infinity
          ? 0
          : 1 / others.reduce((total, value, k) => total + (k === j ? 1 : Math.exp(value - own)), Math.exp(-own));
      const shares = box.map((_, j) => ({
        lo: shareAt(low[j], high, j) * (1 - rounding),
        hi: shareAt(high[j], low, j) * (1 + rounding) + Number.MIN_VALUE,
      }));
      const top = Math.max(0, greatest(high));
      const odds = [
        ...low.map((value, k) => ({
          lo: Math.exp(value - top) * (1 - rounding),
          hi: Math.exp(high[k] - top) * (1 + rounding),
        })),
        exactly(Math.exp(-top)),
      ];
      const profits = this.weights.map((weights) =>
        meanOf([...margins.map((margin, k) => scale(margin, weights[k])), exactly(0)], odds),
      );
      return { shares, profits };
    });
  }
}

/** Where the weights may all have underflowed, the mean could be any of the values. */
export function meanOf(values: Ranges, weights: Ranges): Interval {
  const all = values.reduce(hull);
  const isKnown = greatest(weights.map(({ lo }) => lo)) > Math.sqrt(Number.MIN_VALUE);
  const mean = isKnown
    ? meanRange(
        values,
        weights.map(({ lo }) => lo),
        weights.map(({ hi }) => hi),
      )
    : all;
  return widen(mean, FEW_OPERATIONS * magnitude(all));
}
