/** The rules under a model's "columns": for columns that are computed, constant, or have a meaning for their blanks. */
import { parseFormula } from "../../formula/parse.js";
import { type Column, isNumeric, numberFor } from "../../model/declarations/columns.js";
import { problemsOf } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";
import { suggestion } from "../../model/errors/suggest.js";
import { formulaNames, formulaValue } from "../../model/formula-cache.js";
import { columnValue } from "../../model/rows.js";
import { NOT_A_BOUND } from "../../model/validation/values.js";
import { allOf, printable } from "../../words/phrases.js";
import { parseNumber } from "../cells/numbers.js";
import type { Line } from "../grid/grid.js";
import { findHeader, type Positions } from "../headers/match-columns.js";
import type { Table } from "../table/table.js";
import { constantsLikeHeaders } from "./numbered-headers.js";
import { isRule, type Recipe, type Rule } from "./recipe.js";
import { addTo, type RowValues } from "./row-values.js";

/** One source to try for a value. A column's steps are tried in turn, and the last must give one. */
type Step = { readonly position: number } | { readonly formula: string } | { readonly value: string | number };

const NAME_IN_FORMULA = /(?<![\p{L}\p{M}\p{N}_.])[\p{L}_][\p{L}\p{M}\p{N}_]*/gu;

export class ColumnRules {
  /** Of the further columns that rules read. */
  readonly positions: Positions = new Map();
  readonly #table: Table;
  readonly #columns: ReadonlyMap<string, Column>;
  readonly #own: Positions;
  readonly #entries: ReadonlyMap<string, string | null | Rule>;
  /** Each column comes after those that its formulas name. */
  readonly #steps = new Map<string, Step[]>();

