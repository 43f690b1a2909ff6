/** A plant's marginal cost: the list's own if it has one, and otherwise the sum of its parts, with none counted twice. */
import {
  type Contender,
  type Draft,
  isSound,
  knownNumbers,
  type Sought,
  type Survey,
  type SurveyedColumn,
  saysAny,
  Unsettled,
} from "../../../../model/declarations/draft.js";
import { hasMeasure, type Unit } from "../../../../model/declarations/likeness.js";
import { quote, quoteSome } from "../../../../model/errors/problems.js";
import { greatest, sum } from "../../../../numeric/vectors.js";
import { hasBurn } from "./burn.js";
import { inMegawatts } from "./capacity.js";
import { isAbout, nameOf, requireOneCurrency, unitOf } from "./figures.js";
import { carbonTerm, fuelTerm, lookUpByFuel, lookUpPrices } from "./fuel.js";
import {
  ANY_COST,
  CARBON_COST,
  FUEL,
  FUEL_COST,
  FUEL_PRICE,
  FURTHER_COSTS,
  GENERAL_COST,
  HEAT_RATE,
  UPKEEP,
  WHOLE_COST,
} from "./sought.js";
import { isStanding, PER_MEGAWATT_HOUR, type Term, termOf } from "./terms.js";

const NAME = WHOLE_COST.name;
/** What a formula calls the list's own marginal cost. */
const LISTED = "listed_cost";
const PARTS = [FUEL_COST, FUEL_PRICE, UPKEEP, CARBON_COST, ...FURTHER_COSTS];
/** Without one of these, the parts are not the whole. */
const MAIN_COSTS = [FUEL_COST.name, "mining_cost", "material_cost", "processing_cost"];
const WITHOUT = "excl excluding ex without before";
const CARBON = "carbon co co2 ets";

export interface DraftedCost {
  /** For each row. Null where it is not known yet. */
  readonly values: readonly (number | null)[];
  /** The unit of the costs, and so of the price, where the list tells. */
  readonly basis?: Unit;
  readonly isPerMegawattHour: boolean;
  /** Whether a cost that the list gives was put into another unit. */
  readonly isConverted: boolean;
}

/** `undefined` if the list has no costs. */
export function draftMarginalCost(
  rating: Contender | undefined,
  survey: Survey,
  draft: Draft,
  demandPrice?: number,
): DraftedCost | undefined {
  const hasParts = PARTS.some((sought) => survey.contenders(sought).some(isSound));
  const wholes = survey.contenders(WHOLE_COST).filter((each) => !isOfCarbonAlone(each));
  // A column that is mostly blank gives way to parts from which every row's cost can be worked out.
  const isUsable = wholes.some((each) => isSound(each) && (each.plausible > 1 / 2 || !hasParts));
  const whole = isUsable ? survey.choose(WHOLE_COST, wholes) : undefined;
  const basis = basisOf(rating, whole ? [whole] : pricedColumns(survey), !whole && hasBurn(survey));
  const terms = whole ? besideWhole(whole, basis, survey, draft) : fromParts(basis, survey, draft);
  if (terms.length === 0) return undefined;

  const priced = terms.flatMap((term) => term.priced ?? []);
  requireOneCurrency(priced);
  if (!whole?.isGiven) requireUnitsInHeaders(priced, survey);
  const isConverted = terms.some((term) => term.isConverted);
  const unitless = priced.filter((column) => !unitOf(column)?.per.length);
  if (isConverted && unitless.length > 0)
    throw new Unsettled(
      `${quote(unitless[0].header)} has no unit, and the other costs had to be converted. Give a "formula".`,
    );
  if (demandPrice !== undefined && !whole?.isGiven) requireDemandInBasis(terms, demandPrice);
  write(terms, draft);
  if (rating && basis) noteOtherMeasure(rating, basis, draft);
  const inCents = priced.find((column) => basis && unitOf(column) === basis && (basis.amount?.size ?? 1) < 1);
  if (inCents) draft.explain(NAME, `Prices stay in the unit of ${quote(inCents.header)}. Give demand in the same.`);
  const [{ values, burn }] = terms;
  // An efficiency is the same in any unit, so beside it only a price can say that costs are per MWh.
  const isUnitKnown = priced.length === 0 || unitless.length < priced.length || burn?.name === HEAT_RATE.name;
  return {
    values: values.map((value, row) => (value === null ? null : totalOn(row, terms))),
    basis: isUnitKnown ? basis : undefined,
    isPerMegawattHour: isUnitKnown && basis?.per[0].name === "mwh",
    isConverted,
  };
}

