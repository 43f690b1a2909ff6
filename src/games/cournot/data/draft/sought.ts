/** The columns that a plant list may have, from which a capacity and a marginal cost are worked out. */

import {
  AVAILABILITY,
  CAPACITY,
  KINDS_OF_COST,
  MARGINAL_COST,
  PROVENANCE,
  QUADRATIC_COST,
} from "../../../../model/declarations/common-columns.js";
import type { Sought } from "../../../../model/declarations/draft.js";
import type { Likeness } from "../../../../model/declarations/likeness.js";
import { PERCENT } from "../../../../words/numbers.js";

function figure(name: string, looksLike: Likeness, prefers?: readonly string[]): Sought {
  return { name, holds: "any", looksLike, prefers, isIngredient: true };
}

const isPositive = (value: number): boolean => value > 0;
const isPart = (value: number): boolean => value > 0 && value <= PERCENT;

export const RATING: Sought = {
  ...CAPACITY,
  looksLike: {
    phrases: [
      "*capacit*|*kapazit*|*leistung*|cap|namepcap|puissance|potencia",
      "p nom|max",
      "max|maximum output|generation|production|gen",
      "pnom|pmax|*power|rating|nameplate|capability|size|[power]",
    ],
    also: `${PROVENANCE} max maximum upper net netto gross brutto summer winter installed nameplate name plate existing
      registered reg rated nominal availab* dependable derated de operable operating electric* elektrisch* el generating generation
      production annual daily design crude atmospheric distillation refining power size site owned equity`,
    unless: `*factor cf cost price capex capital pu storage reservoir heat pump* charg* ramp* reactive q qmax reserve
      demand load inj credit payment utili* extendable mod opt built added addition retired expansion outage unavailab* aux* year date pmin sto transmission line interconnect* import export`,
    units: ["power", "energy", "mass", "volume", "count", "*/time", "*/count"],
    isPlausible: isPositive,
  },
  prefers: [
    "owned equity",
    "available availability dependable derated",
    "net netto nettoleistung nettonennleistung",
    "summer",
    "existing operable operating",
    "",
    "gross brutto winter",
    "size",
  ],
};

export const UNIT_COUNT = figure("unit_count", {
  phrases: ["nunit", "number|no|num|n|count unit|generator|turbine", "unit"],
  also: "installed",
  units: ["count"],
  isPlausible: (value) => Number.isInteger(value) && value > 0,
});

export const OWNED_SHARE = figure("owned_share", {
  phrases: ["owned|ownership|equity|stake|interest|share"],
  also: "owner working",
  unless: "market rate fuel",
  units: ["percent"],
  isPlausible: isPart,
});

export const AVAILABLE_PART = figure(AVAILABILITY.name, AVAILABILITY.looksLike);

/** It may limit a plant's output, or only record it. */
export const SOME_FACTOR = figure("factor", {
  phrases: ["availab*|outage|derat*|cf|capfac", "capacity|load factor"],
  also: "planned projected forecast target min minimum max maximum",
  unless: "date duration time cost",
  units: ["percent", "time", "time/time"],
  isPlausible: isPositive,
});

/** Each is a part of the rating that may not be on offer. */
export const OUTAGE_RATE = figure("outage_rate", {
  phrases: ["outage|unavailab*|efo|efor*|for|por"],
  also: `${PROVENANCE} forced unplanned planned scheduled equivalent rate factor full d rd`,
  unless: "duration time hour day week cost partial mttr",
  units: ["percent"],
  isPlausible: (value) => value >= 0 && value <= PERCENT,
});

export const OWN_USE = figure("own_use", {
  phrases: ["aux*|parasitic|eigenbedarf|eigenverbrauch", "own|self use|consumption"],
  units: ["percent"],
  isPlausible: isPart,
});

/** The same, in the unit of the rating. */
export const WITHHELD = figure("withheld", {
  phrases: ["outage|unavailab*|offline|maintenance|mothballed|derate|derating|aux*|parasitic"],
  isPlausible: isPositive,
});

/** Costs that do not grow with output, or that hold such costs. */
const NOT_VARIABLE = `fixed* fix fom start* shut* stop ramp* cycling load noload capital capex inv invest* overnight build
  construction sunk annuali* leveli* lcoe aisc sustaining
  decommission* reg rsv reserve stand* quadratic quad slope curve function formula`;

const PRICED = { also: `${PROVENANCE} cost price variable var specific`, unless: NOT_VARIABLE };

export const WHOLE_COST: Sought = {
  ...MARGINAL_COST,
  synonyms: ["mc", "srmc", "marginal costs"],
  looksLike: {
    phrases: ["marginal*|srmc|mc|grenzkosten", "total var* cost", "dispatch cost"],
    also: `${PRICED.also} short run production generation intercept linear incl including`,
    unless: `${NOT_VARIABLE} om revenue factor mlf long fuel emission storage heat rate efficiency`,
  },
  prefers: ["total incl including", ""],
};

/** Its header does not say whether it holds the other costs in the table. */
export const GENERAL_COST = figure("running_cost", {
  phrases: [
    "variable*|var|unit cost|kosten",
    "operating|production|generation|running|cash|linear|supply cost",
    "opex|c1|vc",
    "c 1",
    "variable charge",
    "cost",
  ],
  also: `${PRICED.also} operating production cash coefficient`,
  unless: `${NOT_VARIABLE} om annual 0 2`,
});

