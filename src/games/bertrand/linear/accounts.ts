import type { Region } from "../../../brb/collector.js";
import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { boxOf } from "../../../mvi/general/field.js";
import type { Interval } from "../../../numeric/interval.js";
import { formRange, sparseForm } from "../../../numeric/linear-constraint.js";
import { dot, greatest, least, sum } from "../../../numeric/vectors.js";
import { meanRange } from "../../../numeric/weighted-mean.js";
import type { Account, Accounts, MarketAccount } from "../../game.js";
import type { Products } from "./products.js";
import { costAt, marginalCostAt, salesAt } from "./products.js";
import { surplusAt, whyNoSurplus } from "./surplus.js";

export class BertrandAccounts implements Accounts {
  readonly whyNoSurplus: string | null;
  private readonly products: Products;

  constructor(products: Products) {
    this.products = products;
    this.whyNoSurplus = whyNoSurplus(products);
  }

  quantitiesAt(prices: Point): Point {
    return salesAt(this.products, prices);
  }

  rowsAt(prices: Point): (owner: Owner) => Account[] {
    const { products } = this;
    const quantities = salesAt(products, prices);
    return ({ rows }) =>
      rows.map((i) => ({
        quantity: quantities[i],
        price: prices[i],
        cost: costAt(products, i, quantities[i]),
        sunkCost: 0,
        marginalCost: marginalCostAt(products, i, quantities[i]),
      }));
  }

  marketsAt(prices: Point): MarketAccount[] {
    const quantities = salesAt(this.products, prices);
    const consumerSurplus = this.whyNoSurplus ? null : surplusAt(this.products, quantities);
    return [{ market: null, price: this.priceAt(prices), quantity: sum(quantities), consumerSurplus }];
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
    return meanRange(boxOf(lower, upper), fewest, most);
  }

  lerner(own: readonly Account[]): number | null {
    const revenue = sum(own.map(({ price, quantity }) => price * quantity));
    const variableCost = sum(own.map(({ marginalCost, quantity }) => marginalCost * quantity));
    return revenue > 0 && own.every(({ quantity }) => quantity >= 0) ? 1 - variableCost / revenue : null;
  }
}
