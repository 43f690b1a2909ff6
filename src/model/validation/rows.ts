/** What the rows of every market must satisfy: known keys, values of the right kind, and distinct names. */
import { type Column, columnCalled, numberFor, numberIn, reservedProblem } from "../declarations/columns.js";
import type { Format } from "../declarations/format.js";
import { type Problems, quote } from "../errors/problems.js";
import { closest } from "../errors/suggest.js";
import type { RowBase } from "../market.js";
import { columnValue, namesOfRows, writtenName } from "../rows.js";
import { LIMITS } from "../size-limits.js";
import {
  checkFormula,
  checkList,
  checkName,
  checkNumber,
  checkOptionalText,
  isInRange,
  isName,
  isRecord,
  wrongType,
} from "./values.js";

type Holds = Column["holds"] | "extra" | "labels" | "computed";

/** The keys that a row may have, and what each holds. */
interface RowShape {
  readonly holds: ReadonlyMap<string, Holds>;
  readonly required: readonly string[];
  readonly reserved: readonly Column[];
  readonly columns: readonly Column[];
}

function shapeOf(columns: readonly Column[]): RowShape {
  const own = columns.filter(({ needsKey }) => !needsKey).map(({ name, holds }): [string, Holds] => [name, holds]);
  const required = columns.filter((column) => column.required).map(({ name }) => name);
  return {
    holds: new Map([...own, ["extra", "extra"], ["labels", "labels"], ["computed", "computed"]]),
    required,
    columns,
    reserved: columns.filter(({ needsKey }) => needsKey),
  };
}

/** True if every row is well formed, so that its meaning can be checked. Formulas and points are left to the game. */
export function checkRows(problems: Problems, firms: readonly RowBase[], { columns, rowName }: Format): boolean {
  if (!checkList(problems, firms, "rows", LIMITS.rows, { column: "firms" })) return false;
  const shape = shapeOf(columns);
  const before = problems.count;
  for (let row = 0; row < firms.length; row++) {
    const values: unknown = firms[row];
    if (isRecord(values)) checkRow(problems, values, row, shape);
    else wrongType(problems, values, "an object", { row });
  }
  if (problems.count > before) return false;
  checkDistinctNames(problems, firms, rowName.name);
  for (const column of columns.filter(({ ofFirm }) => ofFirm === "agrees")) checkAgreement(problems, firms, column);
  return true;
}

function checkRow(problems: Problems, values: Record<string, unknown>, row: number, shape: RowShape): void {
  for (const column in values) {
    const value = values[column];
    const holds = shape.holds.get(column);
    if (holds === undefined) addUnknownColumn(problems, row, column, shape);
    else if (value === undefined || holds === "formula" || holds === "points") continue;
    else if (holds === "extra") checkExtra(problems, value, row);
    else if (holds === "labels" || holds === "computed") checkTexts(problems, values, holds, row);
    else if (holds === "name") {
      if (!isName(value)) checkName(problems, value, { row, column });
    } else if (!isInRange(value, holds) && numberFor(value, columnCalled(column, shape.columns)!) === undefined)
      checkNumber(problems, value, holds, { row, column });
  }
  for (const column of shape.required) {
    if (values[column] === undefined) wrongType(problems, undefined, "one on every row", { row, column });
  }
}

function addUnknownColumn(problems: Problems, row: number, column: string, shape: RowShape): void {
  const reserved = shape.reserved.find(({ name }) => name === column);
  if (reserved) return problems.add({ row, column, ...reservedProblem(reserved) });
  const meant = closest(column, shape.holds.keys());
  const remedy = meant ? `Did you mean ${quote(meant)}?` : 'A further column goes in the row\'s "extra".';
  problems.add({ row, column, cause: "This game has no such column.", remedy });
}

function checkExtra(problems: Problems, extra: unknown, row: number): void {
  if (!isRecord(extra)) return void wrongType(problems, extra, "an object of numbers", { row, column: "extra" });
  for (const column in extra) {
    if (!isInRange(extra[column], "any")) checkNumber(problems, extra[column], "any", { row, column });
  }
}

function checkTexts(
  problems: Problems,
  values: Record<string, unknown>,
  key: "labels" | "computed",
  row: number,
): void {
  const texts = values[key];
  if (!isRecord(texts)) return void wrongType(problems, texts, "an object of texts", { row, column: key });
  const isKnown = (name: string): boolean => columnValue(values, name) !== undefined;
  for (const column in texts) {
    if (key === "computed") checkFormula(problems, texts[column], isKnown, { row, column });
    else checkOptionalText(problems, texts[column], { row, column });
  }
}

function checkAgreement(problems: Problems, rows: readonly RowBase[], column: Column): void {
  const firsts = new Map<string, number>();
  for (let row = 0; row < rows.length; row++) {
    const value = numberIn(rows[row], column);
    if (value === undefined) continue;
    const { firm } = rows[row];
    const first = firsts.get(firm);
    if (first === undefined) firsts.set(firm, value);
    else if (first !== value) {
      problems.add({
        row,
        column: column.name,
        cause: `${quote(firm)} has ${value} here and ${first} on an earlier row.`,
        remedy: `A firm has one ${column.name}: give it once, or the same on every row.`,
      });
    }
  }
}

/** Two firms may each have a "Unit 1", but one firm may not have two. Generated names never clash with each other. */
function checkDistinctNames(problems: Problems, rows: readonly RowBase[], column: string): void {
  const named = rows.map((row) => writtenName(row, column));
  if (named.every((name) => name === undefined)) return;
  const names = named.includes(undefined) ? namesOfRows(rows, column) : named;
  if (new Set(names).size === names.length) return;
  const seen = new Set<string>();
  rows.forEach(({ firm }, row) => {
    const name = String(names[row]);
    const key = `${firm}\0${name}`;
    if (seen.has(key)) {
      const cause = `${quote(firm)} already has a ${column} named ${quote(name)}.`;
      problems.add({ row, column, cause, remedy: `Remove the duplicate, or rename it, say to ${quote(`${name} 2`)}.` });
    }
    seen.add(key);
  });
}
