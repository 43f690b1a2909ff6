/** Linear demand taken as it stands, even below 0. Its first-order conditions are affine, and can be searched in full. */

import { boxOf, type Point } from "../../../../mvi/general/field.js";
import { quadraticPiece, snap } from "../../../../mvi/pieces/piece.js";
import { formRange, sparseForm } from "../../../../numeric/linear/linear-constraint.js";
import { ROUNDING } from "../../../../numeric/tolerances.js";
import { maxNorm } from "../../../../numeric/vectors.js";
import type { Formulation, PaperMvi } from "../../../roles/formulations.js";
import type { Game, Players } from "../../../roles/game.js";
import { repliesJump } from "../../../shared/accounts/warnings.js";
import { effectiveConstraints, formulaConstraints, sharedConstraints } from "../../../shared/data/constraints.js";
import { lemmaFormulas } from "../../../shared/mvi/lemma.js";
import type { Trade } from "../../accounts/accounts.js";
import { BertrandAccounts } from "../../accounts/accounts.js";
import { surplusAt, whyNoSurplus } from "./accounts/surplus.js";
import { bertrandWarnings } from "./accounts/warnings.js";
import { BertrandObjectives } from "./certificate/objectives.js";
import type { BertrandMarket } from "./data/market.js";
import type { Products } from "./data/products.js";
import { costAt, marginalCostAt, productsOf, salesAt } from "./data/products.js";
import type { Conditions } from "./mvi/first-order-conditions.js";
import { conditionsOf } from "./mvi/first-order-conditions.js";
import { lemma11, lemma11Terms } from "./mvi/lemma-11.js";
import { priceCeilings } from "./mvi/price-ceilings.js";

/** With what a game that shares its first-order conditions needs of it. */
export interface AffineGame extends Game {
  readonly market: BertrandMarket;
  readonly products: Products;
  readonly whyNoSurplus: string | null;
  /** The firms whose profit is not concave in their own prices. */
  nonconcaveFirms(): string[];
  /** The first-order conditions. `isSufficient` says whether a point that meets them is an equilibrium. */
  conditionsAsMvi(isSufficient: boolean): Formulation;
}

export function affineGame(market: BertrandMarket, covering?: Point): AffineGame {
  const products = productsOf(market);
  const { owners, names } = products;
  const conditions = conditionsOf(products);
  const constraints = sharedConstraints(market);
  const lower = market.firms.map((product) => product.min_price ?? 0);
  const upper = priceCeilings(market, conditions, constraints, covering);
  const players = { owners, lower, upper, constraints };
  const objectives = new BertrandObjectives(products, lower, upper);
  const noSurplus = whyNoSurplus(products);
  const nonconcaveFirms = (): string[] =>
    owners.filter((owner) => !objectives.isConcave(owner)).map(({ name }) => name);
  const conditionsAsMvi = (isSufficient: boolean): Formulation => formulationOf(players, conditions, isSufficient);
  return {
    ...players,
    market,
    names,
    objectives,
    accounts: new BertrandAccounts(tradeIn(products, noSurplus === null)),
    strategies: { nearestAllowed: (prices) => nearestAllowed(players, prices) },
    formulations: {
      // Each price must be best with the others held fixed. Where each firm has one product, that is also enough.
      response: () => conditionsAsMvi(owners.length === names.length),
      monotonic: () => paperMvi(players, products, conditions),
    },
    commentary: {
      warnings: (points) => bertrandWarnings(products, points, noSurplus),
      whyNone: () =>
        repliesJump(
          nonconcaveFirms(),
          "economies of scale, or cross effects among a firm's own products, that outweigh the own-price slopes",
        ),
    },
    products,
    whyNoSurplus: noSurplus,
    nonconcaveFirms,
    conditionsAsMvi,
  };
}

function formulationOf(
  { lower, upper, constraints }: Players,
  { own, cross, b }: Conditions,
  isSufficient: boolean,
): Formulation {
  const indices = [...own.keys()];
  return {
    mvi: {
      structure: "affine",
      F: cross.map((weights) => ({ indices, weights })),
      terms: own.map((slope, j) => [quadraticPiece({ lo: lower[j], hi: upper[j] }, 0, -b[j], slope / 2)]),
      constraints: effectiveConstraints(constraints, lower, upper),
      isSufficient,
    },
    pointOf: (prices) => prices,
    cornersOf: (box) => box,
  };
}

function paperMvi({ lower, upper, constraints }: Players, products: Products, conditions: Conditions): PaperMvi {
  const box = boxOf(lower, upper);
  return {
    formulas: () => ({
      box,
      ...lemmaFormulas(lemma11Terms(products, conditions)),
      constraints: formulaConstraints(constraints, box),
    }),
    lemma: () => lemma11(products, conditions),
  };
}

function nearestAllowed({ lower, upper }: Players, prices: Point): number[] {
  const rounding = ROUNDING * maxNorm(prices);
  return prices.map((price, i) => snap([{ lo: lower[i], hi: upper[i] }], price, rounding));
}

function tradeIn(products: Products, hasSurplus: boolean): Trade {
  return {
    quantitiesAt: (prices) => salesAt(products, prices),
    costOf: (row, quantity) => costAt(products, row, quantity),
    marginalCostOf: (row, quantity) => marginalCostAt(products, row, quantity),
    surplusAt: (prices) => (hasSurplus ? surplusAt(products, salesAt(products, prices)) : null),
    salesOver(box) {
      const ranges = products.effects.map((row) => formRange(sparseForm(row), box.lower, box.upper));
      return {
        lower: ranges.map(({ lo }, i) => products.base[i] + lo),
        upper: ranges.map(({ hi }, i) => products.base[i] + hi),
      };
    },
  };
}
