/** The columns that several kinds of market have, with the headers that real tables give them. */
import type { Column } from "./columns.js";
import type { Adjustment } from "./likeness.js";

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
      "*owner*|*company*|firm*|*operator*|utility*|participant*|*betreiber*|*unternehmen*|exporter|oprname",
      "undertaking|manufacturer|mfr|producer|supplier|vendor|seller|maker|provider|party|competitor|player|corporation",
      "brewer|airline|insurer|bank|retailer|chain|hersteller|anbieter|entreprise|fabricant|empresa",
      "institution",
      "health|hospital system",
    ],
    perhaps: ["group|portfolio|entity"],
    also: "name id code brand legal ultimate beneficial controlling corporate group",
    unless:
      "type class status transmission distribution grid network fuel technology tech size country nationality share product nest merging",
  },
};

/** Words that say how a plant's figure was come by, and not what it is. */
export const PROVENANCE = "estimate* assumed average avg mean total plant unit gen generator station";

export const AVAILABILITY: Adjustment = {
  name: "availability",
  what: "the part of the capacity that is available",
  operator: "*",
  looksLike: {
    phrases: ["availab*|avail|eaf|verf*gbarkeit", "p max pu", "max|pmax pu", "derat*|rating factor", "derat*"],
    also: `${PROVENANCE} factor rate equivalent annual de`,
    unless: "year date",
    units: ["percent"],
    isPlausible: (value) => value > 0 && value <= 100,
  },
};

/** The words for each cost that is paid beside the others, by the name that a formula gives it. */
export const KINDS_OF_COST = {
  additional_cost: "additional|other|extra|further|misc*",
  transport_cost: "transport*|freight|shipping|delivery|haulage|rail|logistic*|distribution|handling",
  royalty: "royalty",
  mining_cost: "mining|extraction|lifting",
  processing_cost: "processing|milling|refining|conversion|liquefaction",
  material_cost: "material|feed*|crude",
  electricity_cost: "electricity|power",
  labour_cost: "labour|labor",
};

