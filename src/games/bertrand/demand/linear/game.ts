import type { Owner } from "../../../../model/rows.js";
import type { Warning } from "../../../../model/solution.js";
import { boxOf, type Point } from "../../../../mvi/general/field.js";
import type { Formulas } from "../../../../mvi/general/from-formulas.js";
import { quadraticPiece, snap } from "../../../../mvi/pieces/piece.js";
import { formRange, sparseForm } from "../../../../numeric/linear-constraint.js";
import { ROUNDING } from "../../../../numeric/tolerances.js";
import { maxNorm } from "../../../../numeric/vectors.js";
import type { SharedConstraint } from "../../../shared/data/constraints.js";
import { effectiveConstraints, formulaConstraints, sharedConstraints } from "../../../shared/data/constraints.js";
import type { Formulation, Game } from "../../../roles/game.js";
import { type Lemma, lemmaFormulas } from "../../../shared/mvi/lemma.js";
import { repliesJump } from "../../../shared/accounts/warnings.js";
import type { Trade } from "../../accounts/accounts.js";
import { BertrandAccounts } from "../../accounts/accounts.js";
import { priceCeilings } from "./mvi/price-ceilings.js";
import type { Conditions } from "./mvi/first-order-conditions.js";
import { conditionsOf } from "./mvi/first-order-conditions.js";
import { lemma11, lemma11Terms } from "./mvi/lemma-11.js";
import type { BertrandMarket } from "./data/market.js";
import { BertrandObjectives } from "./certificate/objectives.js";
import type { Products } from "./data/products.js";
import { costAt, marginalCostAt, productsOf, salesAt } from "./data/products.js";
import { surplusAt, whyNoSurplus } from "./accounts/surplus.js";
import { bertrandWarnings } from "./accounts/warnings.js";

export class BertrandGame implements Game {
  readonly market: BertrandMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];
  readonly objectives: BertrandObjectives;
  readonly accounts: BertrandAccounts;
  readonly products: Products;
  readonly whyNoSurplus: string | null;
  private readonly conditions: Conditions;

  constructor(market: BertrandMarket, covering?: Point) {
    this.market = market;
    this.products = productsOf(market);
    ({ owners: this.owners, names: this.names } = this.products);
    this.conditions = conditionsOf(this.products);
    this.constraints = sharedConstraints(market);
    this.lower = market.firms.map((product) => product.min_price ?? 0);
    this.upper = priceCeilings(market, this.conditions, this.constraints, covering);
    this.objectives = new BertrandObjectives(this.products, this.lower, this.upper);
    this.whyNoSurplus = whyNoSurplus(this.products);
    this.accounts = new BertrandAccounts(tradeIn(this.products, this.whyNoSurplus === null));
  }

  /** Each price must be best with the others held fixed. Where each firm has one product, that is also enough. */
  formulate(): Formulation {
    return this.formulation(this.owners.length === this.names.length);
  }

  /** For a game that shares these conditions, but has other deviations. */
  formulateCandidates(): Formulation {
    return this.formulation(false);
  }

  private formulation(isSufficient: boolean): Formulation {
    const { lower, upper } = this;
    const { own, cross, b } = this.conditions;
    const indices = [...own.keys()];
    return {
      mvi: {
        structure: "affine",
        F: cross.map((weights) => ({ indices, weights })),
        terms: own.map((slope, j) => [quadraticPiece({ lo: lower[j], hi: upper[j] }, 0, -b[j], slope / 2)]),
        constraints: effectiveConstraints(this.constraints, lower, upper),
        isSufficient,
      },
      pointOf: (prices) => prices,
      cornersOf: (box) => box,
    };
  }

  formulas(): Formulas {
    const box = boxOf(this.lower, this.upper);
    const terms = lemma11Terms(this.products, this.conditions);
    return { box, ...lemmaFormulas(terms), constraints: formulaConstraints(this.constraints, box) };
  }

  lemma(): Lemma {
    return lemma11(this.products, this.conditions);
  }

  nearestAllowed(prices: Point): number[] {
    const rounding = ROUNDING * maxNorm(prices);
    return prices.map((price, i) => snap([{ lo: this.lower[i], hi: this.upper[i] }], price, rounding));
  }

  representative(prices: Point): Point {
    return prices;
  }

  identity(prices: Point): Point {
    return prices;
  }

  whyNone(): string | null {
    const jumping = this.owners.filter((owner) => !this.objectives.isConcave(owner)).map(({ name }) => name);
    return repliesJump(
      jumping,
      "economies of scale, or cross effects among a firm's own products, that outweigh the own-price slopes",
    );
  }

  warnings(points: readonly Point[]): Warning[] {
    return bertrandWarnings(this.products, points, this.whyNoSurplus);
  }
}

function tradeIn(products: Products, hasSurplus: boolean): Trade {
  return {
    quantitiesAt: (prices) => salesAt(products, prices),
    costOf: (row, quantity) => costAt(products, row, quantity),
    marginalCostOf: (row, quantity) => marginalCostAt(products, row, quantity),
    surplusAt: (prices) => (hasSurplus ? surplusAt(products, salesAt(products, prices)) : null),
    salesOver(box) {
      const ranges = products.effects.map((row) => formRange(sparseForm(row), box.lower, box.upper));
      const [lower, upper] = (["lo", "hi"] as const).map((end) =>
        ranges.map((range, i) => products.base[i] + range[end]),
      );
      return { lower, upper };
    },
  };
}
