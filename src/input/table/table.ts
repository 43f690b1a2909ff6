/** A table: its headers and data rows, what each column is used for, and its cells read as text or numbers. */

import { type Column, numberFor } from "../../model/declarations/columns.js";
import { type Header, PLAIN } from "../../model/declarations/likeness.js";
import { InputError, type InputProblem } from "../../model/errors/input-error.js";
import { Problems, quote, quoteSome } from "../../model/errors/problems.js";
import { foldKey } from "../../model/names/folding.js";
import type { NoteCode } from "../../model/notes.js";
import { NOT_A_BOUND } from "../../model/validation/values.js";
import { greatest } from "../../numeric/vectors.js";
import { type DecimalMark, findDecimalMark } from "../cells/decimal-mark.js";
import { currencyOf, looksNumeric, parseNumber } from "../cells/numbers.js";
import { NOT_KNOWN, PLACEHOLDER, SPREADSHEET_ERROR, whyNoValue } from "../cells/placeholders.js";
import { cellText } from "../cells/text.js";
import { type Cell, type Grid, isFilled, type Line, lineName, locationOf } from "../grid/grid.js";
import { parseHeader } from "../headers/parse-header.js";
import type { Remedies } from "../headers/remedies.js";
import { SOME_CURRENCY } from "../headers/units.js";
import type { LoadContext, WrittenTable } from "../load-context.js";
import type { Decimal } from "../read-options.js";

const DECIMAL_SETTING = 'Give --decimal point or --decimal comma, or "decimal" beside the table\'s "file".';

type CellRules = Partial<Pick<Column, "required" | "holds" | "words">>;

interface Body {
  readonly header: Line;
  readonly rows: readonly Line[];
  readonly decimal?: Decimal;
  /** Of a table that lay on its side: the file's line for each column. */
  readonly linesOfColumns?: readonly number[];
}

/** A column of a look-up, and the line of it that belongs to each row. */
interface JoinedColumn {
  readonly table: Table;
  readonly column: number;
  readonly lines: ReadonlyMap<Line, Line>;
}

/** Reading a cell records any problem with it, and `finish` throws them together. */
export class Table {
  readonly file: string;
  readonly headers: string[];
  rows: readonly Line[];
  readonly problems = new Problems();
  readonly #body: Body;
  readonly #delimiter?: string;
  readonly #favoursPoint: boolean;
  readonly #context: LoadContext;
  readonly #uses = new Map<number, { readAs: string; isNumeric: boolean }>();
  readonly #currencies = new Map<number, string>();
  readonly #joined = new Map<number, JoinedColumn>();
  readonly #lookups: Table[] = [];
  readonly #unknownIsBlank = new Set<number>();
  readonly #parsed = new Map<number, Header>();
  #mark?: DecimalMark;

  constructor(grid: Grid, body: Body, context: LoadContext) {
    const { header, rows, decimal } = body;
    this.file = grid.file;
    this.headers = header.cells.map((cell) => cellText(cell));
    this.rows = rows;
    this.#body = body;
    this.#delimiter = grid.delimiter;
    this.#favoursPoint = grid.delimiter === "," || (grid.delimiter !== undefined && header.cells.length === 1);
    this.#context = context;
    this.#mark = decimal && { decimal };
  }

  /** For a caller that shows the table. */
  get written(): WrittenTable {
    const { header, decimal } = this.#body;
    const headers = this.headers.slice(0, header.cells.length);
    const textOf = ({ cells, inMoney }: Line, column: number): string => {
      const cell = cells[column] ?? "";
      if (typeof cell !== "number") return cellText(cell);
      return `${inMoney?.includes(column) ? "¤" : ""}${String(cell).replace(".", decimal === "comma" ? "," : ".")}`;
    };
    const rows = (): ReturnType<WrittenTable["rows"]> =>
      this.#body.rows.map((row) => ({ line: row.line, cells: headers.map((_, column) => textOf(row, column)) }));
    return {
      file: this.file,
      delimiter: this.#delimiter,
      headers,
      rows,
      readAs: (position) => this.#uses.get(position)?.readAs,
      decimal: () => this.#mark?.decimal,
    };
  }

  /** How the user would write a line that settles a doubt. */
  get remedies(): Remedies {
    return this.#context.remedies;
  }

  /** What a header says. Where it gives no unit, currency signs in the cells do. */
  header(column: number): Header {
    const known = this.#parsed.get(column);
    if (known) return known;
    const parsed = parseHeader(this.headers[column]);
    const [first, ...further] = parsed.units;
    const isMoney = !first?.amount && this.holdsMoney(column);
    const header = isMoney
      ? { ...parsed, units: [{ ...(first ?? PLAIN), amount: SOME_CURRENCY }, ...further] }
      : parsed;
    this.#parsed.set(column, header);
    return header;
  }

