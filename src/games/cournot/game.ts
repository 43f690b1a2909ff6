import type { Collector, Ending, Region } from "../../brb/collector.js";
import type { Control } from "../../brb/loop.js";
import type { CournotMarket } from "../../model/market.js";
import type { Owner } from "../../model/rows.js";
import type { Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import { quadraticPiece, snap, valueIn } from "../../mvi/pieces/piece.js";
import type { Interval } from "../../numeric/interval.js";
import { maxNorm, sum } from "../../numeric/vectors.js";
import { meanRange } from "../../numeric/weighted-mean.js";
import type { SharedConstraint } from "../constraints.js";
import type { Account, Deviation, Game } from "../game.js";
import { cournotAccounts, cournotLerner } from "./accounts.js";
import { cournotFormulas } from "./formulas.js";
import { type Industry, industryOf, outputOf } from "./industry.js";
import { searchCournot } from "./search.js";
import { shareTies } from "./ties.js";
import { cournotWarnings } from "./warnings.js";

/** Firms choose outputs, and the price clears the market. */
export class CournotGame implements Game {
  readonly industry: Industry;
  readonly market: CournotMarket;
  readonly owners: readonly Owner[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];

  constructor(market: CournotMarket, covering?: Point) {
    this.industry = industryOf(market, covering);
    this.market = market;
    ({ owners: this.owners, lower: this.lower, upper: this.upper, constraints: this.constraints } = this.industry);
  }

  search(collector: Collector, control: Control): Ending {
    return searchCournot(this.industry, collector, control);
  }

  formulas(): Formulas {
    return cournotFormulas(this.industry);
  }

  deviationsAt(point: Point): (owner: Owner) => Deviation {
    const { costs, demands, lower, upper } = this.industry;
    const total = sum(point);
    return (owner) => {
      const { rows } = owner;
      const demand = demands[rows[0]];
      const rivals = Math.max(0, total - outputOf(owner, point));
      const turnover = (own: Point): number => {
        const output = sum(own) || 1e-6 * (rivals || demand.reach);
        // A price near 0 is the difference of larger numbers, and carries their rounding.
        const price =
          Math.abs(demand.value(rivals + output)) - 1e-3 * (rivals + output) * demand.slope(rivals + output);
        return rows.reduce((size, row, k) => size + Math.abs(valueIn(costs[row], own[k])), output * price);
      };
      if (rows.length === 1) return { terms: [demand.lessRevenue(costs[rows[0]], rivals)], forms: [], turnover };
      const range = { lo: outputOf(owner, lower) * (1 - 1e-12), hi: outputOf(owner, upper) * (1 + 1e-12) };
      const revenue = demand.lessRevenue([quadraticPiece(range, 0, 0, 0)], rivals);
      return { terms: [...rows.map((row) => costs[row]), revenue], forms: [rows.map(() => 1)], turnover };
    };
  }

  nearestAllowed(point: Point): number[] {
    const rounding = 1e-13 * maxNorm(point);
    return point.map((output, row) => snap(this.industry.costs[row], output, rounding));
  }

  representative(point: Point): Point {
    return shareTies(this.industry, point);
  }

  identity(point: Point): Point {
    return this.owners.length === point.length ? point : this.owners.map((owner) => outputOf(owner, point));
  }

  priceAt(point: Point): number {
    const { commonDemand, demands } = this.industry;
    const total = sum(point);
    if (commonDemand) return commonDemand.value(total);
    if (total > 0) return sum(point.map((output, row) => output * demands[row].value(total))) / total;
    return sum(this.owners.map(({ rows }) => demands[rows[0]].value(0))) / this.owners.length;
  }

  priceRange(region: Region): Interval {
    const { commonDemand, demands } = this.industry;
    const { lo, hi } = region.total ?? { lo: sum(region.corners().lower), hi: sum(region.corners().upper) };
    if (commonDemand) return { lo: commonDemand.value(hi), hi: commonDemand.value(Math.max(lo, 0)) };
    const { lower, upper } = region.corners();
    return meanRange(
      demands.map((demand) => ({ lo: demand.value(hi), hi: demand.value(lo) })),
      lower,
      upper,
    );
  }

  quantitiesAt(point: Point): Point {
    return point;
  }

  accountsAt(point: Point): (owner: Owner) => Account[] {
    return cournotAccounts(this.industry, point);
  }

  consumerSurplus(quantities: Point): number | null {
    return this.industry.commonDemand?.consumerSurplus(sum(quantities)) ?? null;
  }

  lerner(accounts: readonly Account[]): number | null {
    return cournotLerner(accounts);
  }

  warnings(points: readonly Point[]): Warning[] {
    return cournotWarnings(this.industry, points);
  }
}
