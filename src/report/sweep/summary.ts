/** What a report needs of a sweep, gathered point by point in memory that does not grow with their number. */

import { isMeanPaid } from "../../analysis/compare/price-index.js";
import type { Market } from "../../games/kinds.js";
import type { Warning } from "../../model/solution.js";
import { formatCount } from "../../words/numbers.js";
import { hasOwnPrices } from "../shared/market-traits.js";
import type { PointSummary } from "./point-summary.js";

interface Extreme {
  readonly price: number;
  readonly label: string;
}

export class SweepSummary {
  readonly samples: PointSummary[] = [];
  readonly statuses = new Map<PointSummary["status"], number>();
  count = 0;
  /** Points with several equilibria, of which not all are listed. */
  incomplete = 0;
  lowest: Extreme | null = null;
  highest: Extreme | null = null;
  /** Of all the points. */
  private duration = 0;
  /** Of every listed equilibrium's price, times its point's duration. */
  private priceSum = 0;
  maxGain = 0;
  gap = 0;
  /** The size of the sums of money, which tells a gain from rounding noise. */
  turnover = 0;
  private readonly firstWarnings = new Map<string, { message: string; label: string; count: number; same: number }>();

  /** Whether the market's price is a mean over firms' own. */
  private readonly isMean: boolean;
  /** Equilibria at which that mean is not weighted by sales, and so cannot be set beside the others. */
  unweightedMeans = 0;

  constructor(market: Market) {
    this.isMean = hasOwnPrices(market);
  }

  add(point: PointSummary, duration: number): void {
    const { label, status } = point;
    this.count++;
    this.duration += duration;
    this.statuses.set(status, (this.statuses.get(status) ?? 0) + 1);
    if (status === "multiple" && !point.complete) this.incomplete++;
    if (point.isSample) this.samples.push(point);
    for (const { price, totalOutput, hhi, maxGain, gap } of point.outcomes) {
      if (this.isMean && !isMeanPaid({ hhi })) this.unweightedMeans++;
      else this.widenExtremes({ price, label });
      this.priceSum += duration * price;
      this.maxGain = Math.max(this.maxGain, maxGain);
      this.gap = Math.max(this.gap, gap);
      this.turnover = Math.max(this.turnover, Math.abs(price * totalOutput));
    }
    this.countWarnings(point);
  }

  private widenExtremes(extreme: Extreme): void {
    if (extreme.price < (this.lowest?.price ?? Infinity)) this.lowest = extreme;
    if (extreme.price > (this.highest?.price ?? -Infinity)) this.highest = extreme;
  }

  /** A point counts once for each code. */
  private countWarnings({ label, warnings }: PointSummary): void {
    for (const [code, message] of new Map(warnings.map((warning) => [warning.code, warning.message]))) {
      const seen = this.firstWarnings.get(code) ?? { message, label, count: 0, same: 0 };
      seen.count++;
      if (message === seen.message) seen.same++;
      this.firstWarnings.set(code, seen);
    }
  }

  /** Weighted by duration. It has a meaning only if every point has one equilibrium. */
  get meanPrice(): number {
    return this.priceSum / this.duration;
  }

  /** Each kind of warning once, with where it arose. */
  get warnings(): Warning[] {
    return Array.from(this.firstWarnings, ([code, { message, label, count, same }]) => {
      if (same === this.count) return { code, message };
      const extent = count === this.count ? "every point" : `${formatCount(count)} points`;
      return { code, message: `At ${count === 1 ? label : `${extent}, first at ${label}`}: ${message}` };
    });
  }
}
