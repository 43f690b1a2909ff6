/** Text with commas, semicolons, tabs or bars between its cells. */
import { InputError } from "../../model/input-error.js";
import { type Grid, isFilled, type Layout, type Line, refuseIfTooMany } from "./grid.js";
import { findHeaderRow, LINES_SEARCHED } from "./header-row.js";

/** In order of preference. A comma comes last since it also stands in numbers and prose. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LENGTH = 2 ** 18;

export async function parseDelimited(file: string, text: string, layout: Layout): Promise<Grid> {
  const [declaration = "", declared] = /^"?sep=([^\n"])"?[,;\t]*(?=\n)/i.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const delimiter = declared ?? detectDelimiter(body, layout);
  checkSize(file, body, delimiter);
  // Text without quotes has nothing to parse, and splitting it is ten times as fast.
  const records = body.includes('"')
    ? await parseQuoted(file, body, delimiter)
    : body.split("\n").map((line) => line.split(delimiter));
  return { file, delimiter, lines: numbered(records) };
}

/** The delimiter that gives the most convincing header. */
function detectDelimiter(text: string, layout: Layout): string {
  const sample = text
    .slice(0, SAMPLE_LENGTH)
    .replace(/"[^"]*"/g, (quoted) => quoted.slice(1, -1).replace(/[\n\t;|,]/g, " "))
    .split("\n")
    .filter((line) => /[^\s;|,]/.test(line))
    .slice(0, LINES_SEARCHED);
  const ranks = DELIMITERS.map((delimiter) => {
    const lines = numbered(sample.map((line) => line.split(delimiter)));
    return findHeaderRow(lines, layout).rank;
  });
  return DELIMITERS[ranks.indexOf(Math.max(...ranks))];
}

function checkSize(file: string, text: string, delimiter: string): void {
  const rows = occurrences(text, "\n");
  refuseIfTooMany(file, { rows, columns: 0, cells: rows + occurrences(text, delimiter) });
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

async function parseQuoted(file: string, text: string, delimiter: string): Promise<string[][]> {
  const { CsvError, parse } = await import("csv-parse/sync");
  const options = { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true, ltrim: true };
  // The parser builds an error, stack and all, for each record not as long as the first: as after any title.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return parse(text.replace(/" +(?=[\n\t;|,]|$)/g, '"'), options);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const remedy = 'Close the quote. A quote inside a quoted cell is written twice: "".';
    throw new InputError({ file, line: lineOfOpenQuote(text), cause: "A quote is not closed.", remedy });
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function lineOfOpenQuote(text: string): number {
  return Math.max(1, 1 + text.split("\n").findLastIndex((line) => occurrences(line, '"') % 2 === 1));
}

/** Trims the cells and drops blank records. A quoted cell may span lines. */
function numbered(records: string[][]): Line[] {
  const lines: Line[] = [];
  let next = 1;
  for (const cells of records) {
    const line = next++;
    for (let k = 0; k < cells.length; k++) {
      next += occurrences(cells[k], "\n");
      cells[k] = cells[k].trim();
    }
    if (cells.some(isFilled)) lines.push({ line, cells });
  }
  return lines;
}