/** Costs that were all converted cannot meet a demand that was given in the list's own unit. Its size shows which it is in. */
function requireDemandInBasis(terms: readonly Term[], price: number): void {
  if (!terms.every(({ isConverted, burn }) => isConverted && !burn)) return;
  const dearestListed = sum(terms.map(({ priced }) => greatest(priced ? knownNumbers(priced) : [])));
  const dearestConverted = sum(terms.map(({ values }) => greatest(values.map(Number))));
  const distanceTo = (cost: number): number => Math.abs(Math.log(price / cost));
  if (distanceTo(dearestListed) < distanceTo(dearestConverted))
    throw new Unsettled(
      `Demand's price of ${price} seems to be in the unit of ${quoteSome(headersOf(terms))}, which would be converted to suit the other figures. To keep that unit, name the column, or add up the costs in a "formula". Or draft again with demand's price converted.`,
    );
}

function isOfCarbonAlone(column: Contender): boolean {
  return saysAny(column, CARBON) && !saysAny(column, `${WITHOUT} with incl including inc`);
}

function totalOn(row: number, terms: readonly Term[]): number {
  return sum(terms.map(({ values }) => values[row] ?? 0));
}

function headersOf(terms: readonly Term[]): string[] {
  return terms.flatMap(({ priced }) => priced?.header ?? []);
}

/** Such a market can be solved, as gas is sold by the tonne and priced by its heat. But its profits are in no unit. */
function noteOtherMeasure(rating: Contender, { per: [per] }: Unit, draft: Draft): void {
  const measure = unitOf(rating)?.amount?.measure;
  if ((measure === "mass" || measure === "volume") && per.measure !== measure && per.measure !== "count")
    draft.gaps.push(
      `Costs are per ${nameOf(per)}, and ${quote(rating.header)} measures ${measure}. Convert one in a "formula".`,
    );
}

function pricedColumns(survey: Survey): Contender[] {
  return [GENERAL_COST, ...PARTS].flatMap((sought) => survey.contenders(sought)).filter(isByOutput);
}

/** The unit of the marginal cost. Power is priced by the MWh, unless the list is in kW and kWh throughout. */
function basisOf(rating: Contender | undefined, costs: readonly Contender[], burnsFuel: boolean): Unit | undefined {
  const units = costs.flatMap((cost) => unitOf(cost) ?? []).filter(({ per }) => per.length > 0);
  if (rating?.isGiven && costs[0]?.isGiven) return undefined;
  const isPower = rating !== undefined && hasMeasure(rating.says, "power");
  const isOfGoods = rating !== undefined && ["mass", "volume"].some((measure) => hasMeasure(rating.says, measure));
  if (burnsFuel && !isOfGoods) return PER_MEGAWATT_HOUR;
  if (!isPower) return units.find(({ per }) => !isOfGoods || per[0].measure !== "energy") ?? units.at(0);
  const suitsRating =
    units.length > 0 && units.every(({ per }) => per[0].measure === "energy" && per[0].size === inMegawatts(rating));
  return suitsRating && inMegawatts(rating) !== 1 ? units[0] : PER_MEGAWATT_HOUR;
}

