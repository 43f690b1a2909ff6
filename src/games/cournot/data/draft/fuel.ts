/** The cost of fuel and of carbon for each MWh of output. The units of price and of fuel use decide the formula. */
import {
  type Contender,
  type Draft,
  hasBlanks,
  isSound,
  type Survey,
  type SurveyedColumn,
  saysAny,
  Unsettled,
} from "../../../../model/declarations/draft.js";
import { type Amount, sizeOf, type Unit } from "../../../../model/declarations/likeness.js";
import { quote, quoteSome } from "../../../../model/errors/problems.js";
import { NameIndex } from "../../../../model/names/name-index.js";
import { sum } from "../../../../numeric/vectors.js";
import { rounded } from "../../../../words/numbers.js";
import { counted, listed } from "../../../../words/phrases.js";
import { type Burn, chooseBurn, hasBurn } from "./burn.js";
import { isAbout, knownUnitOf, nameOf, times, unitOf } from "./figures.js";
import {
  CARBON_COST,
  EFFICIENCY,
  EMISSION_RATE,
  FUEL,
  FUEL_COST,
  FUEL_PRICE,
  HEAT_CONTENT,
  HEAT_RATE,
  SCALINGS,
} from "./sought.js";
import { isHeat, isStanding, type Term, termOf } from "./terms.js";
import { unknownFigures } from "./unknown-figures.js";

const FUELS_FILE = "fuels.csv";

/** Of a mean that is written into the table of fuels. */
const SHOWN_DIGITS = 3;

/** Tonnes of CO2 in a MWh of fossil fuel, from a little under gas's to a little over lignite's. */
const CARBON_IN_FUEL = { least: 0.17, most: 0.45 };

const BURNS_NOTHING =
  /^(on|off)?(shore)?[ _-]?(wind|solar|sun|pv|photovolt|hydro(?!gen)|water|wat$|wnd$|ror$|run.of.river|geotherm|tidal)/i;

/** `undefined` if the list puts no money on fuel. */
export function fuelTerm(survey: Survey, basis: Unit | undefined): Term | undefined {
  const cost = survey.choose(FUEL_COST) ?? fuelInGoods(survey, basis);
  if (cost && isForOutput(cost, survey)) {
    refuseHiddenBurn(cost, survey);
    const inputs = { [FUEL_COST.name]: cost.header };
    const term = { ...termOf(FUEL_COST.name, cost, basis), inputs };
    return { ...term, hasFreeRows: hasBlanks(cost) && areFree(survey, (row) => cost.texts[row] === null) };
  }
  const price = cost ?? survey.choose(FUEL_PRICE);
  if (!price) return undefined;
  const header = quote(price.header);
  const fuels = survey.contenders(FUEL).find(isSound);
  if (!/fuel|brennstoff/i.test(price.header) && fuels && fuelsIn(fuels).length > 1)
    throw new Unsettled(
      `${header} prices one fuel, and ${quote(fuels.header)} has several. Give a "formula", or a look-up of prices.`,
    );
  const per = knownUnitOf(price)?.per.at(0);
  if (per?.form === "electric") return termOf(FUEL_COST.name, price, basis);
  if (!per && price.otherWords.length > 0)
    throw new Unsettled(
      `${header} has no unit that is known, and says ${quote(price.otherWords[0])}. Give a "formula".`,
    );
  if (!per && [EFFICIENCY, HEAT_RATE].every((sought) => survey.contenders(sought).some(isSound)))
    throw new Unsettled(
      `${header} has no unit, and may go with the efficiency or with the heat rate. Give a "formula".`,
    );
  const burn = chooseBurn(survey, per);
  if (!burn)
    throw new Unsettled(
      `${header} is a price of fuel, and no efficiency or heat rate says how much is burnt. Give a "formula".`,
    );
  return burntAt(price, burn, survey);
}

/** Among costs by the tonne of product, "Kiln fuel (€/t)" is one more, unless the list says how much is burnt. */
function fuelInGoods(survey: Survey, basis: Unit | undefined): Contender | undefined {
  const measure = basis?.per[0].measure;
  if (!measure || measure === "energy" || hasBurn(survey)) return undefined;
  const isCost = (each: Contender): boolean => !saysAny(each, "price") && unitOf(each)?.per.at(0)?.measure === measure;
  return survey.choose(FUEL_COST, survey.contenders(FUEL_PRICE).filter(isCost));
}

/** A "fuel cost" with no unit may be a price, if a figure that is not understood may be how much is burnt. */
function refuseHiddenBurn(cost: Contender, survey: Survey): void {
  if (cost.isGiven || unitOf(cost)?.per.length) return;
  const unknown = unknownFigures(survey, SCALINGS).filter((each) => !unitOf(each));
  if (unknown.length > 0)
    throw new Unsettled(
      `${quote(cost.header)} has no unit. It may be the cost for each unit of output, or a price to be worked out with ${quoteSome(unknown.map(({ header }) => header))}. Give a "formula" that says which.`,
    );
}

