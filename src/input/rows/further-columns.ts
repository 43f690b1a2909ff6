/** The columns that weights and cost formulas name. No other further column is read, so it may hold anything. */
import { setValueAt } from "../../model/declarations/by-name.js";
import type { Column } from "../../model/declarations/columns.js";
import { formulaNames } from "../../model/formula-cache.js";
import type { Line } from "../grid/grid.js";
import { findHeader, type Mapping, type Positions, requireHeader } from "../headers/match-columns.js";
import type { Table } from "../table/table.js";
import type { ColumnRules } from "./column-rules.js";
import type { RowValues } from "./row-values.js";

export class FurtherColumns {
  readonly positions: Positions = new Map();
  readonly #weights = new Set<string>();
  readonly #used = new Set<string>();
  readonly #table: Table;
  /** The column of formulas, if the rows have one. */
  readonly #formulas: Column | undefined;
  readonly #own: Positions;
  readonly #mapping: ReadonlyMap<string, string | null>;
  readonly #rules: ColumnRules;

  constructor(
    table: Table,
    columns: readonly Column[],
    own: Positions,
    { mapping, rules }: { mapping: Mapping; rules: ColumnRules },
  ) {
    this.#table = table;
    this.#formulas = columns.find(({ name, formula }) => formula && (own.has(name) || rules.has(name)));
    this.#own = own;
    this.#mapping = new Map(Object.entries(mapping));
    this.#rules = rules;
  }

  isUsed(name: string): boolean {
    return this.#used.has(name);
  }

  /** Returns the name under which the rows will hold these weights. */
  addWeights(name: string): string {
    this.#used.add(name);
    if (this.#own.has(name) || this.#rules.has(name)) return name;
    const position = requireHeader(this.#table, this.#mapping.get(name) ?? name, "the model takes its weights from");
    if (position === undefined) return name;
    const ownName = this.#ownNameAt(position);
    if (ownName !== undefined) return ownName;
    this.#add(name, position);
    this.#weights.add(name);
    return name;
  }

  /** Validation reports a name that has no column. */
  addFormulaNames(): void {
    for (const name of new Set(this.#formulas ? this.#table.rows.flatMap((row) => this.#formulaNames(row)) : [])) {
      this.#used.add(name);
      if (this.#rules.has(name)) continue;
      const position = this.#own.get(name) ?? findHeader(this.#table, this.#mapping.get(name) ?? name);
      if (position !== undefined) this.#add(name, position);
    }
  }

  /** Adds to each record's `extra`. */
  fill(records: readonly RowValues[]): void {
    if (this.positions.size === 0) return;
    this.#table.rows.forEach((row, index) => {
      const entries = [...this.#weights].map((name) => [name, this.#table.number(row, this.positions.get(name))]);
      for (const name of this.#formulaNames(row)) entries.push([name, this.#parameter(name, row, records[index])]);
      const filled = entries.filter(([, value]) => value !== undefined);
      if (filled.length > 0)
        setValueAt(records[index], "extra", { ...records[index].extra, ...Object.fromEntries(filled) });
    });
  }

  /** The number that `extra` should hold for a name in a row's formula. One that the formula absorbs leaves its own column. */
  #parameter(name: string, row: Line, values: RowValues): number | undefined {
    const position = this.positions.get(name);
    const value = this.#table.number(row, position, { required: true });
    const ownName = this.#ownNameAt(position);
    if (ownName !== undefined && this.#formulas?.formula?.absorbs.includes(ownName)) {
      delete values[ownName];
      return value;
    }
    // The row holds it under that name already.
    return ownName === name ? undefined : value;
  }

  #formulaNames(row: Line): string[] {
    if (!this.#formulas) return [];
    const { name, formula } = this.#formulas;
    const text = this.#rules.has(name) ? this.#rules.text(name, row) : this.#table.text(row, this.#own.get(name));
    return text === undefined ? [] : (formulaNames(text) ?? []).filter((each) => each !== formula?.variable);
  }

  #add(name: string, position: number): void {
    this.positions.set(name, position);
    this.#table.use(position, name, true);
  }

  #ownNameAt(position: number | undefined): string | undefined {
    return [...this.#own].find(([, each]) => each === position)?.[0];
  }
}