/** A marginal cost holds every other, but for those that its header leaves out. */
function besideWhole(whole: Contender, basis: Unit | undefined, survey: Survey, draft: Draft): Term[] {
  const terms = [asWhole(whole, basis, draft)];
  if (saysAny(whole, WITHOUT) && !whole.isGiven) {
    const carbon = saysAny(whole, CARBON) ? carbonCost(undefined, basis, survey) : undefined;
    if (carbon) terms.push(carbon);
    else draft.gaps.push(`${quote(whole.header)} leaves out a cost. Add it in a "formula", if it bears on output.`);
  }
  const held = [...pricedColumns(survey), ...survey.contenders(ANY_COST).filter(isByOutput)];
  if (held.length === 0 || whole.isGiven) return terms;
  const headers = quoteSome([...new Set(held.map(({ header }) => header))]);
  const isCosted = [FUEL_COST, FUEL_PRICE].some((sought) => survey.contenders(sought).some(isSound));
  const isBeyond = (part: Contender): boolean =>
    part.numbers.filter((value, row) => (value ?? 0) > (whole.numbers[row] ?? Infinity)).length >
    part.numbers.length / 2;
  const added = [UPKEEP, CARBON_COST, ...FURTHER_COSTS]
    .flatMap((sought) => survey.contenders(sought))
    .filter(isByOutput);
  const beside = added.find(
    (each) => saysAny(each, "additional extra adder") || (!saysAny(each, "price tax") && isBeyond(each)),
  );
  if (beside && !isCosted && !saysAny(whole, "total"))
    throw new Unsettled(
      `${quote(beside.header)} seems to be paid beside ${quote(whole.header)}. Add them in a "formula", or name the whole.`,
    );
  draft.explain(NAME, `${quote(whole.header)} is taken to hold ${headers} already.`);
  return terms;
}

function isByOutput(column: Contender): boolean {
  return isSound(column) && !isStanding(column);
}

/** A row with no cost at all cannot be modelled, so here a blank is not 0. */
function asWhole(column: Contender, basis: Unit | undefined, draft: Draft): Term {
  const term = termOf(LISTED, column, basis);
  draft.leaveOutBlanks(column);
  if (column.rank > 0 && !(`columns.${NAME}` in draft.guesses))
    draft.explain(NAME, `${quote(column.header)} looks like it.`);
  const values = term.values.map((value, row) => (column.numbers[row] === null ? null : value));
  return { ...term, values, inputs: { [LISTED]: column.header } };
}

function fromParts(basis: Unit | undefined, survey: Survey, draft: Draft): Term[] {
  const fuel = fuelTerm(survey, basis);
  const upkeep = variablePart(UPKEEP, basis, survey, draft);
  const further = [
    carbonCost(fuel, basis, survey),
    ...FURTHER_COSTS.map((sought) => variablePart(sought, basis, survey, draft)),
  ];
  const parts = [fuel, upkeep, ...further].filter((term) => term !== undefined);
  const general = chooseGeneral(survey);
  delete draft.guesses[`columns.${GENERAL_COST.name}`];
  refuseStrayCosts([...headersOf(parts), ...(general ? [general.header] : [])], survey);
  if (!general)
    return parts.some(({ name }) => MAIN_COSTS.includes(name)) ? parts : withFuelToFillIn(parts, survey, draft);
  const beside = [...parts, termOf(GENERAL_COST.name, general, basis)];
  // Where plants burn fuel, an "operating cost" is what they pay besides.
  if (!fuel && hasBurn(survey) && saysAny(general, "operating opex running"))
    return withFuelToFillIn(beside, survey, draft);
  if (parts.length === 0) return [asWhole(general, basis, draft)];
  if (holdsAll(general, parts, basis)) {
    draft.explain(NAME, `${quote(general.header)} is taken to hold ${quoteSome(headersOf(parts))} already.`);
    return [asWhole(general, basis, draft)];
  }
  if (upkeep) throw inDoubt(general, parts);
  return fuel ? beside : [asWhole(general, basis, draft), ...parts];
}

/** A bare "cost" with further words is some other cost. */
function chooseGeneral(survey: Survey): Contender | undefined {
  const vaguest = GENERAL_COST.looksLike?.phrases.length;
  const plain = survey.contenders(GENERAL_COST).filter((each) => each.rank !== vaguest || each.otherWords.length === 0);
  const byOutput = plain.filter(isByOutput);
  const general = survey.choose(
    GENERAL_COST,
    byOutput.length > 0 ? byOutput : plain.filter((each) => saysAny(each, "variable var unit")),
  );
  if (general && saysAny(general, "total") && !saysAny(general, "unit") && !unitOf(general)?.per.length)
    throw new Unsettled(
      `${quote(general.header)} may be for each unit of output, or for all of it. Name it, or give a "formula".`,
    );
  if (general && saysAny(general, "average avg") && !saysAny(general, "variable var"))
    throw new Unsettled(`${quote(general.header)} may hold fixed costs. Name it if it does not, or give a "formula".`);
  return general;
}

