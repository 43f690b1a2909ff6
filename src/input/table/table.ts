import type { Column } from "../../model/columns.js";
import { InputError, type InputProblem } from "../../model/input-error.js";
import { Problems, quote, quoteSome } from "../../model/problems.js";
import { NOT_A_BOUND } from "../../model/validation/values.js";
import type { Decimal } from "../options.js";
import type { Reading } from "../reading.js";
import { type DecimalMark, findDecimalMark } from "./decimal-mark.js";
import { type Grid, isFilled, type Line } from "./grid.js";
import { currencyOf, looksNumeric, parseNumber } from "./numbers.js";
import { PLACEHOLDER, SPREADSHEET_ERROR, whyNoValue } from "./placeholders.js";
import { cellText } from "./text.js";

const DECIMAL_SETTING = 'Give --decimal point or --decimal comma, or "decimal" beside the table\'s "file".';

type CellRules = Partial<Pick<Column, "required" | "holds">>;

/** A header and its data rows. Reading a cell records any problem with it, and `finish` throws them together. */
export class Table {
  readonly file: string;
  readonly headers: readonly string[];
  readonly rows: readonly Line[];
  readonly problems = new Problems();
  readonly #header: Line;
  readonly #favoursPoint: boolean;
  readonly #reading: Reading;
  readonly #uses = new Map<number, { readAs: string; isNumeric: boolean }>();
  readonly #currencies = new Map<number, string>();
  #mark?: DecimalMark;

  constructor(grid: Grid, header: Line, rows: readonly Line[], reading: Reading, decimal?: Decimal) {
    this.file = grid.file;
    this.headers = header.cells.map((cell) => cellText(cell));
    this.rows = rows;
    this.#header = header;
    this.#favoursPoint = grid.delimiter === "," || (grid.delimiter !== undefined && header.cells.length === 1);
    this.#reading = reading;
    this.#mark = decimal && { decimal };
  }

  /** Declares what a column is read as. Do so for every column before reading any number. */
  use(column: number, readAs: string, isNumeric: boolean): void {
    if (!this.#uses.has(column)) this.#uses.set(column, { readAs, isNumeric });
  }

  /** The columns that have a header but no use. */
  unused(): number[] {
    return [...this.headers.keys()].filter((column) => this.headers[column] !== "" && !this.#uses.has(column));
  }

  /** Whether a column is all words, such as remarks. */
  holdsOnlyWords(column: number): boolean {
    const cells = this.rows.map((row) => row.cells[column]).filter(isFilled);
    return cells.length > 0 && cells.every((cell) => typeof cell === "string" && !looksNumeric(cell));
  }

  /** A problem with a cell, a row, a header or, with neither, the header row. */
  report(problem: InputProblem, row?: Line, column?: number): void {
    const header = column === undefined ? undefined : this.headers[column];
    this.problems.add({ file: this.file, line: (row ?? this.#header).line, column: header, ...problem });
  }

  note(code: string, text: string): void {
    this.#reading.note(code, this.file, text);
  }

  /** A name or a formula. `undefined` for a blank, or a column that the table lacks. */
  text(row: Line, column: number | undefined, isRequired = false): string | undefined {
    if (column === undefined) return undefined;
    const text = cellText(row.cells[column]);
    if (text === "") return this.#blank(row, column, isRequired);
    if (SPREADSHEET_ERROR.test(text)) this.report(whyNoValue(text), row, column);
    else if (isRequired && PLACEHOLDER.test(text)) {
      this.report({ cause: `${quote(text)} is not a name.`, remedy: "Write the name in full." }, row, column);
    }
    return text;
  }

  /** `undefined` for a blank, or a column that the table lacks; NaN once a problem is recorded. */
  number(row: Line, column: number | undefined, { required = false, holds }: CellRules = {}): number | undefined {
    if (column === undefined) return undefined;
    const cell = row.cells[column] ?? "";
    if (typeof cell === "number") return cell;
    if (cell === "") return this.#blank(row, column, required);
    const value = parseNumber(cell, this.#decimalFor(cell, row, column));
    if (value === undefined) this.report(this.#whyNoNumber(cell), row, column);
    else if (!Number.isFinite(value) && holds !== "ceiling") this.report(NOT_A_BOUND, row, column);
    else this.#checkCurrency(cell, row, column);
    return value ?? NaN;
  }

  /** Throws the problems found, or else records how each column was read. */
  finish(): void {
    this.problems.throwIfAny();
    this.headers.forEach((header, column) => {
      const readAs = this.#uses.get(column)?.readAs ?? null;
      if (header !== "") this.#reading.columns.push({ file: this.file, header, readAs });
    });
    const unused = this.unused().map((column) => this.headers[column]);
    if (unused.length > 0) this.note("unused-columns", `columns not used: ${quoteSome(unused, 30)}.`);
    this.#noteUnheaded();
  }

  #noteUnheaded(): void {
    for (const { line, cells } of this.rows) {
      const stray = cells.find((cell, column) => isFilled(cell) && !this.headers[column] && !this.#uses.has(column));
      if (stray === undefined) continue;
      const example = `${quote(String(stray))} in row ${line}`;
      return this.note("unused-columns", `cells under no header are not used, such as ${example}.`);
    }
  }

  #blank(row: Line, column: number, isRequired: boolean): undefined {
    if (isRequired) this.report({ cause: "The cell is blank.", remedy: "Fill it in, or delete the row." }, row, column);
    return undefined;
  }

  #decimalFor(text: string, { line }: Line, column: number): Decimal {
    if (this.#mark) return this.#mark.decimal;
    if (!/[.,]/.test(text)) return "point";
    const [withPoint, withComma] = [parseNumber(text, "point"), parseNumber(text, "comma")];
    if (withPoint === withComma) return "point";
    const needed = [...this.#uses].filter(([, { isNumeric }]) => isNumeric).map(([index]) => index);
    this.#mark = findDecimalMark({ rows: this.rows, needed, unused: this.unused(), favoursPoint: this.#favoursPoint });
    if (this.#mark) return this.#mark.decimal;
    const cause = `${quote(text)} is ambiguous: ${withPoint} with a decimal point, ${withComma} with a decimal comma.`;
    throw new InputError({ file: this.file, line, column: this.headers[column], cause, remedy: DECIMAL_SETTING });
  }

  #whyNoNumber(text: string): InputProblem {
    if (!this.#mark || !looksNumeric(text)) return whyNoValue(text);
    const { decimal, witness } = this.#mark;
    const source = witness ? `as row ${witness.line} has ${quote(witness.text)}` : "as was asked";
    const cause = `${quote(text)} does not fit: the table is read with a decimal ${decimal}, ${source}.`;
    return { cause, remedy: witness ? "Write every number the same way." : DECIMAL_SETTING };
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
