/** A first model of a plant list. Real lists give a fuel and an efficiency more often than a marginal cost. */

import type { Draft, Survey, SurveyedColumn } from "../../../model/declarations/draft.js";
import { knownNumbers } from "../../../model/declarations/draft.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { rounded } from "../../../words/numbers.js";
import { counted, listed } from "../../../words/phrases.js";

const HEADERS = {
  fuel: [
    /^(primary[ _]?)?fuel([ _]?(type|source|category|name))?$/i,
    /fuel(?!.*(cost|price))|carrier|energy[ _]?source|energietr/i,
    /technology|^type$/i,
  ],
  efficiency: [/efficien|wirkungsgrad|^eff(\b|_)/i],
  heatRate: [/heat[ _]?rate|^hr(\b|_)/i],
  fuelPrice: [/fuel.*price|price.*fuel/i],
  running: [/(\b|_)vom(\b|_)|var.*o.{0,3}m(\b|_)/i],
};

/** Above these, efficiencies are in percent, and heat rates in Btu per kWh and not in MMBtu per MWh. */
const UNIT_SIGNS = { percent: 1.5, btu: 100 };
const BTU_SCALE = 1000;
const PERCENT = 100;

/** Placeholder demand passes through this part of all capacity, at this multiple of the mean cost. */
const PLACEHOLDER = { load: 0.6, markup: 1.5, price: 50, quantity: 100, elasticity: 0.5, digits: 2 };

const FUELS_FILE = "fuels.csv";

export function draftCournot(survey: Survey, found: ReadonlyMap<string, SurveyedColumn>): Draft {
  const [costs, capacities] = ["marginal_cost", "capacity"]
    .map((name) => found.get(name))
    .map((column) => (column ? knownNumbers(column) : []));
  const { load, markup, elasticity, digits } = PLACEHOLDER;
  const price = rounded(Math.max(0, (markup * sum(costs)) / costs.length) || PLACEHOLDER.price, digits);
  const quantity = rounded(load * sum(capacities.filter(Number.isFinite)) || PLACEHOLDER.quantity, digits);
  const guess =
    "A placeholder, since the table says nothing of demand. Give a price and quantity that were seen, and the elasticity there.";
  const demand = { keys: { demand: { price, quantity, elasticity } }, guess };
  return { demand, ...(found.has("marginal_cost") || found.has("cost_formula") ? {} : costFromFuel(survey)) };
}

function costFromFuel(survey: Survey): Omit<Draft, "demand"> {
  const [efficiency, heatRate, fuelPrice, running] = [
    HEADERS.efficiency,
    HEADERS.heatRate,
    HEADERS.fuelPrice,
    HEADERS.running,
  ].map((patterns) => survey.take("numbers", ...patterns));
  const fuel = survey.take("text", ...HEADERS.fuel);
  const burn = efficiency ?? heatRate;
  const fuels = [...new NameIndex(fuel?.texts.map((text) => text ?? "") ?? []).groups()];
  if (!burn || !(fuel ?? fuelPrice)) {
    if (!fuel)
      return { gaps: ['No column looks like a marginal cost. Name one in "columns", or give a "formula" there.'] };
    const tables = { [FUELS_FILE]: [[fuel.header, "marginal_cost"], ...fuels.map(({ name }) => [name, ""])] };
    return {
      lookups: [{ file: FUELS_FILE, on: fuel.header }],
      tables,
      gaps: [`The table has no costs. Fill in a marginal_cost for each ${fuel.header} in ${FUELS_FILE}.`],
    };
  }

  const sign = efficiency ? UNIT_SIGNS.percent : UNIT_SIGNS.btu;
  const isScaled = greatest(knownNumbers(burn)) > sign;
  const scale = isScaled ? ` ${burn.header} is taken to be in ${efficiency ? "percent" : "Btu per kWh"}.` : "";
  const [burnName, perUnit, priceUnit] = efficiency
    ? ["efficiency", isScaled ? `/ (efficiency / ${PERCENT})` : "/ efficiency", "per unit of the fuel's energy"]
    : ["heat_rate", isScaled ? `* heat_rate / ${BTU_SCALE}` : "* heat_rate", "per MMBtu"];
  const formula = `fuel_price ${perUnit}${running ? " + vom" : ""}`;
  const columns = {
    marginal_cost: { formula },
    [burnName]: burn.header,
    ...(fuelPrice && { fuel_price: fuelPrice.header }),
    ...(running && { vom: { header: running.header, blank: 0 } }),
  };
  const guesses = {
    "columns.marginal_cost": `The table has no marginal cost, so it is computed, with fuel priced ${priceUnit}.${scale}`,
  };
  const strays = isScaled ? knownNumbers(burn).filter((value) => value > 0 && value <= sign).length : 0;
  const mixed =
    strays > 0
      ? [
          `${counted(strays, "row has", "rows have")} ${burn.header} of at most ${sign}, which seems to be in another unit than the rest. Leave such rows out with "where", or give them a formula.`,
        ]
      : [];
  if (fuelPrice || !fuel) return { columns, guesses, gaps: mixed };

  // A plant of unknown efficiency is given its fuel's mean. Wind and water burn nothing, and often have none at all.
  const blanks = burn.numbers.filter((value) => value === null).length;
  const meanOver = (rows: readonly number[]): number | string => {
    const known = rows.flatMap((row) => burn.numbers[row] || []);
    return known.length > 0 ? rounded(sum(known) / known.length, SHOWN_DIGITS) : "";
  };
  const rows = fuels.map(({ name, rows: plants }) => [name, "", ...(blanks > 0 ? [meanOver(plants)] : [])]);
  const lacking = rows.filter((row) => row[2] === "").map(([name]) => String(name));
  return {
    columns,
    lookups: [{ file: FUELS_FILE, on: fuel.header }],
    tables: { [FUELS_FILE]: [[fuel.header, "fuel_price", ...(blanks > 0 ? [burn.header] : [])], ...rows] },
    guesses: {
      ...guesses,
      ...(blanks > 0 && {
        lookups: `Where ${burn.header} is blank (${counted(blanks, "row")}), ${FUELS_FILE} gives the mean for the fuel.`,
      }),
    },
    gaps: [
      ...mixed,
      `The table has no fuel prices. Fill them in, in ${FUELS_FILE}, with 0 for a fuel that is free.`,
      ...(lacking.length > 0
        ? [
            `No row gives ${burn.header} for ${listed(lacking)}. Fill it in, in ${FUELS_FILE}; for a free fuel any number above 0 will do.`,
          ]
        : []),
    ],
  };
}

const SHOWN_DIGITS = 3;