export const UPKEEP = figure("vom", {
  phrases: [
    "vom|varom|voc",
    "om",
    "non|nonfuel fuel|nonfuel cost|opex",
    "excl|excluding|ex|without fuel cost",
    "maintenance cost",
  ],
  ...PRICED,
  also: `${PRICED.also} and operation operating opex`,
});

export const CARBON_COST = figure("carbon_cost", {
  phrases: ["carbon|co|co2|emission|ets|eua|ghg cost|price|tax|charge"],
  ...PRICED,
  also: `${PRICED.also} 2`,
});

/** Each is paid beside the others. */
export const FURTHER_COSTS = Object.entries(KINDS_OF_COST).map(([name, words]) =>
  figure(name, {
    phrases: [`${words} cost|freight|[money]`],
    also: `${PRICED.also} raw other`,
    unless: `${NOT_VARIABLE} revenue value price`,
  }),
);

export const ANY_COST = figure("cost", {
  phrases: ["*cost|*kosten|fee|charge|levy|tax|tariff|subsidy|[money]"],
  unless: `${NOT_VARIABLE} price revenue sale margin profit value year date`,
});

export const CURVATURE: Sought = {
  ...QUADRATIC_COST,
  looksLike: {
    phrases: ["quadratic|quad|c2", "c 2", "slope"],
    also: "marginal mc cost coefficient coeff coef term squared",
    unless: "demand price",
  },
};

const FUELS = "gas|coal|oil|lignite";

export const FUEL_PRICE = figure("fuel_price", {
  phrases: ["fuel price", "fuelprice|brennstoffprei*", "fuel [money]", `${FUELS} price`],
  also: `${PROVENANCE} delivered natural thermal th`,
  unless: `${NOT_VARIABLE} cost non`,
});

export const FUEL_COST = figure("fuel_cost", {
  phrases: ["fuel cost", "fuelcost|brennstoffkosten"],
  also: `${PRICED.also} delivered`,
  unless: `${NOT_VARIABLE} non excl* ex without transport* om vom`,
});

export const EFFICIENCY = figure(
  "efficiency",
  {
    phrases: ["*efficien*|*wirkungsgrad|eff|eta|rendement"],
    also: `${PROVENANCE} net gross electric* el thermal lhv hhv full load max nominal`,
    unless:
      "storage round* trip charg* discharg* pump* store up down boiler heat chp capture removal scrubber inverter",
    units: ["percent", "energy/energy"],
    isPlausible: isPart,
  },
  ["electric electrical el", "net", "", "gross total"],
);

export const HEAT_RATE = figure(
  "heat_rate",
  {
    phrases: ["heat rate", "*heatrate|hr|*htrt", "fuel consumption|use|rate"],
    also: `${PROVENANCE} net gross full load nominal annual hhv lhv 0 incremental`,
    unless: "start* time up down mttf mttr",
    isPlausible: isPositive,
  },
  ["full", "net", "", "gross incremental"],
);

export const HEAT_CONTENT = figure("heat_content", {
  phrases: ["heat|energy content", "calorific|heating value", "ncv|gcv|lhv|hhv|cv|heizwert"],
  also: "fuel coal net gross lower higher",
  units: ["energy/mass", "energy/volume"],
  isPlausible: isPositive,
});

export const EMISSION_RATE = figure("emission_rate", {
  phrases: ["co2|carbon|ghg", "co 2", "emission"],
  also: `${PROVENANCE} emission rate factor intensity content`,
  unless: "cost price tax so nox ch n",
  units: ["mass/energy", "mass/mass"],
});

export const FUEL: Sought = {
  name: "fuel",
  holds: "name",
  looksLike: {
    phrases: ["*fuel*|carrier|energietr*", "energy source", "technology|type"],
    also: "primary main type source category name 1",
    unless: "cost price entity owner*",
  },
};

/** Each bears on capacity, whether or not the draft could apply it. */
export const SCALINGS = [UNIT_COUNT, OWNED_SHARE, AVAILABLE_PART, SOME_FACTOR, OUTAGE_RATE, OWN_USE];

/** Each is weighed against its rivals wherever it is needed. */
export const KNOWN_FIGURES = [
  RATING,
  WHOLE_COST,
  UPKEEP,
  ANY_COST,
  CURVATURE,
  FUEL_PRICE,
  CARBON_COST,
  EFFICIENCY,
  HEAT_RATE,
  HEAT_CONTENT,
  EMISSION_RATE,
  GENERAL_COST,
];

/** Labels, places, dates, records, and matters of investment or of the move from one period to the next. */
export const BESIDE_THE_POINT = figure("beside_the_point", {
  phrases: [
    "*id|no|nr|number|code|gen|unit|block|cluster|bus|node|zone|region|lat*|lon*|zip|postcode|voltage|year|date|period|age|life*|commission*",
    "built|retire*|shutdown|start*|ramp*|grad|time|mttf|mttr|min|minimum|pmin|qmax|qmin|inj|production|generation|employee",
    "capex|capital|inv*|fom|fixed|wacc|depreciation|lcoe|aisc|so|nox",
  ],
});
