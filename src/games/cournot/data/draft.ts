/** A first model of a plant list. Real lists give a fuel and an efficiency more often than a marginal cost. */

import type { Draft, Survey, SurveyedColumn } from "../../../model/declarations/draft.js";
import { knownNumbers } from "../../../model/declarations/draft.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { rounded } from "../../../words/numbers.js";
import { counted, listed } from "../../../words/phrases.js";

const HEADERS = {
  fuel: { phrases: ["fuel*|carrier|energietr*", "energy source", "technology|type"], unless: "cost price" },
  efficiency: { phrases: ["*efficien*|*wirkungsgrad|eff"] },
  heatRate: { phrases: ["heat rate", "heatrate|hr"] },
  fuelPrice: { phrases: ["fuel price", "fuelprice"] },
  running: { phrases: ["vom", "var* om"] },
};

/** A measure of the fuel that a plant burns. Figures above `scaledAbove` are in its `scaledUnit`. */
const FUEL_USE = {
  efficiency: {
    name: "efficiency",
    factor: "/ efficiency",
    priceUnit: "per unit of the fuel's energy",
    scaledAbove: 1.5,
    scaledUnit: "percent",
    scaledFactor: "/ (efficiency / 100)",
  },
  heatRate: {
    name: "heat_rate",
    factor: "* heat_rate",
    priceUnit: "per MMBtu",
    scaledAbove: 100,
    scaledUnit: "Btu per kWh",
    scaledFactor: "* heat_rate / 1000",
  },
};

/** Placeholder demand passes through this part of all capacity, at this multiple of the mean cost. */
const PLACEHOLDER = { load: 0.6, markup: 1.5, price: 50, quantity: 100, elasticity: 0.5, digits: 2 };

/** Of a mean that is written into the table of fuels. */
const SHOWN_DIGITS = 3;

const FUELS_FILE = "fuels.csv";

export function draftCournot(survey: Survey, found: ReadonlyMap<string, SurveyedColumn>): Draft {
  const numbersOf = (name: string): number[] => {
    const column = found.get(name);
    return column ? knownNumbers(column) : [];
  };
  const costs = numbersOf("marginal_cost");
  const capacities = numbersOf("capacity");
  const { load, markup, elasticity, digits } = PLACEHOLDER;
  const price = rounded(Math.max(0, (markup * sum(costs)) / costs.length) || PLACEHOLDER.price, digits);
  const quantity = rounded(load * sum(capacities.filter(Number.isFinite)) || PLACEHOLDER.quantity, digits);
  const guess =
    "A placeholder, since the table says nothing of demand. Give a price and quantity that were seen, and the elasticity there.";
  const demand = { keys: { demand: { price, quantity, elasticity } }, guess };
  return { demand, ...(found.has("marginal_cost") || found.has("cost_formula") ? {} : costFromFuel(survey)) };
}

function costFromFuel(survey: Survey): Omit<Draft, "demand"> {
  const efficiency = survey.take("numbers", HEADERS.efficiency);
  const heatRate = survey.take("numbers", HEADERS.heatRate);
  const fuelPrice = survey.take("numbers", HEADERS.fuelPrice);
  const running = survey.take("numbers", HEADERS.running);
  const fuel = survey.take("text", HEADERS.fuel);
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

  const {
    name: burnName,
    factor,
    priceUnit,
    scaledAbove,
    scaledUnit,
    scaledFactor,
  } = efficiency ? FUEL_USE.efficiency : FUEL_USE.heatRate;
  const isScaled = greatest(knownNumbers(burn)) > scaledAbove;
  const scale = isScaled ? ` ${burn.header} is taken to be in ${scaledUnit}.` : "";
  const formula = `fuel_price ${isScaled ? scaledFactor : factor}${running ? " + vom" : ""}`;
  const columns = {
    marginal_cost: { formula },
    [burnName]: burn.header,
    ...(fuelPrice && { fuel_price: fuelPrice.header }),
    ...(running && { vom: { header: running.header, blank: 0 } }),
  };
  const guesses = {
    "columns.marginal_cost": `The table has no marginal cost, so it is computed, with fuel priced ${priceUnit}.${scale}`,
  };
  const strays = isScaled ? knownNumbers(burn).filter((value) => value > 0 && value <= scaledAbove).length : 0;
  const mixed =
    strays > 0
      ? [
          `${counted(strays, "row has", "rows have")} ${burn.header} of at most ${scaledAbove}, which seems to be in another unit than the rest. Leave such rows out with "where", or give them a formula.`,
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
