/** Finds the rows of one table by the keys of another. A key may span several columns, each spelled in its own way. */
import { NameIndex } from "../../model/names/name-index.js";
import type { Table } from "../table/table.js";

/** The texts under each of a key's columns. */
export type KeyColumns = readonly NameIndex[];

export function keyColumnsOf(table: Table, positions: readonly (number | undefined)[]): KeyColumns {
  return positions.map((position) => new NameIndex(table.rows.map((row) => table.text(row, position) ?? "")));
}

export function keyAt(columns: KeyColumns, row: number): string {
  return joined(columns.map(({ names }) => names[row]));
}

function joined(parts: readonly string[]): string {
  return parts.join(" / ");
}

export class KeyIndex {
  readonly names: readonly string[];
  readonly #asWritten: NameIndex;
  readonly #distinct: KeyColumns;
  readonly #columns: KeyColumns;
  #respelled?: NameIndex;

  constructor(columns: KeyColumns) {
    this.#columns = columns;
    this.names = columns[0].names.map((_, row) => keyAt(columns, row));
    this.#asWritten = new NameIndex(this.names);
    this.#distinct = columns.map(({ names }) => new NameIndex([...new Set(names)]));
  }

  /** The rows that have the key of a row of `asking`. */
  find(asking: KeyColumns, row: number): readonly number[] | undefined {
    // Where the other table tells 1.1 from 1.10, neither may stand for the other.
    const isMissingCode = (column: NameIndex, part: number): boolean =>
      !this.#distinct[part].exactly(column.names[row]) && column.hasRivalCode(column.names[row]);
    if (asking.some(isMissingCode)) return undefined;
    const found = this.#asWritten.find(keyAt(asking, row));
    if (found) return found;
    this.#respelled ??= new NameIndex(this.names.map((_, own) => this.#inOwnSpelling(this.#columns, own)));
    return this.#respelled.exactly(this.#inOwnSpelling(asking, row));
  }

  /** The key, with each part as this table first spells it. */
  #inOwnSpelling(columns: KeyColumns, row: number): string {
    const parts = columns.map(({ names }, part) => {
      const own = this.#distinct[part];
      const [first] = own.holding(names[row]) ?? [];
      return first === undefined ? names[row] : own.names[first];
    });
    return joined(parts);
  }
}
