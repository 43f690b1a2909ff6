/** The cells of one sheet of a workbook. */
import { addToGroup } from "../../../model/rows.js";
import { isNumber } from "../../cells/numbers.js";
import { MERGED, NOT_CALCULATED } from "../../cells/placeholders.js";
import { type Cell, type Grid, isFilled, refuseIfTooMany } from "../grid.js";
import type { Archive, Attributes } from "./archive.js";
import { type Display, shownAs } from "./number-formats.js";

export interface SharedParts {
  readonly strings: readonly string[];
  /** What each cell style shows a number as. */
  readonly displays: readonly Display[];
  /** Whether the workbook asks to be calculated when it is opened, as one does that a program wrote. */
  readonly wantsCalculating: boolean;
  /** Day 0, in milliseconds since 1970. */
  readonly epoch: number;
}

/** Gathers a string from its runs, leaving out the reading aids of East Asian text. */
export class RichText {
  #text = "";
  #isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.#isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.#isPhonetic = false;
    if (name === "t" && !this.#isPhonetic) this.#text += text;
  }

  take(): string {
    const text = this.#text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    this.#text = "";
    return text.trim();
  }
}

export function readSheet(archive: Archive, path: string, shared: SharedParts, file: string): Grid {
  const rows = new SparseRows(file);
  const rich = new RichText();
  let at = { line: 0, column: -1 };
  let stored: StoredCell = {};
  const formulas: { line: number; column: number; isZero: boolean }[] = [];
  const exists = archive.visit(
    path,
    {
      open(name, attributes) {
        rich.open(name);
        if (name === "row") at = { line: Number(attributes.r) || at.line + 1, column: -1 };
        else if (name === "mergeCell") rows.fillMerged(attributes.ref ?? "");
        else if (name === "c") {
          at = addressOf(attributes.r) ?? { line: at.line, column: at.column + 1 };
          stored = { attributes };
        }
      },
      close(name, text) {
        rich.close(name, text);
        if (name === "v") stored.value = text.trim();
        else if (name === "is") stored.value = rich.take();
        else if (name === "f") stored.hasFormula = true;
        else if (name === "c") {
          const cell = cellValue(stored, shared);
          rows.set(at.line, at.column, cell, typeof cell === "number" ? displayOf(stored, shared) : undefined);
          if (stored.hasFormula && shared.wantsCalculating) formulas.push({ ...at, isZero: storesZero(stored) });
        }
      },
    },
    file,
  );
  if (!exists) throw archive.damaged();
  // Programs that cannot calculate store 0 as the result of every formula.
  if (formulas.every(({ isZero }) => isZero))
    for (const { line, column } of formulas) rows.set(line, column, NOT_CALCULATED);
  return { file, lines: rows.lines() };
}

interface StoredCell {
  attributes?: Attributes;
  value?: string;
  hasFormula?: boolean;
}

function displayOf({ attributes }: StoredCell, { displays }: SharedParts): Display {
  return displays[Number(attributes?.s ?? 0)] ?? "number";
}

/** Whether the saved result of a formula is 0, or nothing. */
function storesZero({ attributes, value }: StoredCell): boolean {
  const isText = attributes?.t === "str" && Boolean(value);
  return !isText && !Number(value);
}

function cellValue(stored: StoredCell, shared: SharedParts): Cell {
  const { attributes: { t: type = "n" } = {}, value, hasFormula } = stored;
  if (value === undefined || (value === "" && type !== "str")) return hasFormula ? NOT_CALCULATED : "";
  if (type === "s") return shared.strings[Number(value)] ?? "#REF!";
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  const number = Number(value);
  if (type !== "n" || !Number.isFinite(number)) return value;
  return shownAs(displayOf(stored, shared), number, shared.epoch);
}

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** From a reference such as B7. Columns count from 0. */
function addressOf(reference = ""): { line: number; column: number } | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference) ?? [];
  if (!letters) return undefined;
  let column = 0;
  for (const letter of letters) column = ALPHABET.length * column + ALPHABET.indexOf(letter) + 1;
  return { line: Number(digits), column: column - 1 };
}

/** Rows by their numbers. A far-off cell costs the blanks before it, so those count towards the limit. */
class SparseRows {
  readonly #file: string;
  readonly #rows = new Map<number, Cell[]>();
  readonly #inMoney = new Map<number, number[]>();
  readonly #inPercent = new Map<number, number[]>();
  #cells = 0;

  constructor(file: string) {
    this.#file = file;
  }

  set(line: number, column: number, cell: Cell, display?: Display): void {
    if (!isFilled(cell)) return;
    if (display === "money") addToGroup(this.#inMoney, line, column);
    if (display === "percent") addToGroup(this.#inPercent, line, column);
    const cells = this.#rows.get(line) ?? [];
    this.#rows.set(line, cells);
    this.#cells += Math.max(1, column + 1 - cells.length);
    refuseIfTooMany(this.#file, { rows: this.#rows.size, columns: column + 1, cells: this.#cells });
    const filled = cells.length;
    cells.length = Math.max(filled, column + 1);
    cells.fill("", filled);
    cells[column] = cell;
  }

  /** A name merged over several rows is each row's. A number could be each cell's or their total, so it is flagged. */
  fillMerged(range: string): void {
    const [from, to] = range.split(":").map((reference) => addressOf(reference));
    const cell = from && this.#rows.get(from.line)?.[from.column];
    if (!from || !to || cell === undefined || cell === "") return;
    const isText = typeof cell === "string" && (from.column === to.column || !isNumber(cell));
    for (let line = from.line; line <= to.line && this.#rows.has(line); line++) {
      for (let column = from.column; column <= (isText ? from.column : to.column); column++) {
        if (line > from.line || column > from.column) this.set(line, column, isText ? cell : MERGED);
      }
    }
  }

  lines(): Grid["lines"] {
    return [...this.#rows]
      .map(([line, cells]) => ({ line, cells, inMoney: this.#inMoney.get(line), inPercent: this.#inPercent.get(line) }))
      .sort((a, b) => a.line - b.line);
  }
}