  /** `own` are the positions of the table's own columns. Records any problem with the rules themselves. */
  constructor(table: Table, { columns: entries = {} }: Recipe, columns: readonly Column[], own: Positions) {
    this.#table = table;
    this.#columns = new Map(columns.map((column) => [column.name, column]));
    this.#own = own;
    this.#entries = new Map(Object.entries(entries));
    for (const name of this.#entries.keys()) this.#plan(name, []);
  }

  has(name: string): boolean {
    return this.#steps.has(name);
  }

  /** Whether another rule's formula names this column. */
  isNamed(name: string): boolean {
    return (
      this.positions.has(name) ||
      [...this.#steps.values()].flat().some((step) => "formula" in step && formulaNames(step.formula)?.includes(name))
    );
  }

  /** Of a column of names or formulas. */
  text(name: string, row: Line): string | undefined {
    const steps = this.#steps.get(name) ?? [];
    const step =
      steps.find((each) => !("position" in each) || !this.#table.isUnknown(row, each.position)) ??
      steps[steps.length - 1];
    if ("position" in step) return this.#table.text(row, step.position, this.#columns.get(name)?.required);
    return "value" in step ? printable(String(step.value)) : undefined;
  }

  /** Gives each record its ruled columns, the numbers that those were computed from, and the formulas. */
  fill(records: readonly RowValues[], { keepsUnlimited = false } = {}): void {
    for (const [name, steps] of this.#steps) {
      const column = this.#columns.get(name);
      this.#table.rows.forEach((row, index) => {
        const value =
          column && !isNumeric(column) ? this.text(name, row) : this.#number(name, steps, row, records[index]);
        if (value === undefined || (value === Infinity && !keepsUnlimited)) return;
        if (column) records[index][name] = value;
        else addTo(records[index], "extra", name, value);
      });
    }
  }

  #number(name: string, steps: readonly Step[], row: Line, record: RowValues): number | undefined {
    const table = this.#table;
    for (const step of steps) {
      const isLast = step === steps.at(-1);
      if ("value" in step) return Number(step.value);
      if ("position" in step) {
        if (isLast || !table.isUnknown(row, step.position))
          return table.number(row, step.position, this.#columns.get(name));
        continue;
      }
      const names = formulaNames(step.formula) ?? [];
      const needsInputs = isLast && !this.#columns.get(name)?.isSparse;
      const inputs = names.map((input) => this.#input(input, row, record, needsInputs));
      if (!needsInputs && inputs.includes(undefined)) continue;
      const value = formulaValue(
        step.formula,
        inputs.map((input) => input ?? Number.NaN),
      );
      // An input that is missing or no number has been reported already.
      if (!Number.isFinite(value) && inputs.every(Number.isFinite)) {
        if (!isLast) continue;
        const given = allOf(names.map((input, k) => `${input} is ${inputs[k]}`));
        const remedy = `Leave the row out with "where", or give ${name} a "blank" for such rows.`;
        table.report(
          { column: name, cause: `${step.formula} has no finite value${given && ` where ${given}`}.`, remedy },
          row,
        );
      }
      for (const [k, input] of names.entries()) if (this.positions.has(input)) addTo(record, "extra", input, inputs[k]);
      addTo(record, "computed", name, step.formula);
      return value;
    }
    return undefined;
  }

  /** The number that a formula gets for one of its names. */
  #input(name: string, row: Line, record: RowValues, required: boolean): number | undefined {
    const table = this.#table;
    const position = this.positions.get(name);
    if (position !== undefined)
      return required || !table.isUnknown(row, position) ? table.number(row, position, { required }) : undefined;
    const value = columnValue(record, name);
    const [first] = this.#steps.get(name) ?? [];
    if (value === undefined && required) {
      const at = first && "position" in first ? first.position : this.#own.get(name);
      table.report(
        {
          cause: `A formula needs a number for ${name}, and this row has none.`,
          remedy: `Give ${name} a "blank", or leave the row out with "where".`,
        },
        row,
        at,
      );
    }
    return value;
  }

  /** `path` holds the columns that are waiting for this one. */
  #plan(name: string, path: readonly string[]): void {
    const entry = this.#entries.get(name);
    if (!isRule(entry) || this.#steps.has(name)) return;
    if (path.includes(name))
      return this.#refuse(
        name,
        `It is computed from itself, by way of ${allOf(path.slice(path.indexOf(name) + 1))}.`,
        "Take it out of one formula.",
      );
    const steps: Step[] = [];
    for (let rule: Rule["blank"] = entry; rule !== undefined; rule = isRule(rule) ? rule.blank : undefined) {
      steps.push(this.#step(name, isRule(rule) ? rule : { value: rule }, [...path, name]) ?? { value: Number.NaN });
    }
    this.#steps.set(name, steps);
  }

  #step(name: string, { header, formula, value }: Rule, path: readonly string[]): Step | void {
    const column = this.#columns.get(name);
    const isText = column !== undefined && !isNumeric(column);
    if ([header, formula, value].filter((part) => part !== undefined).length > 1) {
      return this.#refuse(
        name,
        'It has more than one of "header", "formula" and "value".',
        'Keep one. Under "blank", another can fill the gaps.',
      );
    }
    if (formula !== undefined) {
      return isText
        ? this.#refuse(name, "This column holds text, so it cannot be computed.", 'Give it a "header" or a "value".')
        : this.#formula(name, formula, path);
    }
    if (value !== undefined) return isText ? { value } : this.#constant(name, value, column);
    const position = header === undefined && column ? this.#own.get(name) : findHeader(this.#table, header ?? name);
    if (position === undefined) return this.#refuseHeader(name, header ?? name);
    this.#table.use(position, name, !isText);
    return { position };
  }

  #constant(name: string, value: string | number, column: Column | undefined): Step | void {
    const number = typeof value === "number" ? value : (numberFor(value, column ?? {}) ?? parseNumber(value, "point"));
    if (number === undefined) {
      const remedy = 'Give a number, or for a formula { "formula": … }.';
      return this.#refuse(name, `${quote(String(value))} is not a number.`, remedy);
    }
    if (number === Infinity && column?.holds !== "ceiling")
      return this.#refuse(name, NOT_A_BOUND.cause, NOT_A_BOUND.remedy);
    return { value: number };
  }

  /** Finds what each name stands for, and rewrites it as the rows will call that. */
  #formula(name: string, formula: string, path: readonly string[]): Step | void {
    const problem = problemsOf(() => parseFormula(formula)).at(0) ?? constantsLikeHeaders(formula, this.#table.headers);
    if (problem) return this.#refuse(name, problem.cause, problem.remedy);
    const renamed = new Map(formulaNames(formula)?.map((input) => [input, this.#planInput(name, input, path)]));
    return { formula: formula.replace(NAME_IN_FORMULA, (word) => renamed.get(word) ?? word) };
  }

  /** Finds the column that the formula for `name` means by `input`, and returns what the rows will call it. */
  #planInput(name: string, input: string, path: readonly string[]): string {
    const entry = this.#entries.get(input);
    if (input !== name && (isRule(entry) || this.#own.has(input))) {
      this.#plan(input, path);
      return input;
    }
    const header = typeof entry === "string" ? entry : input;
    const position = findHeader(this.#table, header);
    if (position === undefined) this.#refuseHeader(name, header);
    const ownName = [...this.#own.keys()].find((each) => this.#own.get(each) === position && each !== name);
    if (ownName !== undefined) return this.#planInput(name, ownName, path);
    // In its own formula, as in `capacity * availability`, a column's name means what the table holds.
    const called = this.#columns.has(input) || input === name ? `${input}_in_table` : input;
    if (position !== undefined) this.#table.use(position, called, true);
    this.positions.set(called, position ?? 0);
    return called;
  }

  #refuseHeader(name: string, header: string): void {
    const choices = [...this.#table.headers.filter(Boolean), ...this.#entries.keys()].filter((each) => each !== header);
    this.#refuse(name, `${this.#table.file} has no column ${quote(header)}.`, suggestion(header, choices));
  }

  #refuse(name: string, cause: string, remedy: string): void {
    this.#table.problems.add({ column: `columns.${name}`, cause, remedy });
  }
}