/** Whether a cost such as "Variable cost" has the parts within it, or is one beside them. Throws if nothing tells. */
function holdsAll(general: Contender, parts: readonly Term[], basis: Unit | undefined): boolean {
  const rows = termOf(GENERAL_COST.name, general, basis).values.flatMap((value, row) =>
    value === null || general.numbers[row] === null ? [] : { row, value, added: totalOn(row, parts) },
  );
  const differing = rows.filter(({ value, added }) => !isAbout(value, added));
  if (saysAny(general, "total") || differing.length === 0) return true;
  const smaller = differing.filter(({ value, added }) => value < added).length;
  // One that is less than their sum may still hold some of them, as a cost at the gate holds all but freight.
  const isBelowAPart = ({ row, value }: (typeof rows)[number]): boolean =>
    parts.some(({ values }) => value < (values[row] ?? 0));
  if (differing.filter(isBelowAPart).length > differing.length / 2) return false;
  const areAmong = (names: string): boolean => parts.every(({ name }) => names.split(" ").includes(name));
  if (areAmong("additional_cost") || (saysAny(general, WITHOUT) && areAmong(CARBON_COST.name))) return false;
  const isOfMaking = saysAny(general, "production generation");
  if (isOfMaking && areAmong("additional_cost transport_cost royalty")) return false;
  const isOfAllInputs = isOfMaking || (saysAny(general, "variable unit") && !saysAny(general, "operating opex"));
  if (smaller === 0 && areAmong(isOfAllInputs ? "fuel_cost vom" : "vom")) return true;
  throw inDoubt(general, parts);
}

function inDoubt(general: Contender, parts: readonly Term[]): Unsettled {
  const others = quoteSome(headersOf(parts));
  return new Unsettled(
    `${quote(general.header)} may hold ${others}, or be paid beside them. Name it if it holds them all, or add the rest in a "formula".`,
  );
}

/** One that is paid by the year is left out, unless its header says that it is variable, which cannot both be true. */
function variablePart(sought: Sought, basis: Unit | undefined, survey: Survey, draft: Draft): Term | undefined {
  const sound = survey.contenders(sought).filter(isSound);
  const isVariable = (each: Contender): boolean =>
    saysAny(each, "variable var") || /(^|[^a-z])v(ar|o)|non.?fuel/i.test(each.header);
  const byOutput = sound.filter((each) => !isStanding(each));
  const stated = byOutput.filter((each) => isVariable(each) || unitOf(each)?.per.length);
  const column = survey.choose(
    sought,
    [stated, byOutput, sound.filter(isVariable)].find((each) => each.length > 0) ?? [],
  );
  if (!column) {
    for (const { header } of sound)
      draft.gaps.push(`${quote(header)} is not paid for each unit of output, so it is no part of the marginal cost.`);
    return undefined;
  }
  if (sought === UPKEEP && stated.length === 0 && byOutput.length > 0)
    throw new Unsettled(
      `${quote(column.header)} does not say whether it is fixed or variable. Give a "formula", with it or without.`,
    );
  return termOf(sought.name, column, basis);
}

function carbonCost(fuel: Term | undefined, basis: Unit | undefined, survey: Survey): Term | undefined {
  const sound = survey.contenders(CARBON_COST).filter(isSound);
  const isByEmissions = (each: Contender): boolean => {
    const per = unitOf(each)?.per.at(0);
    if (per?.measure === "mass" && basis?.per[0].measure !== "mass") return true;
    return per?.measure !== "energy" && !saysAny(each, "cost");
  };
  const byOutput = sound.filter((each) => !isByEmissions(each));
  const column = survey.choose(CARBON_COST, byOutput.length > 0 ? byOutput : sound);
  if (!column) return undefined;
  return byOutput.length > 0 ? termOf(CARBON_COST.name, column, basis) : carbonTerm(column, fuel?.burn, survey);
}

