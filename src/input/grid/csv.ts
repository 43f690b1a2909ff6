/** CSV and its like: text with commas, semicolons, tabs or bars between its cells. */

import { CsvError, type Options, parse } from "csv-parse/sync";
import { InputError } from "../../model/errors/input-error.js";
import { greatest } from "../../numeric/vectors.js";
import { looksNumeric } from "../cells/numbers.js";
import { findHeaderRow, LINES_SEARCHED } from "../headers/header-row.js";
import type { Layout } from "../headers/layout.js";
import { type Grid, isFilled, type Line, refuseIfTooMany } from "./grid.js";

/** In order of preference. A comma comes last since it also stands in numbers and prose. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LENGTH = 2 ** 18;

/** Titles, notes and totals are lines of any length. Every line end has been made `\n`. */
const LENIENT: Options = {
  record_delimiter: "\n",
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  skip_empty_lines: true,
};

interface Dialect {
  readonly delimiter: string;
  /** The number of cells in the header. */
  readonly width: number;
  /** The number in a line well below it, which most lines are likely to have. */
  readonly usualWidth: number;
}

export function parseCsv(file: string, text: string, layout: Layout): Grid {
  const [declaration = "", declared] = /^"?sep=([^\n"])"?[,;\t]*(?=\n)/i.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const dialect = detectDialect(body, declared ? [declared] : DELIMITERS, layout);
  const { delimiter } = dialect;
  checkSize(file, body, delimiter);
  const lines = parseLines(file, body, dialect);
  refuseIfTooMany(file, { columns: greatest(lines.map(({ cells }) => cells.length)) });
  return { file, delimiter, lines };
}

/** By the delimiter that gives the most convincing header. */
function detectDialect(text: string, delimiters: readonly string[], layout: Layout): Dialect {
  const sample = sampleOf(text);
  const likely = delimiters.filter((delimiter, k) => k === 0 || sample.includes(delimiter));
  const dialects = likely.map((delimiter) => {
    const lines = linesOf(sample, { delimiter, quote: false });
    const { index, rank } = findHeaderRow(lines, layout);
    const widthAt = (at: number): number => lines.at(at)?.cells.length ?? 1;
    return { delimiter, rank, width: widthAt(index), usualWidth: widthAt(-1) };
  });
  return dialects.reduce((best, dialect) => (dialect.rank > best.rank ? dialect : best));
}

/** The first lines that are not blank. Quoted text is masked, since under a wrong delimiter its quotes would go unseen. */
function sampleOf(text: string): string {
  return text
    .slice(0, SAMPLE_LENGTH)
    .replace(/"[^"]*"/g, (quoted) => quoted.slice(1, -1).replace(/[\n\t;|,]/g, " "))
    .split("\n")
    .filter((line) => /[^\s;|,]/.test(line))
    .slice(0, LINES_SEARCHED)
    .join("\n");
}

function checkSize(file: string, text: string, delimiter: string): void {
  const rows = occurrences(text, "\n");
  refuseIfTooMany(file, { rows, cells: rows + occurrences(text, delimiter) });
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

function parseLines(file: string, text: string, dialect: Dialect): Line[] {
  // The parser would take a closing quote with spaces after it for part of the cell.
  const lines = linesIfClosed(text.replace(/" +(?=[\n\t;|,]|$)/g, '"'), dialect);
  const runOn = lines?.find(({ cells }) => cells.some((cell) => swallowsRows(String(cell), dialect)));
  if (lines && !runOn) return lines;
  const line = runOn?.line ?? 1 + text.split("\n").findLastIndex((each) => occurrences(each, '"') % 2 === 1);
  const remedy = 'Close the quote. A quote inside a quoted cell is written twice: "".';
  throw new InputError({ file, line: line || undefined, cause: "A quote is not closed.", remedy });
}

/** `undefined` if the text ends inside quotes. */
function linesIfClosed(text: string, { delimiter, usualWidth }: Dialect): Line[] | undefined {
  try {
    return linesOf(text, { delimiter }, delimiter.repeat(usualWidth - 1));
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

/** A stray quote runs on to the next one, and takes the rows between them into its cell. */
function swallowsRows(cell: string, { delimiter, width }: Dialect): boolean {
  if (!cell.includes("\n") && !cell.startsWith(delimiter)) return false;
  const pieces = cell.split(delimiter);
  return pieces.length >= width && pieces.slice(1).some((piece) => looksNumeric(piece.split("\n")[0]));
}

/**
 * The records that are not blank, with their cells trimmed. The parser is ten times as slow on a record not as long as its
 * first, which may be a title; so it is first given a `blank` one of the usual length, as line 0.
 */
function linesOf(text: string, options: Options, blank = ""): Line[] {
  const lines: Line[] = [];
  const keep = (record: string[], { lines: end }: { lines: number }): null => {
    // A quoted cell may span lines, and the parser tells where a record ends.
    const start = record.reduce((line, cell) => line - occurrences(cell, "\n"), end);
    const cells = record.map((cell) => cell.trim());
    if (cells.some(isFilled)) lines.push({ line: start - 1, cells });
    return null;
  };
  parse(`${blank}\n${text}`, { ...LENIENT, ...options, on_record: keep });
  return lines;
}