/** "Fuel cost" may be for each MWh that is produced, or for each that is burnt. */
function isForOutput(cost: Contender, survey: Survey): boolean {
  const per = knownUnitOf(cost)?.per.at(0);
  if (per && isHeat(per)) return false;
  if (per?.form === "electric" || !hasBurn(survey)) return true;
  if (per && per.measure !== "energy") return false;
  if (survey.contenders(FUEL_PRICE).some(isSound)) return true;
  const burn = [EFFICIENCY, HEAT_RATE].flatMap((sought) => survey.contenders(sought)).filter(isSound)[0];
  // Plants that differ in efficiency pay one price for a fuel, and so have different costs for their output.
  const plants = cost.numbers.flatMap((money, row) =>
    money && burn.numbers[row] ? { money, rate: burn.numbers[row] } : [],
  );
  const ratesAt = new Map(plants.map(({ money, rate }) => [money, rate]));
  if (plants.some(({ money, rate }) => ratesAt.get(money) !== rate)) return false;
  const isEfficiency = survey.contenders(EFFICIENCY).some(isSound);
  const paid = plants.map(({ money, rate }) => (isEfficiency ? money * rate : money / rate));
  if (ratesAt.size > 1 && paid.every((price) => isAbout(price, paid[0]))) return true;
  throw new Unsettled(
    `${quote(cost.header)} may be the cost of fuel for each unit of output, or a price to be worked out with ${quote(burn.header)}. Give a "formula" that says which.`,
  );
}

function burntAt(price: Contender, burn: Burn, survey: Survey): Term {
  const header = quote(price.header);
  const unit = unitOf(price);
  const per = unit?.per.at(0) ?? burn.pricedPer;
  if (isStanding(price) || (unit && unit.per.length === 0 && sizeOf(unit) !== 1))
    throw new Unsettled(`${header} is not a price for an amount of fuel. Give a "formula".`);
  const content = per.measure === "energy" ? undefined : heatContent(price, per, survey);
  const factor = (unit?.per.length ? sizeOf(unit) : 1 / per.size) / (content?.size ?? 1);
  const values = price.numbers.map((money, row) => {
    const rate = burn.column.numbers[row];
    const heat = content ? content.column.numbers[row] : 1;
    const cost =
      money === null || rate === null || heat === null ? Number.NaN : (money * factor * burn.use(rate)) / heat;
    return Number.isFinite(cost) ? cost : null;
  });
  const isUnpaid = (row: number): boolean =>
    price.numbers[row] === 0 || (burn.name === HEAT_RATE.name && burn.column.numbers[row] === 0);
  const byContent = content ? `, ${quote(content.column.header)} as its heat` : "";
  return {
    name: FUEL_COST.name,
    formula: `fuel_price${content ? " / heat_content" : ""}${burn.ending(factor)}`,
    values,
    priced: price,
    inputs: {
      fuel_price: price.header,
      [burn.name]: burn.column.header,
      ...(content && { heat_content: content.column.header }),
    },
    why: `Fuel is taken as priced per ${nameOf(per)} burnt${byContent}, and ${burn.why}.`,
    burn,
    hasFreeRows: values.includes(null) && areFree(survey, (row) => values[row] === null && !isUnpaid(row)),
  };
}

function heatContent(price: Contender, per: Amount, survey: Survey): { column: Contender; size: number } {
  const column = survey.choose(HEAT_CONTENT);
  const unit = column && unitOf(column);
  if (column && unit?.per.at(0)?.measure === per.measure) return { column, size: sizeOf(unit) };
  throw new Unsettled(
    `${quote(price.header)} is per ${nameOf(per)}, and no column gives the heat in that much fuel. Give a "formula" with its heat content.`,
  );
}

/** Whether the list says of every row that lacks a figure that it is of wind, sun or water. */
function areFree(survey: Survey, lacks: (row: number) => boolean): boolean {
  const fuels = survey.contenders(FUEL).filter(isSound);
  const described = fuels.length > 0 ? fuels : survey.columns;
  const rows = [...survey.columns[0].texts.keys()].filter(lacks);
  return rows.every((row) => described.some(({ texts }) => BURNS_NOTHING.test(texts[row] ?? "")));
}

