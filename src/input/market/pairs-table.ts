/** A number for each ordered pair of products, in square or long form: cross effects, and diversion ratios. */
import type { PairsTable } from "../../model/declarations/format.js";
import { InputError } from "../../model/errors/input-error.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { LIMITS, pastLimit } from "../../model/size-limits.js";
import { type Cell, isFilled, type Line } from "../grid/grid.js";
import { layoutOf } from "../headers/layout.js";
import { matchColumns } from "../headers/match-columns.js";
import type { LoadContext } from "../load-context.js";
import type { TableSource } from "../read-options.js";
import { readTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { type RowReferences, rowOrReport } from "./row-references.js";

/** A matrix in the order of the rows. A pair left blank or out is 0. */
export async function readPairs(
  source: TableSource,
  kind: PairsTable,
  products: RowReferences,
  context: LoadContext,
): Promise<number[][]> {
  if (products.size > LIMITS.matrixSize) {
    const cause = pastLimit(products.size, "products in the matrix", LIMITS.matrixSize);
    throw new InputError({ file: source.file, cause, remedy: "Group some products." });
  }
  const long = layoutOf(kind.columns);
  const isHeader = (text: string): boolean => products.isName(text) || long.isHeader(text);
  const table = await readTable(source, products.within({ isHeader }), context);
  const matrix = new PairMatrix(table, kind, products);
  const isLong = table.headers.filter((header) => long.isHeader(header) && !products.isName(header)).length >= 2;
  if (isLong) matrix.readLong();
  else matrix.readSquare();
  table.finish();
  return matrix.values;
}

class PairMatrix {
  readonly values: number[][];
  readonly #table: Table;
  readonly #kind: PairsTable;
  readonly #products: RowReferences;

  constructor(table: Table, kind: PairsTable, products: RowReferences) {
    this.values = Array.from({ length: products.size }, () => Array<number>(products.size).fill(0));
    this.#table = table;
    this.#kind = kind;
    this.#products = products;
  }

  readLong(): void {
    const table = this.#table;
    const positions = matchColumns(table, this.#kind.columns);
    const [first, second, number = 0] = this.#kind.columns.map(({ name }) => positions.get(name));
    const lineOfPair = new Map<number, number>();
    for (const line of table.rows) {
      const i = this.#products.rowOf(table, line, undefined, first);
      const j = this.#products.rowOf(table, line, undefined, second);
      if (i === undefined || j === undefined) continue;
      const pair = i * this.values.length + j;
      const earlier = lineOfPair.get(pair);
      if (earlier) table.report({ cause: `Row ${earlier} already gives this pair.`, remedy: "Keep one." }, line);
      lineOfPair.set(pair, line.line);
      this.#readCell(line, number, i, j, i !== j);
    }
  }

  readSquare(): void {
    const table = this.#table;
    const nameColumn = this.#nameColumn();
    table.use(nameColumn, this.#kind.columns[0].name, false);
    const columns = table.unused().filter((column) => !this.#isAside(column));
    for (const column of columns) table.use(column, this.#kind.columns[2].name, true);
    const across = columns.map((at) => rowOrReport(this.#products.finder.row(table.headers[at]), table, undefined, at));
    const down = table.rows.map((line) => this.#products.rowOf(table, line, undefined, nameColumn));
    table.problems.throwIfAny();
    this.#checkEachOnce(across, "column");
    this.#checkEachOnce(down, "row");
    table.rows.forEach((line, k) => {
      const i = down[k];
      if (i !== undefined) columns.forEach((at, j) => this.#readCell(line, at, i, across[j] ?? 0));
    });
  }

  /** The one that lists products without being headed by one; failing that, the first. */
  #nameColumn(): number {
    const { headers, rows } = this.#table;
    const isName = (cell: Cell = ""): boolean => this.#products.isName(String(cell));
    const column = headers.findIndex((header, at) => !isName(header) && rows.every(({ cells }) => isName(cells[at])));
    return column >= 0 ? column : rows[0].cells.findIndex(isFilled);
  }

  /** Remarks, row totals, a product that was left out, or what leaves the market. */
  #isAside(column: number): boolean {
    const header = this.#table.headers[column];
    if (this.#products.isName(header)) return this.#products.isDropped(header);
    return /^(total|sum|outside.*)$/i.test(header) || this.#table.holdsOnlyWords(column);
  }

  #checkEachOnce(found: readonly (number | undefined)[], line: "row" | "column"): void {
    const labels = this.#products.finder.labels();
    const seen = new Set<number>();
    for (const product of found) {
      if (product === undefined) continue;
      if (seen.has(product))
        this.#table.report({ cause: `${quote(labels[product])} has more than one ${line}.`, remedy: "Keep one." });
      seen.add(product);
    }
    const missing = labels.filter((_, product) => !seen.has(product));
    if (missing.length === 0) return;
    this.#table.report({
      cause: `There is no ${line} for ${quoteSome(missing)}.`,
      remedy: "Add one, even if it is all 0.",
    });
  }

  #readCell(line: Line, column: number, i: number, j: number, required = false): void {
    if (i === j && /^[-–—x.]$/i.test(String(line.cells[column]))) return;
    const value = this.#table.number(line, column, { required }) ?? 0;
    if (i !== j) this.values[i][j] = value;
    else if (!Number.isNaN(value) && !this.#kind.diagonal.includes(value)) {
      const remedy = "Leave it blank or 0: a product is not its own rival.";
      this.#table.report({ cause: `The diagonal holds ${value}.`, remedy }, line, column);
    }
  }
}
