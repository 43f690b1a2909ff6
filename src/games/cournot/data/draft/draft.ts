/** A first model of a plant list. Real lists give the parts of a capacity and a cost more often than the things themselves. */
import {
  type Contender,
  type Draft,
  knownNumbers,
  type Placeholder,
  type Survey,
  saysAny,
  Unsettled,
} from "../../../../model/declarations/draft.js";
import { dimensionOf } from "../../../../model/declarations/likeness.js";
import { quote } from "../../../../model/errors/problems.js";
import { sum } from "../../../../numeric/vectors.js";
import { rounded } from "../../../../words/numbers.js";
import { PLANT_COLUMNS } from "../columns.js";
import { chooseRating, draftCapacity, inMegawatts } from "./capacity.js";
import { unitOf } from "./figures.js";
import { draftMarginalCost } from "./marginal-cost.js";
import { CURVATURE, RATING, WHOLE_COST } from "./sought.js";
import { draftStandingCost, unitOfTakings } from "./standing-costs.js";
import { questionStores } from "./stores.js";
import { nameUnknownFigures } from "./unknown-figures.js";

/** Placeholder demand passes through this part of all capacity, at this multiple of the mean cost. */
const PLACEHOLDER = { load: 0.6, markup: 1.5, price: 50, quantity: 100, elasticity: 0.5, digits: 2 };

/** A unit such as $/MW²h, which belongs to the square of output. */
const PER_SQUARE = /[kMG]Wh?\)?\s?(\^\s?2|²|2)/;

export function draftCournot(survey: Survey, draft: Draft, demandPrice?: number): Placeholder {
  const rating = draft.settle(RATING.name, () => chooseRating(survey, draft));
  const curvature = draft.settle(CURVATURE.name, () => chooseCurvature(survey));
  const hasFormulas = survey.contenders(ownColumn("cost_formula")).some(({ rank }) => rank === 0);
  const cost = hasFormulas
    ? undefined
    : draft.settle(WHOLE_COST.name, () => draftMarginalCost(rating, survey, draft, demandPrice));
  const factor = rating && cost?.isPerMegawattHour ? inMegawatts(rating) : 1;
  if (rating) draft.settle(RATING.name, () => draftCapacity(rating, factor, survey, draft));
  const isConverted = factor !== 1 || cost?.isConverted === true;
  if (curvature) draft.settle(CURVATURE.name, () => draftCurvature(curvature, isConverted, draft));
  const takings = rating && cost?.basis && unitOfTakings(rating, factor, cost.basis);
  for (const name of ["fixed_cost", "sunk_cost"])
    draftStandingCost(name, namedAs(name, survey), takings, survey, draft);
  questionStores(cost?.values, survey, draft);
  for (const name of ["min_output", "min_if_running"])
    draft.settle(name, () => checkFloor(name, rating, factor, survey));
  nameUnknownFigures(survey, draft);
  const capacities = rating ? knownNumbers(rating).filter(Number.isFinite) : [];
  return placeholderDemand(cost?.values.filter((value) => value !== null) ?? [], factor * sum(capacities));
}

function ownColumn(name: string): (typeof PLANT_COLUMNS)[number] {
  return PLANT_COLUMNS.find((column) => column.name === name)!;
}

/** The header that has a column's name, in whatever unit, unless the analyst has vouched for it. */
function namedAs(name: string, survey: Survey): Contender | undefined {
  return survey.contenders(ownColumn(name)).find((column) => !column.isGiven && knownNumbers(column).length > 0);
}

function chooseCurvature(survey: Survey): Contender | undefined {
  const column = survey.choose(CURVATURE);
  const unnamed = survey.columns.find(({ header }) => PER_SQUARE.test(header));
  if (column || !unnamed) return column;
  survey.take(unnamed);
  return { ...unnamed, rank: 1, otherWords: [], plausible: 1 };
}

/** Ours is k in the cost m q + k q², as in PyPSA and MATPOWER. The slope of marginal cost is twice that. */
function draftCurvature(column: Contender, isConverted: boolean, draft: Draft): void {
  const { name } = CURVATURE;
  const header = quote(column.header);
  const isSlope = saysAny(column, "slope") && !column.isGiven;
  const isPlain = column.otherWords.length === 0 && (!isSlope || saysAny(column, "marginal mc"));
  if (!isPlain)
    throw new Unsettled(
      `${header} may be k in the cost m q + k q², or the slope of marginal cost, which is 2 k, or neither. Name it, halve it in a "formula", or give null.`,
    );
  if (isConverted)
    throw new Unsettled(
      `Other columns were converted, and ${header} must follow. Give a "formula" for it in MW and MWh.`,
    );
  if (isSlope) {
    Object.assign(draft.columns, {
      [name]: { formula: "cost_slope / 2" },
      cost_slope: { header: column.header, blank: 0 },
    });
    draft.explain(name, "It is the slope of marginal cost, so half of it is k in the cost m q + k q².");
    return;
  }
  draft.columns[name] = { header: column.header, blank: 0 };
  if (column.rank > 0)
    draft.explain(name, "It is taken as k in the cost m q + k q², so marginal cost rises by twice it.");
}

/** A least output must be in the unit of capacity. */
function checkFloor(name: string, rating: Contender | undefined, factor: number, survey: Survey): void {
  const column = namedAs(name, survey);
  if (!column) return;
  const unit = unitOf(column);
  const size = rating ? inMegawatts(rating) : 1;
  const fits = unit ? dimensionOf(unit) !== "percent" && inMegawatts(column) === size / factor : factor === 1;
  if (!fits) throw new Unsettled(`${quote(column.header)} is not in the unit of capacity. Give a "formula", or null.`);
}

function placeholderDemand(costs: readonly number[], capacity: number): Placeholder {
  const { load, markup, elasticity, digits } = PLACEHOLDER;
  const price = rounded(Math.max(0, (markup * sum(costs)) / costs.length) || PLACEHOLDER.price, digits);
  const quantity = rounded(Math.max(0, load * capacity) || PLACEHOLDER.quantity, digits);
  const guess =
    "A placeholder, since the table says nothing of demand. Give a price and quantity that were seen, and the elasticity there.";
  return { keys: { demand: { price, quantity, elasticity } }, guess };
}