  /** Whether any cell of a column has a currency sign, in its text or its format. */
  holdsMoney(column: number): boolean {
    return this.rows.some(
      (row) => row.inMoney?.includes(column) || currencyOf(String(this.cell(row, column))) !== undefined,
    );
  }

  /** From now on NA and the like are blanks in this column. */
  takeUnknownAsBlank(column: number): void {
    this.#unknownIsBlank.add(column);
  }

  /** Declares what a column is read as. Do so for every column before reading any number. */
  use(column: number, readAs: string, isNumeric: boolean): void {
    const known = this.#uses.get(column);
    this.#uses.set(column, { readAs: known?.readAs ?? readAs, isNumeric: isNumeric || Boolean(known?.isNumeric) });
    const joined = this.#joined.get(column);
    joined?.table.use(joined.column, readAs, isNumeric);
  }

  /** Adds the columns that a look-up has not used. One that this table has already only fills its blanks. */
  join(table: Table, lines: ReadonlyMap<Line, Line>): void {
    const width = greatest(this.rows.map(({ cells }) => cells.length));
    while (this.headers.length < width) this.headers.push("");
    for (const column of table.unused()) {
      const header = table.headers[column];
      const own = this.headers.findIndex((each, at) => !this.#joined.has(at) && foldKey(each) === foldKey(header));
      if (own < 0) this.headers.push(header);
      this.#joined.set(own < 0 ? this.headers.length - 1 : own, { table, column, lines });
    }
    this.#lookups.push(table);
  }

  /** As it was written, here or in the look-up that supplies it. */
  cell(row: Line, column: number): Cell {
    const from = this.#lookedUp(row, column);
    return from ? from.table.cell(from.row, from.column) : (row.cells[column] ?? "");
  }

  /** Each row's cell as text, and `""` where it is blank or not known. */
  knownTexts(column: number): string[] {
    return this.rows.map((row) => (this.isUnknown(row, column) ? "" : cellText(this.cell(row, column))));
  }

  /** Whether a cell is blank, or says that its value is not known. */
  isUnknown(row: Line, column: number): boolean {
    return isUnknownCell(this.cell(row, column));
  }

  /** The columns that have a header but no use. */
  unused(): number[] {
    return [...this.headers.keys()].filter((column) => this.headers[column] !== "" && !this.#uses.has(column));
  }

  /** Whether a column is all words, such as remarks. */
  holdsOnlyWords(column: number): boolean {
    const cells = this.rows.map((row) => this.cell(row, column)).filter(isFilled);
    return cells.length > 0 && cells.every((cell) => typeof cell === "string" && !looksNumeric(cell));
  }

  /** A problem with a cell, a row, a header or, with neither, the header row. */
  report(problem: InputProblem, row?: Line, column?: number): void {
    this.problems.add({ ...this.locationOf(row ?? this.#body.header, column), ...problem });
  }

  /** Where a cell or a row is in its file. */
  locationOf(row: Line, column?: number): Pick<InputProblem, "file" | "line" | "column"> {
    const { file } = this;
    if (column === undefined) return { file, ...locationOf(row) };
    const from = this.#lookedUp(row, column);
    if (from) return from.table.locationOf(from.row, from.column);
    const line = this.#body.linesOfColumns?.[column];
    return line
      ? { file, line, column: `${this.headers[column]} in ${lineName(row)}` }
      : { file, line: row.line, column: this.headers[column] };
  }

  note(code: NoteCode, text: string): void {
    this.#context.note(code, this.file, text);
  }

  /** Whether a header has had a note of its own. */
  wasNoted(header: string): boolean {
    return this.#context.notes.some(({ file, text }) => file === this.file && text.startsWith(quote(header)));
  }

  /** A name or a formula. `undefined` for a blank, or a column that the table lacks. */
  text(row: Line, column: number | undefined, isRequired = false): string | undefined {
    if (column === undefined) return undefined;
    const text = cellText(this.cell(row, column));
    if (text === "" || this.#standsForBlank(row, column)) return this.#blank(row, column, isRequired);
    if (SPREADSHEET_ERROR.test(text)) this.report(whyNoValue(text), row, column);
    else if (isRequired && PLACEHOLDER.test(text)) {
      this.report({ cause: `${quote(text)} is not a name.`, remedy: "Write the name in full." }, row, column);
    }
    return text;
  }

  /** `undefined` for a blank, or a column that the table lacks; NaN once a problem is recorded. */
  number(
    row: Line,
    column: number | undefined,
    { required = false, holds, words }: CellRules = {},
  ): number | undefined {
    if (column === undefined) return undefined;
    if (this.#standsForBlank(row, column)) return this.#blank(row, column, required);
    const from = this.#lookedUp(row, column);
    if (from) return from.table.number(from.row, from.column, { required, holds, words });
    const cell = row.cells[column] ?? "";
    if (typeof cell === "number") return cell;
    if (cell === "") return this.#blank(row, column, required);
    const value = (words && numberFor(cell, { words })) ?? parseNumber(cell, this.#decimalFor(cell, row, column));
    if (value === undefined) {
      const problem = this.#whyNoNumber(cell);
      const remedy = words ? `Give a number, or one of ${quoteSome(Object.keys(words))}.` : problem.remedy;
      this.report({ ...problem, remedy }, row, column);
    } else if (!Number.isFinite(value) && holds !== "ceiling") this.report(NOT_A_BOUND, row, column);
    else this.#checkCurrency(cell, row, column);
    return value ?? NaN;
  }

  /** Throws the problems found, or else records how each column was read. */
  finish(): void {
    for (const lookup of this.#lookups) lookup.problems.throwIfAny();
    this.problems.throwIfAny();
    const isOwn = (column: number): boolean => column < this.#body.header.cells.length;
    this.headers.forEach((header, column) => {
      const readAs = this.#uses.get(column)?.readAs ?? null;
      if (header !== "" && isOwn(column)) this.#context.columns.push({ file: this.file, header, readAs });
    });
    const unused = this.unused()
      .filter(isOwn)
      .map((column) => this.headers[column]);
    if (unused.length > 0) this.note("unused-columns", `columns not used: ${quoteSome(unused, 30)}.`);
    this.#noteUnheaded();
    for (const lookup of this.#lookups) lookup.finish();
  }

  /** The cell of a look-up that supplies this one, which it does only where this table has no value of its own. */
  #lookedUp(row: Line, column: number): { table: Table; row: Line; column: number } | undefined {
    const joined = this.#joined.size > 0 ? this.#joined.get(column) : undefined;
    if (!joined || !isUnknownCell(row.cells[column] ?? "")) return undefined;
    const line = joined.lines.get(row);
    return line && { table: joined.table, row: line, column: joined.column };
  }

  #standsForBlank(row: Line, column: number): boolean {
    return this.#unknownIsBlank.has(column) && this.isUnknown(row, column);
  }

  #noteUnheaded(): void {
    for (const row of this.rows) {
      const stray = row.cells.find(
        (cell, column) => isFilled(cell) && !this.headers[column] && !this.#uses.has(column),
      );
      if (stray === undefined) continue;
      const example = `${quote(String(stray))} in ${lineName(row)}`;
      return this.note("unused-columns", `cells under no header are not used, such as ${example}.`);
    }
  }

  #blank(row: Line, column: number, isRequired: boolean): undefined {
    const remedy =
      'Fill it in, or delete the row. In a model file, "blank" can give it a meaning, and "where" leave the row out.';
    if (isRequired) this.report({ cause: "The cell is blank.", remedy }, row, column);
    return undefined;
  }

  #decimalFor(text: string, row: Line, column: number): Decimal {
    if (this.#mark) return this.#mark.decimal;
    if (!/[.,]/.test(text)) return "point";
    const withPoint = parseNumber(text, "point");
    const withComma = parseNumber(text, "comma");
    if (withPoint === withComma) return "point";
    const needed = [...this.#uses].filter(([, { isNumeric }]) => isNumeric).map(([index]) => index);
    this.#mark = findDecimalMark({ rows: this.rows, needed, unused: this.unused(), favoursPoint: this.#favoursPoint });
    if (this.#mark) return this.#mark.decimal;
    const cause = `${quote(text)} is ambiguous: ${withPoint} with a decimal point, ${withComma} with a decimal comma.`;
    throw new InputError({ ...this.locationOf(row, column), cause, remedy: DECIMAL_SETTING });
  }

  #whyNoNumber(text: string): InputProblem {
    if (!this.#mark || !looksNumeric(text)) return whyNoValue(text);
    const { decimal, evidence } = this.#mark;
    const source = evidence ? `as ${lineName(evidence.row)} has ${quote(evidence.text)}` : "as was asked";
    const cause = `${quote(text)} does not fit: the table is read with a decimal ${decimal}, ${source}.`;
    return { cause, remedy: evidence ? "Write every number the same way." : DECIMAL_SETTING };
  }

  #checkCurrency(text: string, row: Line, column: number): void {
    const currency = currencyOf(text);
    if (currency === undefined) return;
    const earlier = this.#currencies.get(column) ?? currency;
    this.#currencies.set(column, earlier);
    if (earlier === currency) return;
    const cause = `${quote(text)} is in ${currency}, and an earlier row in ${earlier}.`;
    this.report({ cause, remedy: "Convert the column to one currency." }, row, column);
  }
}

function isUnknownCell(cell: Cell): boolean {
  return typeof cell === "string" && (cell === "" || NOT_KNOWN.test(cell));
}