/** A cost that no rule has placed would be lost in silence. A rival for the cost of fuel or carbon is the same cost again. */
function refuseStrayCosts(placed: readonly string[], survey: Survey): void {
  const rivals = [FUEL_COST, FUEL_PRICE, UPKEEP, CARBON_COST].flatMap((sought) => survey.contenders(sought));
  const isRival = ({ header }: Contender): boolean => rivals.some((rival) => rival.header === header && isSound(rival));
  const strays = survey
    .contenders(ANY_COST)
    .filter((each) => isByOutput(each) && !isRival(each) && each.numbers.some(Boolean));
  if (strays.length === 0) return;
  const beside = placed.length > 0 ? `, beside ${quoteSome(placed, placed.length)}` : "";
  throw new Unsettled(
    `Nothing says whether it holds ${quoteSome(strays.map(({ header }) => header))}${beside}. Add up its parts in a "formula", or name a column that is the whole.`,
  );
}

function withFuelToFillIn(parts: readonly Term[], survey: Survey, draft: Draft): Term[] {
  const fuel = survey.choose(FUEL, survey.contenders(FUEL).filter(isSound));
  delete draft.guesses[`columns.${FUEL.name}`];
  if (!fuel) {
    const found = headersOf(parts);
    if (found.length > 0)
      throw new Unsettled(
        `The table has only part of a cost, in ${quoteSome(found)}. Name it if that is all, or give a "formula".`,
      );
    const [refused] = survey.contenders(WHOLE_COST).filter((each) => !isSound(each));
    if (refused)
      throw new Unsettled(
        `${quote(refused.header)} is not taken for it, since ${refused.objection}. Name a column, or give a "formula".`,
      );
    draft.gaps.push('No column looks like a marginal cost. Name one in "columns", or give a "formula" there.');
    return [];
  }
  const burnt = lookUpPrices(fuel, survey, draft);
  if (burnt) return [burnt, ...parts];
  const name = parts.length > 0 ? FUEL_COST.name : NAME;
  lookUpByFuel(fuel, name, draft);
  const term = {
    name,
    formula: name,
    values: fuel.texts.map(() => null),
    inputs: {},
    why: "Fuel is costed for each unit of output.",
  };
  return parts.length > 0 ? [term, ...parts] : [];
}

/** A column of units, as in a list that prices gas by the MMBtu and coal by the tonne, overrules any guess from a header. */
function requireUnitsInHeaders(priced: readonly SurveyedColumn[], survey: Survey): void {
  for (const { header, texts } of survey.columns.filter(({ holdsUnits }) => holdsUnits)) {
    const units = [...new Set(texts.filter((text) => text !== null))];
    const isOfFuel = /fuel|price/i.test(header) && priced.some((each) => !unitOf(each)?.per.length);
    if (units.length > 1 || isOfFuel)
      throw new Unsettled(
        `${quote(header)} gives units row by row: ${quoteSome(units)}. Give a "formula", with a look-up of factors if they differ.`,
      );
  }
}

function write(terms: readonly Term[], draft: Draft): void {
  const [first, ...rest] = terms;
  if (rest.length === 0 && first.priced && first.formula === LISTED) {
    draft.columns[NAME] = first.priced.header;
    return;
  }
  const added = (some: readonly Term[]): string => some.map(({ formula }) => formula).join(" + ");
  const unburnt = rest.filter(({ burn }) => !burn);
  const blank = unburnt.length > 0 ? { formula: added(unburnt) } : 0;
  draft.columns[NAME] = { formula: added(terms), ...(first.hasFreeRows && { blank }) };
  for (const { inputs, why } of terms) {
    Object.assign(draft.columns, inputs);
    draft.explain(NAME, why);
  }
  if (first.hasFreeRows) draft.explain(NAME, "The rows that lack a figure for fuel pay nothing for it.");
}
