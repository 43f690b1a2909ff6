/** The terms of a marginal cost, and the one unit to which all are brought before they are added. */
import { type Contender, type SurveyedColumn, Unsettled } from "../../../../model/declarations/draft.js";
import { type Amount, sizeOf, type Unit } from "../../../../model/declarations/likeness.js";
import { quote } from "../../../../model/errors/problems.js";
import { type Burn, MWH } from "./burn.js";
import { knownUnitOf, nameOf, times, unitOf } from "./figures.js";

export interface Term {
  readonly name: string;
  readonly formula: string;
  /** For each row. Null where a figure is lacking. */
  readonly values: readonly (number | null)[];
  /** The column whose money it is in. */
  readonly priced?: SurveyedColumn;
  /** The entries of `columns` that the formula names. */
  readonly inputs: Readonly<Record<string, unknown>>;
  /** A cost that the table gives had to be put into another unit. */
  readonly isConverted?: boolean;
  /** The column of fuel use by which it was worked out. */
  readonly burn?: Burn;
  /** Some rows lack a figure for it, and all of those burn nothing. */
  readonly hasFreeRows?: boolean;
  /** What was decided. */
  readonly why: string;
}

/** In the table's own currency. */
export const PER_MEGAWATT_HOUR: Unit = { scale: 1, per: [MWH] };

/** Whether it measures a fuel's energy rather than a plant's output. */
export function isHeat({ measure, name, form }: Amount): boolean {
  return measure === "energy" && (form === "thermal" || (form === undefined && !name.endsWith("wh")));
}

/** Whether a cost is paid by the year or the MW, and not by what is produced. */
export function isStanding(column: SurveyedColumn): boolean {
  const per = unitOf(column)?.per ?? [];
  return !isByPowerAndHour(per) && per.some(({ measure }) => measure === "time" || measure === "power");
}

/** "Per MW per hour" is per MWh. */
function isByPowerAndHour(per: readonly Amount[]): boolean {
  return per.length === 2 && per[0].measure === "power" && per[1].measure === "time" && per[1].size === 1;
}

/** What takes a cost to the `basis`. With no basis, or no unit of its own, it stands as it is. */
function factorTo(basis: Unit | undefined, column: SurveyedColumn): number {
  const header = quote(column.header);
  const unit = knownUnitOf(column);
  const remedy = 'Give a "formula" that converts it, or leaves it out.';
  if (isStanding(column))
    throw new Unsettled(`${header} is paid by time or by capacity, and not for each unit of output. ${remedy}`);
  if (unit?.amount && unit.amount.measure !== "money") throw new Unsettled(`${header} is not in money. ${remedy}`);
  if (unit && unit.per.length === 0 && sizeOf(unit) > 1)
    throw new Unsettled(`${header} is a sum of money, and not a cost for each unit of output. ${remedy}`);
  if (!unit?.per.length || !basis) return 1;
  const [own] = unit.per;
  const [wanted] = basis.per;
  const fits = isByPowerAndHour(unit.per) ? wanted.measure === "energy" : own.measure === wanted.measure;
  // "Per unit" is of whatever is produced.
  if (!fits && own.name === "unit") return 1;
  if (!fits || isHeat(own) !== isHeat(wanted))
    throw new Unsettled(
      `${header} is per ${nameOf(own)}, which cannot be reconciled with output in ${nameOf(wanted)}. ${remedy}`,
    );
  return sizeOf(unit) / sizeOf(basis);
}

/** A cost for each unit of output, as the table gives it. A blank is nothing to pay. */
export function termOf(name: string, column: Contender, basis: Unit | undefined): Term {
  const factor = factorTo(basis, column);
  const isConverted = times(factor) !== "";
  const converted = basis && isConverted ? `, converted to a cost per ${nameOf(basis.per[0])}` : "";
  return {
    name,
    isConverted,
    formula: `${name}${times(factor)}`,
    values: column.numbers.map((value) => (value ?? 0) * factor),
    priced: column,
    inputs: { [name]: { header: column.header, blank: 0 } },
    why: `It counts ${quote(column.header)}${converted}.`,
  };
}
