/** The columns that weights and formulas name. No other further column is read, so it may hold anything. */
import type { Column } from "../../model/columns.js";
import { formulaNames } from "../../model/formula-names.js";
import { quote } from "../../model/problems.js";
import { suggestion } from "../../model/suggest.js";
import type { Line } from "../table/grid.js";
import { findHeader, type Mapping, type Positions, requireHeader } from "../table/match-columns.js";
import type { Values } from "../table/records.js";
import type { Table } from "../table/table.js";

export class FurtherColumns {
  readonly positions: Positions = new Map();
  readonly #weights = new Set<string>();
  readonly #table: Table;
  readonly #columns: readonly Column[];
  /** The column of formulas, if this kind of market has one. */
  readonly #formulas: Column | undefined;
  readonly #own: Positions;
  readonly #mapping: ReadonlyMap<string, string | null>;

  constructor(table: Table, columns: readonly Column[], own: Positions, mapping: Mapping) {
    this.#table = table;
    this.#columns = columns;
    this.#formulas = columns.find(({ name, formula }) => formula && own.has(name));
    this.#own = own;
    this.#mapping = new Map(Object.entries(mapping));
  }

  /** Returns the name under which the rows will hold these weights. */
  addWeights(name: string): string {
    if (this.#own.has(name)) return name;
    const position = requireHeader(this.#table, this.#mapping.get(name) ?? name, "the model takes its weights from");
    if (position === undefined) return name;
    const ownName = this.#ownNameAt(position);
    if (ownName !== undefined) return ownName;
    this.#add(name, position);
    this.#weights.add(name);
    return name;
  }

  /** Call last: a mapped name that nothing has used by now is a mistake. Validation reports a name with no column. */
  addFormulaNames(): void {
    const names = this.#formulas ? this.#table.rows.flatMap((row) => this.#formulaNames(row)) : [];
    for (const name of new Set(names)) {
      const position = this.#own.get(name) ?? findHeader(this.#table, this.#mapping.get(name) ?? name);
      if (position !== undefined) this.#add(name, position);
    }
    const known = [...this.#columns.map(({ name }) => name), ...this.positions.keys()];
    for (const name of this.#mapping.keys()) {
      if (known.includes(name)) continue;
      const cause = `${quote(name)} is no column of this game, and no weights or formula use it.`;
      this.#table.problems.add({ column: `columns.${name}`, cause, remedy: suggestion(name, known) });
    }
  }

  /** Gives each record its `extra`. */
  fill(records: readonly Values[]): void {
    if (this.positions.size === 0) return;
    this.#table.rows.forEach((row, index) => {
      const entries = [...this.#weights].map((name) => [name, this.#table.number(row, this.positions.get(name))]);
      for (const name of this.#formulaNames(row)) entries.push([name, this.#parameter(name, row, records[index])]);
      const filled = entries.filter(([, value]) => value !== undefined);
      if (filled.length > 0) records[index].extra = Object.fromEntries(filled);
    });
  }

  #parameter(name: string, row: Line, values: Values): number | undefined {
    const position = this.positions.get(name);
    const value = this.#table.number(row, position, { required: true });
    const ownName = this.#ownNameAt(position);
    if (ownName === undefined || !this.#formulas?.formula?.absorbs.includes(ownName))
      return ownName === name ? undefined : value;
    delete values[ownName];
    return value;
  }

  #formulaNames(row: Line): string[] {
    const formula = this.#table.text(row, this.#formulas && this.#own.get(this.#formulas.name));
    const variable = this.#formulas?.formula?.variable;
    return formula === undefined ? [] : (formulaNames(formula) ?? []).filter((name) => name !== variable);
  }

  #add(name: string, position: number): void {
    this.positions.set(name, position);
    this.#table.use(position, name, true);
  }

  #ownNameAt(position: number | undefined): string | undefined {
    return [...this.#own].find(([, each]) => each === position)?.[0];
  }
}
