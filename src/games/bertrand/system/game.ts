import { InputError } from "../../../model/input-error.js";
import type { Owner } from "../../../model/rows.js";
import type { Warning } from "../../../model/solution.js";
import type { Point } from "../../../mvi/general/field.js";
import { boxOf } from "../../../mvi/general/field.js";
import type { Enclosures } from "../../../mvi/nonlinear.js";
import { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { COARSEST_GAIN, HALF_THE_DIGITS, PRECISION_OF_ALLOWED, ROUNDING } from "../../../numeric/tolerances.js";
import { least } from "../../../numeric/vectors.js";
import { figuresApart } from "../../../words/numbers.js";
import type { Accounts, Formulation, Game } from "../../game.js";
import { surplusUndefined } from "../../warnings.js";
import { BertrandAccounts } from "../accounts.js";
import type { DemandSystem } from "./demand.js";
import { effectivePrices, sellsNothing } from "./folding.js";
import type { ProductMarket } from "./market.js";
import { PricingObjectives } from "./objectives.js";
import { ProductRange } from "./product-range.js";
import type { Sellers } from "./sellers.js";
import { costOfSelling, idleOffer, marginalCostOf } from "./sellers.js";
import { settle } from "./settle.js";
import { pricingWarnings } from "./warnings.js";

/** What a form of demand can prove about one market, beyond each firm's best reply. */
export interface Theory {
  readonly whyNoSurplus: string | null;
  hasOneAtMost(range: ProductRange): boolean;
  /** For a search of every equilibrium: a box that holds them all, and the first-order conditions in intervals. */
  enclose?(sellers: Sellers): { box: Interval[]; enclosures: Enclosures } | undefined;
  /** What lets the market have no equilibrium. */
  readonly whyNone?: string;
}

/** Where the local method starts, as parts of the way from cost to the highest price that could be a best reply. */
const STARTS = { atCost: 0, low: 0.1, middle: 0.4, top: 1 };
/** How often a point that some firm leaves is followed to where that leads. */
const MOST_DEPARTURES = 12;

/** Price competition under any demand that is given by its sales and their derivatives. */
export class PricingGame implements Game {
  readonly market: ProductMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints = [];
  readonly objectives: PricingObjectives;
  readonly accounts: Accounts;
  private readonly range: ProductRange;
  private readonly theory: Theory;

  constructor(market: ProductMarket, system: DemandSystem, theory: Theory) {
    const range = new ProductRange(market, system);
    const { sellers } = range;
    [this.market, this.range, this.theory] = [market, range, theory];
    ({ owners: this.owners, names: this.names } = range);
    this.lower = market.firms.map(({ min_price = 0 }) => min_price);
    this.upper = market.firms.map(({ max_price = Infinity }) => max_price);
    this.objectives = new PricingObjectives(range);
    this.accounts = new BertrandAccounts({
      quantitiesAt: (prices) => range.quantitiesAt(prices),
      costOf: (row, quantity) => costOfSelling(sellers, row, quantity),
      marginalCostOf: (row, quantity) => marginalCostOf(sellers, row, quantity),
      surplusAt: (prices) => (theory.whyNoSurplus ? null : range.salesAt(prices).surplus()),
    });
  }

  formulate(): Formulation {
    const hasOneAtMost = this.theory.hasOneAtMost(this.range);
    const { sellers } = this.range;
    const enclosed = hasOneAtMost ? undefined : this.theory.enclose?.(sellers);
    // A product that sells nothing stands at the price that makes it so, which may be below its floor.
    const bounds = boxOf(sellers.system.canRunOut ? this.lower.map(() => -Infinity) : this.lower, this.upper);
    const box = enclosed?.box ?? bounds;
    const localSolutions = (budget: Budget): Iterable<number[]> => this.localSolutions(box, hasOneAtMost, budget);
    return {
      mvi: { structure: "nonlinear", bounds, box, localSolutions, hasOneAtMost, enclosures: enclosed?.enclosures },
      pointOf: (prices) => prices,
      cornersOf: (corners) => corners,
    };
  }

  /** Points that meet the first-order conditions. Unless there is only one, those that some firm plainly leaves are followed up. */
  private *localSolutions(box: readonly Interval[], isOnly: boolean, budget: Budget): Generator<number[]> {
    const { sellers } = this.range;
    const seen: Point[] = [];
    for (const fraction of Object.values(STARTS)) {
      let start: Point | null = box.map(({ hi }, row) => {
        const offer = idleOffer(sellers, row);
        return offer + fraction * ((Number.isFinite(hi) ? hi : 2 * offer) - offer);
      });
      for (let count = 0; start && count < MOST_DEPARTURES && !budget.isSpent(); count++) {
        const settled = settle(sellers, start);
        const prices = settled ? Array.from(settled.prices) : [];
        if (
          !settled ||
          seen.some((other) =>
            other.every((price, row) => Math.abs(price - prices[row]) <= COARSEST_GAIN * Math.abs(price)),
          )
        )
          break;
        seen.push(prices);
        start = isOnly ? null : this.afterDeparture(prices, budget);
        if (!start) yield prices;
      }
    }
  }

  /** The prices once the first firm that gains by it has moved. Null if none is seen to. */
  private afterDeparture(prices: Point, budget: Budget): Point | null {
    const deviationOf = this.objectives.deviationsAt(prices);
    for (const owner of this.owners) {
      const enough = HALF_THE_DIGITS * deviationOf(owner).turnover(prices);
      const { gain, decisions } = this.objectives.replyOf(
        owner,
        prices,
        { budget, precision: PRECISION_OF_ALLOWED * enough, enough },
        "better",
      );
      if (gain > enough) return prices.map((price, row) => decisions[owner.rows.indexOf(row)] ?? price);
    }
    return null;
  }

  formulas(): never {
    throw new InputError({
      column: "method",
      cause:
        "The monotonic method takes Bertrand markets only with linear demand, no capacities and no product withdrawn.",
      remedy: "Leave the method out.",
    });
  }

  nearestAllowed(prices: Point): number[] {
    const { system } = this.range.sellers;
    const sales = system.canRunOut ? system.at(prices) : null;
    return prices.map((price, row) => {
      const [lo, hi] = [sales && sellsNothing(sales, prices, row) ? -Infinity : this.lower[row], this.upper[row]];
      const rounding = ROUNDING * Math.abs(price);
      return price <= lo + rounding ? lo : price >= hi - rounding ? hi : price;
    });
  }

  faultsAt(claimed: Point, tolerance: number): string[] {
    const { system, capacity } = this.range.sellers;
    if (system.needsPositivePrices && least(claimed) <= 0) return ["this demand needs every price to be above 0"];
    const prices = this.actedOn(claimed);
    const { quantities, outflows } = this.range.salesAt(prices);
    return prices.flatMap((price, row) =>
      quantities[row] - capacity[row] > tolerance * outflows[row] * price
        ? `${this.names[row]} would sell ${figuresApart(quantities[row], capacity[row]).join(", above its capacity of ")}`
        : [],
    );
  }

  actedOn(prices: Point): Point {
    return effectivePrices(this.range.sellers.system, prices);
  }

  representative(prices: Point): Point {
    return prices;
  }

  identity(prices: Point): Point {
    return prices;
  }

  whyNone(): string | null {
    return this.theory.whyNone ?? null;
  }

  warnings(points: readonly Point[]): Warning[] {
    const { whyNoSurplus } = this.theory;
    return [
      ...pricingWarnings(this.range, points),
      ...(whyNoSurplus && points.length > 0 ? [surplusUndefined(whyNoSurplus)] : []),
    ];
  }
}
