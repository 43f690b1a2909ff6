import { AffineParts } from "../../brb/affine/parts.js";
import { type Collector, type Ending, type Region, searchAll } from "../../brb/collector.js";
import type { Control } from "../../brb/loop.js";
import type { BertrandMarket } from "../../model/market.js";
import type { Owner } from "../../model/rows.js";
import type { Warning } from "../../model/solution.js";
import { arcSystemOf } from "../../mvi/affine.js";
import type { Point } from "../../mvi/general/field.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import { quadraticPiece, snap } from "../../mvi/pieces/piece.js";
import type { Interval } from "../../numeric/interval.js";
import { formRange, sparseForm } from "../../numeric/linear-constraint.js";
import { dot, greatest, least, maxNorm, sum } from "../../numeric/vectors.js";
import { meanRange } from "../../numeric/weighted-mean.js";
import { effectiveConstraints, type SharedConstraint, sharedConstraints } from "../constraints.js";
import type { Account, Deviation, Game } from "../game.js";
import { priceCeilings } from "./ceilings.js";
import { type Conditions, conditionsOf } from "./conditions.js";
import { Deviations } from "./deviation.js";
import { bertrandFormulas } from "./formulas.js";
import { costAt, marginalCostAt, type Products, productsOf, profitSlopes, salesAt } from "./products.js";
import { surplusAt, whyNoSurplus } from "./surplus.js";
import { bertrandWarnings } from "./warnings.js";

/** Firms choose prices, and sell what is demanded at them. */
export class BertrandGame implements Game {
  readonly market: BertrandMarket;
  readonly owners: readonly Owner[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];
  readonly products: Products;
  readonly conditions: Conditions;
  private readonly deviations: Deviations;
  private readonly whyNoSurplus: string | null;

  constructor(market: BertrandMarket, covering?: Point) {
    this.market = market;
    this.products = productsOf(market);
    this.owners = this.products.owners;
    this.conditions = conditionsOf(this.products);
    this.constraints = sharedConstraints(market);
    this.lower = market.firms.map((product) => product.min_price ?? 0);
    this.upper = priceCeilings(market, this.conditions, this.constraints, covering);
    this.deviations = new Deviations(this.products, this.lower, this.upper);
    this.whyNoSurplus = whyNoSurplus(this.products);
  }

  /** Each price must be best with the others held fixed. For a firm of one product on a box, that is also enough. */
  search(collector: Collector, control: Control): Ending {
    const { lower, upper } = this;
    const { own, cross, b } = this.conditions;
    const constraints = effectiveConstraints(this.constraints, lower, upper);
    const indices = [...own.keys()];
    const F = cross.map((weights) => ({ indices, weights }));
    const terms = own.map((slope, j) => [quadraticPiece({ lo: lower[j], hi: upper[j] }, 0, -b[j], slope / 2)]);
    const isEnough = constraints.length === 0 && this.owners.length === own.length;
    const system = arcSystemOf({ F, terms, constraints });
    return searchAll(
      new AffineParts(system, collector, { standing: isEnough ? "solution" : "candidate", budget: control.budget }),
      control,
    );
  }

  formulas(): Formulas {
    return bertrandFormulas(this, this.conditions);
  }

  deviationsAt(prices: Point): (owner: Owner) => Deviation {
    return this.deviations.at(prices);
  }

  nearestAllowed(prices: Point): number[] {
    const rounding = 1e-13 * maxNorm(prices);
    return prices.map((price, i) => snap([{ lo: this.lower[i], hi: this.upper[i] }], price, rounding));
  }

  representative(prices: Point): Point {
    return prices;
  }

  identity(prices: Point): Point {
    return prices;
  }

  priceAt(prices: Point): number {
    const quantities = salesAt(this.products, prices);
    const isWeighted = least(quantities) >= 0 && sum(quantities) > 0;
    return isWeighted ? dot(prices, quantities) / sum(quantities) : sum(prices) / prices.length;
  }

  priceRange(region: Region): Interval {
    const { lower, upper } = region.corners();
    const { base, effects } = this.products;
    const sales = effects.map((row) => formRange(sparseForm(row), lower, upper));
    const [fewest, most] = (["lo", "hi"] as const).map((end) => sales.map((range, i) => base[i] + range[end]));
    if (least(fewest) < 0) return { lo: least(lower), hi: greatest(upper) };
    return meanRange(
      lower.map((lo, i) => ({ lo, hi: upper[i] })),
      fewest,
      most,
    );
  }

  quantitiesAt(prices: Point): Point {
    return salesAt(this.products, prices);
  }

  accountsAt(prices: Point): (owner: Owner) => Account[] {
    const { products, market } = this;
    const quantities = salesAt(products, prices);
    return (owner) => {
      const slopes = profitSlopes(products, owner, prices, quantities);
      return owner.rows.map((i, k) => ({
        quantity: quantities[i],
        price: prices[i],
        cost: costAt(products, i, quantities[i]),
        marginalCost: marginalCostAt(products, i, quantities[i]),
        below: slopes[k],
        above: slopes[k],
        floor: prices[i] <= this.lower[i] ? "min_price" : null,
        ceiling: prices[i] >= (market.firms[i].max_price ?? Infinity) ? "max_price" : null,
      }));
    };
  }

  consumerSurplus(quantities: Point): number | null {
    return this.whyNoSurplus ? null : surplusAt(this.products, quantities);
  }

  lerner(own: readonly Account[]): number | null {
    const revenue = sum(own.map(({ price, quantity }) => price * quantity));
    const variableCost = sum(own.map(({ marginalCost, quantity }) => marginalCost * quantity));
    return revenue > 0 && own.every(({ quantity }) => quantity >= 0) ? 1 - variableCost / revenue : null;
  }

  warnings(points: readonly Point[]): Warning[] {
    return bertrandWarnings(this.products, points, this.whyNoSurplus);
  }
}
