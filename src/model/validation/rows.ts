/** What the rows of both games must satisfy: known keys, values of the right kind, and distinct names. */
import { COLUMNS, type Column, ROW_NAME } from "../columns.js";
import { LIMITS } from "../limits.js";
import type { CostPoint, Market, Row } from "../market.js";
import { type Problems, quote } from "../problems.js";
import { rowNames } from "../rows.js";
import { closest } from "../suggest.js";
import { checkKeys, checkList, checkName, checkNumber, isInRange, isName, isRecord, wrongType } from "./values.js";

type Holds = Column["holds"] | "extra" | "curve";

interface Shape {
  readonly holds: ReadonlyMap<string, Holds>;
  readonly required: readonly string[];
}

const SHAPES = {
  cournot: shapeOf(COLUMNS.cournot, [["cost_curve", "curve"]]),
  bertrand: shapeOf(COLUMNS.bertrand, []),
};

function shapeOf(columns: readonly Column[], more: readonly [string, Holds][]): Shape {
  const own = columns.map(({ name, holds }): [string, Holds] => [name, holds]);
  const required = columns.filter((column) => column.required).map(({ name }) => name);
  return { holds: new Map([...own, ...more, ["extra", "extra"]]), required };
}

/** True if every row is well formed, so that its meaning can be checked. */
export function checkRows(problems: Problems, market: Market): boolean {
  const { firms, game } = market;
  if (!checkList(problems, firms, "rows", LIMITS.rows, { column: "firms" })) return false;
  const before = problems.count;
  for (let row = 0; row < firms.length; row++) {
    const values: unknown = firms[row];
    if (isRecord(values)) checkRow(problems, values as Record<string, unknown>, row, SHAPES[game]);
    else wrongType(problems, values, "an object", { row });
  }
  if (problems.count > before) return false;
  checkDistinctNames(problems, market);
  return true;
}

function checkRow(problems: Problems, values: Record<string, unknown>, row: number, shape: Shape): void {
  for (const column in values) {
    const value = values[column];
    const holds = shape.holds.get(column);
    if (holds === undefined) addUnknownColumn(problems, row, column, shape);
    else if (value === undefined || holds === "formula") continue;
    else if (holds === "extra") checkExtra(problems, value, row);
    else if (holds === "curve") checkCurvePoints(problems, value as CostPoint[], row);
    else if (holds === "name") {
      if (!isName(value)) checkName(problems, value, { row, column });
    } else if (!isInRange(value, holds)) checkNumber(problems, value, holds, { row, column });
  }
  for (const column of shape.required) {
    if (values[column] === undefined) wrongType(problems, undefined, "one on every row", { row, column });
  }
}

function addUnknownColumn(problems: Problems, row: number, column: string, shape: Shape): void {
  const meant = closest(column, shape.holds.keys());
  const remedy = meant ? `Did you mean ${quote(meant)}?` : 'A further column goes in the row\'s "extra".';
  problems.add({ row, column, cause: "This game has no such column.", remedy });
}

function checkExtra(problems: Problems, extra: unknown, row: number): void {
  if (!isRecord(extra)) return void wrongType(problems, extra, "an object of numbers", { row, column: "extra" });
  const values = extra as Record<string, unknown>;
  for (const column in values) {
    if (!isInRange(values[column], "any")) checkNumber(problems, values[column], "any", { row, column });
  }
}

function checkCurvePoints(problems: Problems, curve: readonly CostPoint[], row: number): void {
  if (!checkList(problems, curve, "points", LIMITS.rows, { row, column: "cost_curve" })) return;
  for (let k = 0; k < curve.length; k++) {
    const point = curve[k];
    if (isRecord(point) && isInRange(point.output, "nonnegative") && isInRange(point.cost, "any")) continue;
    const column = `cost_curve[${k}]`;
    if (!checkKeys(problems, point, ["output", "cost"], { row, column })) continue;
    checkNumber(problems, point.output, "nonnegative", { row, column: `${column}.output` });
    checkNumber(problems, point.cost, "any", { row, column: `${column}.cost` });
  }
}

/** Two firms may each have a "Unit 1", but one firm may not have two. Generated names never clash with each other. */
function checkDistinctNames(problems: Problems, market: Market): void {
  const column = ROW_NAME[market.game];
  const rows: readonly (Row & { plant?: string; product?: string })[] = market.firms;
  const named = rows.map((row) => row.plant ?? row.product);
  if (named.every((name) => name === undefined)) return;
  const names = named.includes(undefined) ? rowNames(market) : named;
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