/** A marginal cost holds the costs of making as a matter of course, so only those that may lie outside it are here. */
export const FURTHER_COST: Adjustment = {
  name: "further_cost",
  what: "a further cost of each unit",
  operator: "+",
  looksLike: {
    phrases: [
      "vom|freight|royalty|excise|surcharge|levy",
      "var* om",
      `${KINDS_OF_COST.additional_cost}|${KINDS_OF_COST.transport_cost}|carbon|co|emission cost`,
    ],
    unless: "fixed total",
    units: ["money", "money/energy", "money/mass", "money/volume", "money/count"],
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
  adjustedBy: [AVAILABILITY],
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
  adjustedBy: [FURTHER_COST],
};

export const QUADRATIC_COST: Column = {
  name: "quadratic_cost",
  meaning: "k in the cost m q + k q².",
  holds: "any",
  synonyms: ["quadratic costs", "quad cost"],
};

/** Words for where and when a figure was taken, and how. They leave an observation what it is. */
const AS_OBSERVED =
  "annual yearly est estimate estimated uk us eu eea national domestic global worldwide mat product brand firm";

const OF_QUANTITY = "volume|vol|unit|quantity|qty|qu|output|[count]|[mass]|[volume]|[energy]";
const THINGS_SOLD =
  "production|shipment|delivery|tonnage|registration|passenger|subscriber|discharge|admission|move|movement|absatz|menge";
const OF_MONEY = "revenue|rev|turnover|value|val|spend*|expenditure|umsatz|[money]";
const PHYSICAL = ["count", "mass", "volume", "energy"];
const A_SHARE = "share|mktshare|marketshare|marktanteil|shr|[percent]";
const NO_SALES = "price cost margin profit tax capacity cap outlet store distribution acv";

/** Of a table of observations. */
export const OBSERVED_PRICE: Column = {
  name: "price",
  meaning: "It is what buyers pay for one unit.",
  holds: "any",
  looksLike: {
    phrases: ["price|asp|arpu|fare|preis|durchschnittspreis|verkaufspreis|prix|precio", "unit value"],
    perhaps: ["list|regular|base|recommended price", "msrp|rrp"],
    symbol: "p",
    also: `${AS_OBSERVED} average avg mean weighted unit net selling sale retail wholesale shelf pump paid realised realized achieved market mkt ex works work factory gate`,
    unless: "elasticity cost margin cap total",
    units: ["money", "money/*"],
  },
};

/** "Sales" is in the phrases of both quantity and revenue, so that only a unit or a further word settles it. */
export const QUANTITY_SOLD: Column = {
  name: "quantity",
  meaning: "It is the units sold. A share, a revenue or a revenue_share will do.",
  holds: "any",
  requiredUnless: ["share", "revenue", "revenue_share"],
  synonyms: ["output", "volume", "units sold"],
  looksLike: {
    phrases: [OF_QUANTITY, THINGS_SOLD, "sale|sold"],
    symbol: "q",
    also: `${AS_OBSERVED} total number no`,
    unless: `${NO_SALES} share ${OF_MONEY} size weight`,
    units: [...PHYSICAL, ...PHYSICAL.map((measure) => `${measure}/time`), "power"],
  },
};

export const SHARE_SOLD: Column = {
  name: "share",
  holds: "any",
  inPlaceOf: "quantity",
  synonyms: ["market share"],
  looksLike: {
    phrases: [
      `${A_SHARE} ${OF_QUANTITY}|${THINGS_SOLD}`,
      "share|mktshare|marketshare|marktanteil",
      "sale|market [percent]",
    ],
    symbol: "s",
    also: `${AS_OBSERVED} market mkt category industry total sale supply sold based`,
    unless: `${NO_SALES} ${OF_MONEY} nest group`,
    units: ["percent", ...PHYSICAL],
  },
};

export const MARGIN: Column = {
  name: "margin",
  meaning: "It is (price − marginal cost) / price. A marginal_cost will do.",
  holds: "any",
  isSparse: true,
  synonyms: ["lerner", "lerner index"],
  looksLike: {
    phrases: [
      "margin|pcm|marge",
      "lerner index",
      "lerner",
      "price cost margin",
      "gross|variable profit margin",
      "variable cost margin",
    ],
    perhaps: ["markup|ebit|ebitda|gm", "mark up", "profit [percent]"],
    also: `${AS_OBSERVED} gross contribution variable unit average avg price revenue sale fraction ratio`,
    unless: "net operating ebit ebitda pretax overhead markup mark cost",
    units: ["percent", "money", "money/*"],
  },
};

/** These may be given beside the columns that they stand for, and are then checked against them. */
export const REVENUE: Column = {
  name: "revenue",
  holds: "any",
  synonyms: ["turnover"],
  looksLike: {
    phrases: ["revenue|rev|turnover|spend*|expenditure|umsatz", "sale value", "sale", "value|volume [money]"],
    perhaps: ["value"],
    also: `${AS_OBSERVED} total net retail`,
    unless: `${NO_SALES} share ${OF_QUANTITY} average avg marginal`,
    units: ["money", "money/time"],
  },
};

export const REVENUE_SHARE: Column = {
  name: "revenue_share",
  holds: "any",
  synonyms: ["value share"],
  looksLike: {
    phrases: [`${A_SHARE} ${OF_MONEY}`, `${A_SHARE} sale|supply`],
    also: `${AS_OBSERVED} market mkt category industry total based`,
    unless: `${NO_SALES} ${OF_QUANTITY} nest group`,
    units: ["percent", "money"],
  },
};

export const OBSERVED_COST: Column = {
  ...MARGINAL_COST,
  meaning: "At what was sold, with any tax.",
  isSparse: true,
  looksLike: {
    phrases: ["marginal|variable|unit|incremental cost", "mc|srmc|grenzkosten", "cost"],
    perhaps: ["avc|cogs"],
    also: `${AS_OBSERVED} unit production`,
    unless: "average avg total fixed sunk full capital overhead margin share sale",
    units: ["money", "money/*"],
  },
  adjustedBy: [],
};

export const OWN_ELASTICITY: Column = {
  name: "elasticity",
  holds: "any",
  isSparse: true,
  synonyms: ["own elasticity", "own price elasticity"],
  looksLike: {
    phrases: ["elast*|ela"],
    also: `${AS_OBSERVED} own price demand`,
    unless: "market mkt industry aggregate category income supply semi advertising",
    units: [],
  },
};
