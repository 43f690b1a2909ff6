/** How other tables name the rows of the firms table. */
import { type Market, rowNames } from "../../games/kinds.js";
import { quote } from "../../model/errors/problems.js";
import { areRivalCodes, foldName } from "../../model/names/folding.js";
import { NameIndex } from "../../model/names/name-index.js";
import { type Found, RowFinder } from "../../model/names/row-finder.js";
import { cellText } from "../cells/text.js";
import type { Line } from "../grid/grid.js";
import type { Layout } from "../headers/layout.js";
import type { Table } from "../table/table.js";

export class RowReferences {
  readonly finder: RowFinder;
  readonly size: number;
  readonly #known: NameIndex;
  readonly #dropped: NameIndex;
  /** By row: the name by which a line first referred to it. */
  readonly #calledBy = new Map<number, string>();

  /** `firms` and `names` hold one entry for each row. `dropped` are the names in the rows that were left out. */
  constructor(firms: readonly string[], names: readonly string[], dropped: readonly string[] = []) {
    this.#dropped = new NameIndex(dropped.filter(Boolean).map(foldName));
    this.finder = new RowFinder(firms, names);
    this.size = firms.length;
    this.#known = new NameIndex([...firms, ...names, ...this.finder.labels()].map(foldName));
  }

  isName(text: string): boolean {
    return this.#known.find(foldName(cellText(text))) !== undefined || this.isDropped(text);
  }

  /** Other tables may still speak of a row that was left out. */
  isDropped(text: string): boolean {
    const key = foldName(cellText(text));
    if (this.#dropped.exactly(key)) return !this.#known.exactly(key);
    return this.#dropped.find(key) !== undefined && !this.#known.find(key);
  }

  /** The layout of a table that refers to these rows. */
  within(layout: Layout): Layout {
    return { ...layout, isName: (text) => this.isName(text) };
  }

  /** The row named by a line's firm, its plant or product, or both. `undefined` if it was left out, or once a problem is recorded. */
  rowOf(table: Table, line: Line, firmColumn?: number, nameColumn?: number): number | undefined {
    const name = table.text(line, nameColumn, firmColumn === undefined);
    const firm = table.text(line, firmColumn, name === undefined);
    const given = [firm, name].filter((each) => each !== undefined);
    const mayBeDropped = given.every((each) => this.#dropped.find(foldName(each)));
    if (mayBeDropped && given.some((each) => this.isDropped(each))) return undefined;
    const found = firm === undefined ? name && this.finder.row(name) : this.finder.rowOfFirm(firm, name);
    if (!found || (mayBeDropped && !("rows" in found))) return undefined;
    const isFirmWrong = name === undefined || (firm !== undefined && this.finder.firmName(firm) === undefined);
    const checked = this.#unlessRival(found, given[given.length - 1]);
    return rowOrReport(checked, table, line, isFirmWrong ? firmColumn : nameColumn);
  }

  /** A table that has both 1.1 and 1.10 does not mean one row by them. */
  #unlessRival(found: Found, name: string): Found {
    if (!("rows" in found)) return found;
    const earlier = this.#calledBy.get(found.rows[0]) ?? name;
    this.#calledBy.set(found.rows[0], earlier);
    if (!areRivalCodes(earlier, name)) return found;
    return {
      cause: `This table has both ${quote(earlier)} and ${quote(name)}, and the firms table only one of them.`,
      remedy: "If they are the same, write them alike.",
    };
  }
}

export function referencesTo(market: Market, dropped?: readonly string[]): RowReferences {
  const firms = market.firms.map(({ firm }) => firm);
  return new RowReferences(firms, rowNames(market), dropped);
}

export function rowOrReport(found: Found, table: Table, line?: Line, column?: number): number | undefined {
  if ("rows" in found) return found.rows[0];
  table.report(found, line, column);
  return undefined;
}
