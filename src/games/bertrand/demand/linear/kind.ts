/** Price competition under linear demand, as a kind of market. It is the default of its game. */

import type { Column } from "../../../../model/declarations/columns.js";
import type { TableKey } from "../../../../model/declarations/format.js";
import { noteOf } from "../../../../model/notes.js";
import { holdingsOf } from "../../../../model/stakes.js";
import type { Point } from "../../../../mvi/general/field.js";
import { least } from "../../../../numeric/vectors.js";
import { given } from "../../../../words/numbers.js";
import type { Game } from "../../../roles/game.js";
import type { Kind } from "../../../roles/kind.js";
import { screenPrices } from "../../analyses/screens.js";
import { BERTRAND, PRICE_COMPETITION, PRODUCT, productColumns } from "../../data/columns.js";
import { withShareTaxed } from "../../tax-share.js";
import { surplusChange } from "./accounts/surplus.js";
import { linearCalibrator } from "./analyses/calibrate.js";
import { changeCrossPrice } from "./data/changes.js";
import type { BertrandMarket } from "./data/market.js";
import { productsOf } from "./data/products.js";
import { checkBertrand, hasCapacities } from "./data/validate.js";
import { LinearSystem } from "./demand.js";
import type { AffineGame } from "./game.js";
import { affineGame } from "./game.js";
import { areSubstitutes } from "./mvi/price-bounds.js";
import { withdrawalGame } from "./withdrawal-game.js";

const DEMAND_COLUMNS: readonly Column[] = [
  { name: "base_demand", ofDemand: true, meaning: "Demand when every price is 0.", holds: "any", required: true },
  {
    name: "own_price_slope",
    ofDemand: true,
    meaning: "Demand lost per unit of the product's own price.",
    holds: "positive",
    required: true,
    synonyms: ["own slope", "own price effect"],
  },
];

const CROSS_EFFECTS: TableKey = {
  key: "crossPrice",
  meaning:
    "Demand gained per unit of a rival's price: one number for every pair, or a table, square or as product, rival, effect. Default 0.",
  title: "Cross effects",
  fileName: "cross.csv",
  shape: "pairs",
  columns: [
    { ...PRODUCT, required: true, synonyms: ["firm", ...(PRODUCT.synonyms ?? [])] },
    { name: "rival", holds: "name", required: true, synonyms: ["competitor", "rival product"] },
    { name: "effect", holds: "any", required: true, synonyms: ["cross effect", "cross price", "value"] },
  ],
  diagonal: [0],
};

/* oxlint-disable no-magic-numbers -- Illustrative data. */
const STARTER: BertrandMarket = {
  game: "bertrand",
  title: "Three brands",
  units: { price: "$", quantity: "thousand units" },
  firms: [
    { firm: "North", base_demand: 100, own_price_slope: 2, marginal_cost: 10, max_price: 80 },
    { firm: "South", base_demand: 90, own_price_slope: 2, marginal_cost: 12, max_price: 80 },
    { firm: "West", base_demand: 70, own_price_slope: 1.5, marginal_cost: 15, max_price: 80 },
  ],
  crossPrice: [
    [0, 0.6, 0.3],
    [0.6, 0, 0.4],
    [0.3, 0.4, 0],
  ],
};

/* oxlint-enable no-magic-numbers */

export const linearBertrand: Kind<BertrandMarket> = {
  ...BERTRAND,
  demand: { type: "linear", keys: {}, since: 2 },
  columns: productColumns(DEMAND_COLUMNS),
  tables: [CROSS_EFFECTS],
  settings: [{ section: "crossPrice", changed: changeCrossPrice }],
  validate: checkBertrand,
  notes: ({ crossPrice, firms }) =>
    crossPrice === undefined && firms.length > 1
      ? [noteOf("no-cross-effects", 'the model has no "crossPrice", so the products do not compete.')]
      : [],
  gameOf: (market, covering) => withShareTaxed(market, (untaxed) => linearGame(untaxed, covering)),
  presentation: {
    ...PRICE_COMPETITION,
    describe({ crossPrice = 0 }) {
      const effect =
        typeof crossPrice === "number"
          ? `${given(crossPrice)} for every pair of products`
          : "one for each pair of products";
      return [
        `Demand: base_demand − own_price_slope × price + Σ cross effect × other price. Cross effects: ${effect}.`,
      ];
    },
    parameters: ({ crossPrice }) => [
      { label: "Every base demand", target: "*.base_demand" },
      { label: "Every own-price slope", target: "*.own_price_slope" },
      ...(crossPrice ? [{ label: "Every cross effect", target: "crossPrice" }] : []),
    ],
  },
  comparing: {
    screens: (market, before, merger) => screenPrices(market, new LinearSystem(productsOf(market)), before, merger),
    surplusChange,
  },
  calibrator: linearCalibrator,
  jumps: { canJump: ({ firms }) => firms.some(({ quadratic_cost = 0 }) => quadratic_cost < 0) },
  firstModel: {
    starter: { market: STARTER, scenario: { title: "A cap on North's price", vary: ["North.max_price=20:50:5"] } },
    draft: () => ({
      keys: { crossPrice: 0 },
      guess: "Nothing in the table says how the products compete, and at 0 they do not.",
    }),
    alone: {
      claims: (hasColumn, { demand, crossPrice }) =>
        DEMAND_COLUMNS.some(({ name }) => hasColumn(name)) || (crossPrice !== undefined && !demand),
      keys(_, { demand, crossPrice }) {
        if (crossPrice !== undefined && !demand) return { keys: { crossPrice } };
        const remedy = "Give --cross-price, as a number or a table, and no --intercept or --slope.";
        return { cause: "This is a Bertrand table, which needs cross effects.", remedy };
      },
    },
  },
};

function linearGame(market: BertrandMarket, covering?: Point): Game {
  const affine = affineGame(market, covering);
  return salesStopAtZero(affine) ? withdrawalGame(affine) : affine;
}

/**
 * Version 1 takes the formula for demand as it stands, even below 0. Capacities and stakes came with version 2. Withdrawal
 * needs substitutes, convex costs and no shared constraints, which validation demands of a market with capacities.
 */
function salesStopAtZero({ market, products, constraints }: AffineGame): boolean {
  const isVersion2 =
    (market.version ?? 1) > 1 || hasCapacities(market) || holdingsOf(market, products.owners).length > 0;
  return isVersion2 && constraints.length === 0 && least(products.quadraticCost) >= 0 && areSubstitutes(products);
}
