/** Price competition under any demand that is given by its sales and their derivatives. */

import { InputError } from "../../../model/errors/input-error.js";
import type { Owner } from "../../../model/rows.js";
import type { Warning } from "../../../model/solution.js";
import type { Point } from "../../../mvi/general/field.js";
import { boxOf } from "../../../mvi/general/field.js";
import type { Formulas } from "../../../mvi/general/from-formulas.js";
import type { Enclosures } from "../../../mvi/nonlinear.js";
import type { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { CERTIFIED_TOLERANCE, ROUNDING } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { clamp, least } from "../../../numeric/vectors.js";
import { figuresApart } from "../../../words/numbers.js";
import type { Accounts, Formulation, Game } from "../../game.js";
import { surplusUndefined } from "../../warnings.js";
import { BertrandAccounts } from "../accounts.js";
import { unhindered } from "./firm-view.js";
import { effectivePrices, sellsNothing } from "./folding.js";
import { LocalSearch } from "./local-search.js";
import type { ProductMarket } from "./market.js";
import type { ExactReply } from "./objectives.js";
import { PricingObjectives } from "./objectives.js";
import type { ProductRange } from "./product-range.js";
import type { Sellers } from "./sellers.js";
import { costOfSelling, marginalCostOf } from "./sellers.js";
import { wantedMarkups } from "./settle.js";
import { hasLimits, withoutSlackLimits } from "./slack-limits.js";
import { pricingWarnings } from "./warnings.js";

/** What a form of demand can prove about one market, beyond each firm's best reply. */
export interface Theory {
  readonly whyNoSurplus: string | null;
  /** Bounds on every equilibrium's prices, infinite where none is known. A cap or a capacity beyond their reach is then ignored below. */
  highestPrices?(sellers: Sellers): Vector;
  hasOneAtMost(sellers: Sellers, owners: readonly Owner[]): boolean;
  readonly exactReply?: ExactReply;
  /** For a search of every equilibrium: a box that holds them all, and the first-order conditions in intervals. */
  enclose?(sellers: Sellers): { box: Interval[]; enclosures: Enclosures } | undefined;
  /** What lets the market have no equilibrium. */
  readonly whyNone?: string;
}

export class PricingGame implements Game {
  readonly market: ProductMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints = [];
  readonly objectives: PricingObjectives;
  readonly accounts: Accounts;
  protected readonly range: ProductRange;
  private readonly theory: Theory;

  constructor(range: ProductRange, theory: Theory) {
    const { market, sellers } = range;
    [this.market, this.range, this.theory] = [market, range, theory];
    ({ owners: this.owners, names: this.names } = range);
    this.lower = market.firms.map(({ min_price = 0 }) => min_price);
    this.upper = market.firms.map(({ max_price = Infinity }) => max_price);
    this.objectives = new PricingObjectives(range, theory.exactReply);
    this.accounts = new BertrandAccounts({
      quantitiesAt: (prices) => range.quantitiesAt(prices),
      costOf: (row, quantity) => costOfSelling(sellers, row, quantity),
      marginalCostOf: (row, quantity) => marginalCostOf(sellers, row, quantity),
      surplusAt: (prices) => (theory.whyNoSurplus ? null : range.salesAt(prices).surplus()),
    });
  }

  formulate(): Formulation {
    const { theory, range } = this;
    const highest = hasLimits(range.sellers) && theory.highestPrices?.(range.sellers);
    const sellers = highest ? withoutSlackLimits(range.sellers, highest) : range.sellers;
    const hasOneAtMost = theory.hasOneAtMost(sellers, this.owners);
    const enclosed = hasOneAtMost ? undefined : theory.enclose?.(sellers);
    // A product that sells nothing stands at the price that makes it so, which may be below its floor.
    const bounds = boxOf(
      sellers.system.canRunOut ? this.lower.map(() => -Infinity) : this.lower,
      Array.from(sellers.upper),
    );
    const box = enclosed?.box ?? bounds;
    const local = new LocalSearch(range, this.objectives);
    const localSolutions = (budget: Budget): Iterable<number[]> => local.solutionsIn(box, hasOneAtMost, budget);
    return {
      mvi: { structure: "nonlinear", bounds, box, localSolutions, hasOneAtMost, enclosures: enclosed?.enclosures },
      pointOf: (prices) => prices,
      cornersOf: (corners) => corners,
    };
  }

  formulas(): Formulas {
    throw new InputError({
      column: "method",
      cause:
        "The monotonic method takes Bertrand markets only with linear demand, no capacities and no product withdrawn.",
      remedy: "Leave the method out.",
    });
  }

  nearestAllowed(prices: Point): number[] {
    const { system, upper } = this.range.sellers;
    const sales = system.canRunOut ? system.at(prices) : null;
    return prices.map((price, row) => {
      const [lo, hi] = [sales && sellsNothing(sales, prices, row) ? -Infinity : this.lower[row], upper[row]];
      const rounding = ROUNDING * Math.abs(price);
      return price <= lo + rounding ? lo : price >= hi - rounding ? hi : price;
    });
  }

  faultsAt(claimed: Point, tolerance: number): string[] {
    const { system, capacity } = this.range.sellers;
    if (system.needsPositivePrices && least(claimed) <= 0) return ["this demand needs every price to be above 0"];
    const prices = this.actedOn(claimed);
    const { quantities, outflows } = this.range.salesAt(prices);
    return prices.flatMap((price, row) => {
      const name = this.names[row];
      const slack = tolerance * outflows[row] * Math.abs(price);
      if (!Number.isFinite(quantities[row] + slack)) return `the demand for ${name} is too large to be worked out`;
      if (quantities[row] < -slack) return `no prices as low as these leave ${name} a demand of 0 or more`;
      if (quantities[row] <= capacity[row] + slack) return [];
      return `${name} would sell ${figuresApart(quantities[row], capacity[row]).join(", above its capacity of ")}`;
    });
  }

  actedOn(prices: Point): Point {
    return effectivePrices(this.range.sellers.system, prices);
  }

  /** No buyer sees the price of a product that is off the market. It is shown at what its owner would ask. */
  representative(prices: Point): Point {
    const { sellers, market } = this.range;
    const isClosed = (row: number): boolean => market.firms[row].capacity === 0;
    if (sellers.system.canRunOut || !prices.some((_, row) => isClosed(row))) return prices;
    const markups = wantedMarkups(sellers, this.range.salesAt(prices), unhindered(Float64Array.from(prices)));
    return prices.map((price, row) =>
      isClosed(row) ? clamp(sellers.linearCost[row] + markups[row], sellers.lower[row], sellers.upper[row]) : price,
    );
  }

  /** A product that earns too little for the certificate to see makes no other equilibrium by its price. */
  identity(prices: Point): Point {
    if (this.range.sellers.system.canRunOut || !prices.every(Number.isFinite)) return prices;
    const quantities = this.range.quantitiesAt(prices);
    const telling = [...prices];
    for (const owner of this.owners) {
      const unseen = CERTIFIED_TOLERANCE * this.objectives.turnoverOf(owner, prices);
      for (const row of owner.rows) if (quantities[row] * prices[row] <= unseen) telling[row] = 0;
    }
    return telling;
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
