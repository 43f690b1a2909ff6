/** How other tables name the rows of the firms table. */
import { type Market, rowNames } from "../../games/kinds.js";
import { foldName } from "../../model/names/folding.js";
import { type Found, RowFinder } from "../../model/names/row-finder.js";
import { cellText } from "../cells/text.js";
import type { Line } from "../grid/grid.js";
import type { Layout } from "../headers/layout.js";
import type { Table } from "../table/table.js";

export class RowReferences {
  readonly finder: RowFinder;
  readonly size: number;
  readonly #known: ReadonlySet<string>;
  readonly #dropped: ReadonlySet<string>;

  /** `firms` and `names` hold one entry for each row. `dropped` are the names in the rows that were left out. */
  constructor(firms: readonly string[], names: readonly string[], dropped: readonly string[] = []) {
    this.#dropped = new Set(dropped.filter(Boolean).map(foldName));
    this.finder = new RowFinder(firms, names);
    this.size = firms.length;
    this.#known = new Set([...firms, ...names, ...this.finder.labels()].map(foldName));
  }

  isName(text: string): boolean {
    return this.#known.has(foldName(cellText(text))) || this.isDropped(text);
  }

  /** Other tables may still speak of a row that was left out. */
  isDropped(text: string): boolean {
    const key = foldName(cellText(text));
    return this.#dropped.has(key) && !this.#known.has(key);
  }

  /** The layout of a table that refers to these rows. */
  within(layout: Layout): Layout {
    return { ...layout, isName: (text) => this.isName(text) };
  }

  /** The row named by a line's firm, its plant or product, or both. `undefined` if it was left out, or once a problem is recorded. */
  rowOf(table: Table, line: Line, firmColumn?: number, nameColumn?: number): number | undefined {
    const name = table.text(line, nameColumn, firmColumn === undefined);
    const firm = table.text(line, firmColumn, name === undefined);
    const found = firm === undefined ? name && this.finder.row(name) : this.finder.rowOfFirm(firm, name);
    if (!found) return undefined;
    const wasDropped = (each: string | undefined): boolean => each === undefined || this.#dropped.has(foldName(each));
    if (!("rows" in found) && wasDropped(firm) && wasDropped(name)) return undefined;
    const isFirmWrong = name === undefined || (firm !== undefined && this.finder.firmName(firm) === undefined);
    return rowOrReport(found, table, line, isFirmWrong ? firmColumn : nameColumn);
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
