/** The columns that several kinds of market have, with the headers that real tables give them. */
import type { Column } from "./columns.js";

export const FIRM: Column = {
  name: "firm",
  meaning: "The owner.",
  holds: "name",
  groupsRows: true,
  required: true,
  synonyms: ["company", "owner", "producer", "supplier", "manufacturer", "firm name", "company name", "owner name"],
  laterSynonyms: [
    "parent",
    "parent company",
    "ultimate parent",
    "operator",
    "operator name",
    "utility",
    "utility name",
  ],
  looksLike: {
    phrases: [
      "*parent*|holding*|*konzern*",
      "*owner*|*company*|firm*|*operator*|utility*|participant*|*betreiber*|*unternehmen*|corporation|exporter|oprname",
      "group|portfolio|entity",
    ],
    unless: "type class status transmission distribution grid network fuel technology tech country",
  },
};

export const CAPACITY: Column = {
  name: "capacity",
  meaning: "Output is at most this.",
  holds: "ceiling",
  synonyms: ["cap", "max output", "maximum output", "max capacity", "installed capacity", "pmax"],
  laterSynonyms: [
    "net capacity",
    "summer capacity",
    "nameplate capacity",
    "nameplate",
    "registered capacity",
    "reg cap",
    "rated capacity",
    "p nom",
    "max power",
    "maximum power",
    "rated power",
    "nominal power",
    "installed",
    "mw",
  ],
  looksLike: {
    phrases: ["*capacit*|*kapazit*|*leistung*|cap", "p nom|max", "pnom|pmax|*power|rating|nameplate|[power]"],
    also: "max maximum upper",
    unless: "*factor cost price capex capital pu",
    units: ["power", "mass", "volume", "count", "*/time"],
    isPlausible: (value) => value > 0,
  },
};

export const MARGINAL_COST: Column = {
  name: "marginal_cost",
  meaning: "m in the cost m q + k q².",
  holds: "any",
  synonyms: ["mc", "srmc", "marginal costs", "variable cost", "unit cost"],
  looksLike: {
    phrases: ["marginal*|srmc|grenzkosten", "total var* cost", "variable|unit cost"],
    unless: "om quadratic fixed revenue",
    units: ["money", "money/*"],
  },
};

export const QUADRATIC_COST: Column = {
  name: "quadratic_cost",
  meaning: "k in the cost m q + k q².",
  holds: "any",
  synonyms: ["quadratic costs", "quad cost"],
};

/** Of a table of observations. */
export const QUANTITY_SOLD: Column = {
  name: "quantity",
  holds: "any",
  requiredUnless: ["share", "revenue", "revenue_share"],
  synonyms: ["output", "volume", "units sold"],
};

export const SHARE_SOLD: Column = { name: "share", holds: "any", inPlaceOf: "quantity", synonyms: ["market share"] };

export const MARGIN: Column = { name: "margin", holds: "any", synonyms: ["lerner", "lerner index"] };

/** These may be given beside the columns that they stand for, and are then checked against them. */
export const REVENUE: Column = { name: "revenue", holds: "any", synonyms: ["turnover"] };

export const REVENUE_SHARE: Column = { name: "revenue_share", holds: "any", synonyms: ["value share"] };

export const OBSERVED_COST: Column = { ...MARGINAL_COST, meaning: "At what was sold, with any tax." };

export const OWN_ELASTICITY: Column = {
  name: "elasticity",
  holds: "any",
  synonyms: ["own elasticity", "own price elasticity"],
};
