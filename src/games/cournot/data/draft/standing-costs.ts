/** Fixed and sunk costs. The model's are sums for one period, in the money that a price times a quantity comes to. */
import { type Contender, type Draft, type Survey } from "../../../../model/declarations/draft.js";
import { sizeOf, type Unit } from "../../../../model/declarations/likeness.js";
import { quote } from "../../../../model/errors/problems.js";
import { times, unitOf } from "./figures.js";

/** What one unit of quantity brings in at a price of one: a million a year, for Mt/yr sold by the tonne. */
export interface Takings {
  readonly money: number;
  /** The length of the period, where the rating tells. */
  readonly hours?: number;
}

/** `factor` is what the rating is multiplied by. `undefined` unless its unit and that of the price plainly go together. */
export function unitOfTakings(rating: Contender, factor: number, price: Unit): Takings | undefined {
  const unit = unitOf(rating);
  if (!unit?.amount) return undefined;
  const { measure, size, name } = unit.amount;
  const [per] = price.per;
  const isPower = measure === "power";
  // "MT" is a metric tonne as often as a million of them.
  const isInDoubt = per.name === "mt" || (name === "mt" && !rating.header.includes("Mt"));
  if (isInDoubt || per.measure !== (isPower ? "energy" : measure)) return undefined;
  return {
    money: ((unit.scale * size) / factor) * sizeOf(price),
    hours: isPower ? 1 : unit.per.find((each) => each.measure === "time")?.size,
  };
}

/** One for another period, or for each kW, is left out: nothing says what part of it a plant saves by standing idle. */
export function draftStandingCost(
  name: string,
  column: Contender | undefined,
  takings: Takings | undefined,
  survey: Survey,
  draft: Draft,
): void {
  const unit = column && unitOf(column);
  if (!column || !unit) return;
  const header = quote(column.header);
  const money = unit.scale * (unit.amount?.size ?? 1);
  const isForPeriod = unit.per.every(({ measure, size }) => measure === "time" && size === (takings?.hours ?? 1));
  // Beside output by the hour, a sum in thousands or millions that names no period is likely a year's.
  const mayBeYearly = money > 1 && unit.per.length === 0 && (takings?.hours ?? 1) === 1;
  if (!isForPeriod || mayBeYearly || (!takings && money !== 1)) {
    draft.columns[name] = null;
    draft.gaps.push(
      `${header} is not a sum for one period, so it is left out. A "formula" for ${name} could convert it.`,
    );
    return;
  }
  const ending = times(money / (takings?.money ?? 1));
  if (ending === "") return;
  const listed = `listed_${name}`;
  survey.take(column);
  draft.columns[name] = { formula: `${listed}${ending}` };
  draft.columns[listed] = { header: column.header, blank: 0 };
  draft.explain(name, `${header} is converted to the unit of a price times a quantity.`);
}
