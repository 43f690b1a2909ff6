/** The columns of a table of plants, and the table of cost curves. */

import type { Column } from "../../../model/declarations/columns.js";
import { valueOfFirm } from "../../../model/declarations/columns.js";
import { CAPACITY, FIRM, MARGINAL_COST, QUADRATIC_COST } from "../../../model/declarations/common-columns.js";
import type { TableKey } from "../../../model/declarations/format.js";
import { YES_AND_NO } from "../../../model/names/yes-and-no.js";
import type { Decision } from "../../roles/kind.js";
import { closedIfTooSmall, withMarginalCost, withScaledCost } from "./changes.js";
import { capacityOf } from "./cost.js";
import type { AnyCournotMarket } from "./market.js";

type PlantColumn = Column<AnyCournotMarket>;

/** The units that an output may have, or its part of capacity. */
const OF_OUTPUT = ["power", "energy", "mass", "volume", "count", "*/time", "percent"];

export const OUTPUT: Decision = {
  measure: "quantity",
  noun: "output",
  column: { name: "quantity", holds: "any", required: true, synonyms: ["output", "q"] },
};

export const PLANT: Column = {
  name: "plant",
  meaning: "The row's name.",
  holds: "name",
  synonyms: ["plant name", "unit name", "facility"],
  looksLike: {
    phrases: [
      "plant|unit|generator|station name",
      "name",
      "*plant*|unit*|generator*|station*|duid|uid|pname|resource|site|refinery|mine",
      "id",
    ],
    unless: "cost price type fuel owner company operator status group",
  },
};

/** The columns whose cost is added to a formula's, so that a formula naming one would count it twice. */
export const COST_COLUMNS = ["marginal_cost", "quadratic_cost", "fixed_cost", "sunk_cost"] as const;

export const CONDUCT: PlantColumn = {
  name: "conduct",
  meaning: "How far the firm reckons with its own effect on the price: from 0, or price-taker, to 1, or cournot.",
  holds: "nonnegative",
  since: 2,
  words: { "price-taker": 0, cournot: 1 },
  ofFirm: "agrees",
  inForce: ({ firm }, { firms }) =>
    valueOfFirm(
      firms.filter((row) => row.firm === firm),
      CONDUCT,
    ) ?? 1,
};

export const LEADER: PlantColumn = {
  name: "leader",
  meaning: "Whether the firm moves first: yes or no.",
  holds: "nonnegative",
  since: 2,
  words: YES_AND_NO,
  ofFirm: "agrees",
  inForce: ({ firm }, { firms }) =>
    valueOfFirm(
      firms.filter((row) => row.firm === firm),
      LEADER,
    ) ?? 0,
};

export const PLANT_COLUMNS: readonly PlantColumn[] = [
  FIRM,
  PLANT,
  { ...MARGINAL_COST, requiredUnless: ["cost_formula", "costCurves"], changed: withMarginalCost },
  QUADRATIC_COST,
  {
    name: "fixed_cost",
    meaning: "Paid only if the row produces.",
    holds: "nonnegative",
    synonyms: ["fixed costs"],
    looksLike: {
      phrases: ["fixed|fix|noload|avoidable cost|om|opex|[money]", "no load", "fixkosten|fom|c0", "c 0"],
      onlyIf: "it is a sum for one period, which an idle plant saves",
      also: "annual operating total cost",
      unless: "sunk heat fuel price",
      units: ["money", "money/time"],
    },
  },
  { name: "sunk_cost", meaning: "Paid in any case.", holds: "any", synonyms: ["sunk costs"] },
  {
    name: "cost_formula",
    meaning: "Cost in q and the row's other columns.",
    holds: "formula",
    synonyms: ["cost function"],
    formula: { variable: "q", absorbs: ["marginal_cost", "quadratic_cost"] },
    changed: (plant, change) => withScaledCost(plant, "cost_formula", change),
  },
  { name: "cost_curve", holds: "points", changed: (plant, change) => withScaledCost(plant, "cost_curve", change) },
  {
    name: "min_output",
    meaning: "Output is at least this.",
    holds: "nonnegative",
    synonyms: ["minimum output"],
    looksLike: {
      phrases: [
        "pmin|mustrun|mindestleistung",
        "p min",
        "must run|take",
        "min|minimum output|generation|gen|production|power|[power]",
      ],
      onlyIf: "it is in the unit of capacity, and is produced at any price",
      also: "min minimum level output generation",
      unless: "load stable cap capacity cost price time up down ramp* pu",
      units: OF_OUTPUT,
    },
  },
  { ...CAPACITY, addsUp: true, inForce: capacityOf, reconciled: closedIfTooSmall },
  {
    name: "min_if_running",
    meaning: "Output is 0 or at least this.",
    holds: "nonnegative",
    synonyms: ["minimum if running"],
    looksLike: {
      phrases: ["min|minimum stable|technical|economic|load", "msl|msg|ecomin"],
      onlyIf: "it is in the unit of capacity",
      also: "level load output generation gen limit",
      unless: "cost price time factor pu",
      units: OF_OUTPUT,
    },
  },
  CONDUCT,
  {
    name: "forward",
    meaning: "Output sold forward. A firm's is the sum over its rows.",
    holds: "any",
    since: 2,
    ofFirm: "sums",
    looksLike: {
      phrases: [
        "forward|hedge|hedged|contracted|presold|ppa",
        "contract volume|quantity|position|sale|[power]|[energy]",
      ],
      onlyIf: 'it is a quantity, and not a share such as "cover" gives',
      also: "volume quantity output position sale sold contract ratio share",
      unless: "price cost strike year date term length id fuel gas coal",
      units: OF_OUTPUT,
    },
    ifPercent:
      'For a share that is the same for every firm, give "cover" in the model, as in --set cover=0.5. Otherwise compute the quantity, as in "columns": {"forward": {"formula": "capacity * 0.5"}}.',
  },
  LEADER,
  {
    name: "market",
    meaning: "Where the plant stands, among linked markets.",
    holds: "name",
    since: 2,
    needsKey: "markets",
  },
];

export const COST_CURVES: TableKey = {
  key: "costCurves",
  meaning: "A table firm, [plant,] output, cost: total cost, linear between the points.",
  title: "Cost curves",
  fileName: "curves.csv",
  shape: "points",
  into: "cost_curve",
  columns: [
    { name: "output", holds: "nonnegative", required: true, synonyms: ["quantity", "q", "mw"] },
    { name: "cost", holds: "any", required: true, synonyms: ["total cost"] },
  ],
};
