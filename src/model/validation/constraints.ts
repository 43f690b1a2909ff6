/** What shared constraints and the tax must satisfy. Both may weight the rows by a column. */
import { greatest } from "../../numeric/vectors.js";
import { type Column, isNumeric } from "../declarations/columns.js";
import { type Problems, quote } from "../errors/problems.js";
import { suggestion } from "../errors/suggest.js";
import type { Constraint, RowBase, Tax } from "../market.js";
import { columnValue, constraintName, ownersOf, taxShares } from "../rows.js";
import { LIMITS } from "../size-limits.js";
import { checkFormula, checkKeys, checkList, checkName, checkNumber, crossedBounds, isVariableUpTo } from "./values.js";

const BARE_KEYS = ["name", "formula", "min", "max"];
const MARKET_KEYS = [...BARE_KEYS, "weights"];

/** A market's rows, and the columns that they may have. */
interface Rows {
  readonly firms: readonly RowBase[];
  readonly columns: readonly Column[];
}

/** `size` is the number of variables. Only a market has columns to weight them by. */
export function checkConstraints(
  problems: Problems,
  constraints: readonly Constraint[] | undefined,
  size: number,
  market?: Rows,
): void {
  if (constraints === undefined || (Array.isArray(constraints) && constraints.length === 0)) return;
  if (!checkList(problems, constraints, "constraints", LIMITS.constraints, { column: "constraints" })) return;
  const names = new Set<string>();
  for (const [index, constraint] of constraints.entries()) {
    const key = `constraints[${index}]`;
    if (!checkKeys(problems, constraint, market ? MARKET_KEYS : BARE_KEYS, { column: key })) continue;
    const name = constraintName(constraint, index);
    if (checkName(problems, name, { column: `${key}.name` }) && names.has(name)) {
      problems.add({
        column: `${key}.name`,
        cause: `Two constraints are named ${quote(name)}.`,
        remedy: "Rename one.",
      });
    }
    names.add(name);
    checkLevels(problems, constraint, key);
    const { formula, weights } = constraint;
    if (formula !== undefined && weights !== undefined) {
      problems.add({ column: key, cause: 'It has both "weights" and a "formula".', remedy: "Keep one of them." });
    } else if (formula !== undefined)
      checkFormula(problems, formula, isVariableUpTo(size), { column: `${key}.formula` });
    else if (market) checkWeights(problems, market, weights, `${key}.weights`);
  }
}

export function checkTax(problems: Problems, tax: Tax | undefined, market: Rows): void {
  if (tax === undefined || !checkKeys(problems, tax, ["rate", "share", "weights"], { column: "tax" })) return;
  const before = problems.count;
  if (tax.rate !== undefined || tax.share === undefined) checkNumber(problems, tax.rate, "any", { column: "tax.rate" });
  if (tax.share !== undefined) checkNumber(problems, tax.share, "any", { column: "tax.share" });
  checkWeights(problems, market, tax.weights, "tax.weights");
  if (problems.count > before) return;
  const shares = taxShares({ firms: market.firms, tax });
  if (!shares) return;
  if (greatest(shares) >= 1)
    problems.add({
      column: "tax.share",
      cause: "The tax would take the whole price.",
      remedy: "Give a fraction below 1, such as 0.2.",
    });
  for (const { name, rows } of ownersOf(market.firms)) {
    const row = rows.find((each) => shares[each] !== shares[rows[0]]);
    if (row !== undefined)
      problems.add({
        row,
        column: tax.weights,
        cause: `The rows of ${quote(name)} differ in their weights for tax.share.`,
        remedy: "A share may differ between firms, but not within one.",
      });
  }
}

function checkLevels(problems: Problems, { min, max }: Constraint, key: string): void {
  if (min === undefined && max === undefined) {
    problems.add({ column: key, cause: "The constraint bounds nothing.", remedy: 'Give it a "min", a "max" or both.' });
  }
  const hasMin = min !== undefined && checkNumber(problems, min, "any", { column: `${key}.min` });
  const hasMax = max !== undefined && max !== Infinity && checkNumber(problems, max, "any", { column: `${key}.max` });
  if (hasMin && hasMax && min > max) problems.add({ ...crossedBounds("min", min, "max", max), column: key });
}

function checkWeights(problems: Problems, market: Rows, weights: string | undefined, key: string): void {
  if (weights === undefined || !checkName(problems, weights, { column: key })) return;
  const { firms, columns } = market;
  if (!firms.some((row) => columnValue(row, weights) !== undefined)) {
    const cause = `No row has a number in a column ${quote(weights)}.`;
    problems.add({ column: key, cause, remedy: suggestion(weights, filledColumns(market)) });
  } else if (columns.some(({ name, holds }) => name === weights && holds === "ceiling")) {
    const row = firms.findIndex((each) => !Number.isFinite(columnValue(each, weights)));
    if (row >= 0)
      problems.add({ row, column: weights, cause: "A weight cannot be unlimited.", remedy: "Give a number." });
  }
}

function filledColumns({ firms, columns }: Rows): string[] {
  const own = columns.filter(isNumeric).map(({ name }) => name);
  const further = new Set(firms.flatMap((row) => Object.keys(row.extra ?? {})));
  return [...further, ...own.filter((name) => firms.some((row) => name in row))];
}