/** A price of carbon by the tonne, times what is emitted for each MWh of output or of fuel. */
export function carbonTerm(price: Contender, burn: Burn | undefined, survey: Survey): Term {
  const rate = survey.choose(EMISSION_RATE);
  const unit = rate && knownUnitOf(rate);
  const per = unit?.per.at(0);
  const isOfFuel = per !== undefined && isHeat(per);
  const isBare = !per || (per.measure === "energy" && !isOfFuel && per.form === undefined);
  if (rate && burn && isBare && (!unit || !per || mayBeOfFuel(rate, sizeOf(unit), burn)))
    throw new Unsettled(
      `${quote(price.header)} is paid on ${quote(rate.header)}, which may be for each MWh of output, or of fuel and so to be worked out with ${quote(burn.column.header)}. Give a "formula" that says which.`,
    );
  if (!rate || !unit || per?.measure !== "energy" || (isOfFuel && !burn))
    throw new Unsettled(
      `${quote(price.header)} is a price of carbon, and no column says plainly what is emitted for each MWh of output. Give a "formula".`,
    );
  const priceUnit = unitOf(price);
  const factor = sizeOf(unit) * (priceUnit?.per.length ? sizeOf(priceUnit) : 1);
  const byFuel = isOfFuel ? burn : undefined;
  return {
    name: CARBON_COST.name,
    burn: byFuel,
    formula: `carbon_price * emission_rate${byFuel ? byFuel.ending(factor) : times(factor)}`,
    values: price.numbers.map(
      (money, row) =>
        (money ?? 0) * (rate.numbers[row] ?? 0) * factor * (byFuel?.use(byFuel.column.numbers[row] ?? 1) ?? 1),
    ),
    priced: price,
    inputs: { carbon_price: { header: price.header, blank: 0 }, emission_rate: { header: rate.header, blank: 0 } },
    why: `It counts ${quote(price.header)} on ${quote(rate.header)}, taken as per ${nameOf(per)} of ${isOfFuel ? "fuel" : "output"}.`,
  };
}

/**
 * A "content" or a "factor" is often the fuel's. So are figures that fuels could have, if as rates for output they would
 * make some plant's fuel cleaner than gas. `size` takes them to tonnes per MWh.
 */
function mayBeOfFuel(rate: Contender, size: number, burn: Burn): boolean {
  if (saysAny(rate, "content factor fuel")) return true;
  const emitters = rate.numbers.flatMap((value, row) => {
    const burnt = burn.column.numbers[row];
    return value && burnt ? { tonnes: value * size, fuel: burn.use(burnt) } : [];
  });
  return (
    emitters.every(({ tonnes }) => tonnes <= CARBON_IN_FUEL.most) &&
    emitters.some(({ tonnes, fuel }) => tonnes / fuel < CARBON_IN_FUEL.least)
  );
}

function fuelsIn({ texts }: SurveyedColumn): { name: string; rows: readonly number[] }[] {
  return [...new NameIndex(texts.map((text) => text ?? "")).groups()];
}

/** For a list that names its fuels and does not price them: a table to fill in, with one figure for each, called `name`. */
export function lookUpByFuel(fuel: Contender, name: string, draft: Draft): void {
  draft.lookups.push({ file: FUELS_FILE, on: fuel.header });
  draft.tables[FUELS_FILE] = [[fuel.header, name], ...fuelsIn(fuel).map((each) => [each.name, ""])];
  draft.gaps.push(`The table has no costs of fuel. Fill in a ${name} for each ${fuel.header} in ${FUELS_FILE}.`);
}

/** The same, where the list says how much is burnt. A plant of unknown efficiency is given its fuel's mean. */
export function lookUpPrices(fuel: Contender, survey: Survey, draft: Draft): Term | undefined {
  const burn = chooseBurn(survey, undefined);
  if (!burn) return undefined;
  const { header, numbers } = burn.column;
  const blanks = numbers.filter((value) => value === null).length;
  const meanOver = (rows: readonly number[]): number | string => {
    const known = rows.flatMap((row) => numbers[row] || []);
    return known.length > 0 ? rounded(sum(known) / known.length, SHOWN_DIGITS) : "";
  };
  const rows = fuelsIn(fuel).map(({ name, rows: plants }) => [name, "", ...(blanks > 0 ? [meanOver(plants)] : [])]);
  draft.lookups.push({ file: FUELS_FILE, on: fuel.header });
  draft.tables[FUELS_FILE] = [[fuel.header, "fuel_price", ...(blanks > 0 ? [header] : [])], ...rows];
  if (blanks > 0)
    draft.guesses.lookups = `Where ${header} is blank (${counted(blanks, "row")}), ${FUELS_FILE} gives the mean for the fuel.`;
  const per = `per ${nameOf(burn.pricedPer)}`;
  draft.gaps.push(
    `The table has no fuel prices. Fill them in, ${per}, in ${FUELS_FILE}, with 0 for a fuel that is free.`,
  );
  const lacking = rows.filter((row) => row[2] === "").map(([name]) => String(name));
  if (lacking.length > 0)
    draft.gaps.push(
      `No row gives ${header} for ${listed(lacking)}. Fill it in, in ${FUELS_FILE}; for a free fuel any number above 0 will do.`,
    );
  return {
    name: FUEL_COST.name,
    formula: `fuel_price${burn.ending(1 / burn.pricedPer.size)}`,
    values: numbers.map(() => null),
    inputs: { [burn.name]: header },
    why: `Fuel is taken as priced ${per} burnt, and ${burn.why}.`,
    burn,
  };
}
