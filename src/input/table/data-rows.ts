/** Which of the lines under a header are data. Whatever is left out is reported. */
import { Problems, quote } from "../../model/errors/problems.js";
import { isNumber } from "../cells/numbers.js";
import { PLACEHOLDER, SPREADSHEET_ERROR } from "../cells/placeholders.js";
import { type Grid, isFilled, type Line, rowList } from "../grid/grid.js";
import type { Layout } from "../headers/layout.js";
import { isUnit } from "../headers/parse-header.js";
import type { LoadContext } from "../load-context.js";
import { findCombined, findTotals, sumByAnotherName } from "./totals.js";

const LABELLED_NOTE = /^(data )?(sources?|notes?|n\.?b\.?|comments?|remarks?|quelle|hinweis|fuente|nota)\s*:/i;
const MARKED_NOTE = /^(#|\/\/|\*|†|©|\(?\d\)|\[\d\]|[¹²³]|(sources?|notes?)$)/i;
const PROSE = /: |(^| )\p{Ll}\S* \S* ?\p{Ll}|^\S+ \p{Ll}+ \d/u;
const PARAMETER =
  /^((market|inverse|price|own.price|demand|carbon|co2|reference|discount|exchange|peak)[ _]+)*(intercept|slope|elasticity|demand|price|tax|rate|load|quota)([ _]+(of demand|rate|[ab]))?\s*([([].*)?$|[:=]$/i;
const RULE = /^[-=_:+` ]{3,}$/;

/** In lines. */
const LONGEST_NOTE = 20;

/** Only so many characters of a cell are searched for signs of prose. */
const PROSE_SAMPLE = 200;

export function dataRows(grid: Grid, headerIndex: number, layout: Layout, context: LoadContext): Line[] {
  const { file, lines } = grid;
  const header = lines[headerIndex];
  // A title above the header goes unremarked, but a line with numbers may have been meant as data.
  const skipped = lines.slice(0, headerIndex).filter(({ cells }) => cells.slice(1).some(isNumber));
  const rows: Line[] = [];
  for (const row of lines.slice(headerIndex + 1)) {
    const isUnitsRow = rows.length === 0 && holdsUnits(row) && !(startsWithLabel(row, header, layout) && isLone(row));
    if (isUnitsRow || isComment(row, layout) || repeats(row, header)) skipped.push(row);
    else rows.push(row);
  }
  const { remarks, parameters } = takeFooter(rows, header, layout);
  for (const remark of remarks) skipped.push(remark);
  if (parameters.length > 0)
    context.note(
      "skipped-parameters",
      file,
      `skipped ${rowList(parameters)}, taken as parameters under the table. They have no effect.`,
    );
  if (skipped.length > 0) context.note("skipped-rows", file, `skipped ${rowList(skipped)}, taken as remarks.`);
  const data = withoutSums(file, rows, layout, context);
  if (grid.delimiter !== undefined && !header.wasColumn) checkWidths(grid, header, data, context);
  return data;
}

/** Takes the remarks and parameters off the end of `rows`. They may follow each other in any order. */
function takeFooter(rows: Line[], header: Line, layout: Layout): { remarks: Line[]; parameters: Line[] } {
  const remarks: Line[] = [];
  const parameters: Line[] = [];
  const endsInRemark = (): boolean =>
    rows.length > 1 && !endsInLabel(rows, header, layout) && isTrailingNote(rows, header, layout);
  let before: number;
  do {
    before = rows.length;
    while (endsInRemark()) remarks.push(...rows.splice(-1));
    if (layout.listsFirms) parameters.push(...rows.splice(firstParameter(rows)));
  } while (rows.length < before);
  return { remarks, parameters };
}

/** Whether a row's first cell is in a column of labels. */
function startsWithLabel({ cells }: Line, header: Line, layout: Layout): boolean {
  return layout.isLabel?.(String(header.cells[cells.findIndex(isFilled)] ?? "")) ?? false;
}

/** A label alone is a whole row, unless a blank line sets it off or it ends as a sentence does. */
function endsInLabel(rows: readonly Line[], header: Line, layout: Layout): boolean {
  const [before, last] = rows.slice(-2);
  const isSentence = /\.$|: /.test(String(last.cells.find(isFilled)));
  return startsWithLabel(last, header, layout) && last.line === before.line + 1 && !isSentence;
}

/**
 * A row such as "Combined" is skipped only in a table that may have one, and only if it is shown to be a sum. Where that
 * is in doubt, the reader of such a table asks. In a list of firms it stays a firm, with a warning.
 */
function withoutSums(file: string, rows: readonly Line[], layout: Layout, context: LoadContext): Line[] {
  const combined = layout.listsFirms ? findCombined(rows) : [];
  const sums = combined.filter(({ verdict }) => layout.hasCombinedRows && verdict === "total").map(({ row }) => row);
  if (sums.length > 0) context.note("skipped-total", file, `skipped ${rowList(sums)}, taken as a sum of other rows.`);
  const data = withoutTotals(
    file,
    rows.filter((row) => !sums.includes(row)),
    layout,
    context,
  );
  for (const { row, verdict } of combined.filter(({ row }) => !sums.includes(row))) {
    const kept = `kept ${rowList([row])} as a firm. If it adds up others, leave it out with "where".`;
    if (!data.includes(row)) {
      const doubt = `${rowList([row])} may be a firm, though it is skipped. If so, give it another name.`;
      if (verdict !== "total") context.note("doubtful-column", file, doubt);
    } else if (verdict === "firm") context.note("kept-total", file, kept);
    else if (!layout.hasCombinedRows) context.note("doubtful-column", file, kept);
  }
  return data;
}

function withoutTotals(file: string, rows: readonly Line[], layout: Layout, context: LoadContext): Line[] {
  const { totals, firms } = findTotals(file, rows, layout);
  if (totals.length > 0) context.note("skipped-total", file, `skipped ${rowList(totals)}, taken as a total.`);
  if (firms.length > 0) context.note("kept-total", file, `kept ${rowList(firms)}, taken as a name and not a total.`);
  const sum = layout.listsFirms && totals.length === 0 ? sumByAnotherName(rows) : undefined;
  if (sum?.isSure) context.note("skipped-total", file, `skipped ${rowList([sum.row])}, which adds up the others.`);
  else if (sum)
    context.note(
      "kept-total",
      file,
      `kept ${rowList([sum.row])}, though it adds up the others. If it is a total, leave it out with "where".`,
    );
  const skipped = new Set(sum?.isSure ? [sum.row] : totals);
  return rows.filter((row) => !skipped.has(row));
}

function isLone({ cells }: Line): boolean {
  return cells.filter(isFilled).length === 1;
}

/**
 * Where the parameters at the foot of a table start, or its length. Each is a label and one number, perhaps with a unit.
 * They are told by their labels; and where a blank line sets them off, one such label speaks for all.
 */
function firstParameter(rows: readonly Line[]): number {
  const couldBeOne = ({ cells }: Line): boolean =>
    cells.filter(isNumber).length <= 1 && !isNumber(cells.find(isFilled));
  const isNamed = ({ cells }: Line): boolean => cells.some(isNumber) && PARAMETER.test(String(cells.find(isFilled)));
  let start = rows.length;
  let isAnyNamed = false;
  let areAllNamed = true;
  for (let k = rows.length - 1; k > 0 && rows.length - k <= LONGEST_NOTE && couldBeOne(rows[k]); k--) {
    isAnyNamed ||= isNamed(rows[k]);
    areAllNamed &&= isNamed(rows[k]);
    const isSetOff = rows[k].line > rows[k - 1].line + 1;
    if (areAllNamed || (isAnyNamed && isSetOff)) start = k;
    if (isSetOff) break;
  }
  return start;
}

/** A row's first text, unless the row shows by a figure or a placeholder for one that it is data. A year is no figure. */
function textAlone({ cells }: Line, layout: Layout): string | undefined {
  const [first, ...others] = cells.filter(isFilled).map(String);
  const hasData = others.some(
    (text) => PLACEHOLDER.test(text) || SPREADSHEET_ERROR.test(text) || /\d/.test(text.replace(/\b(19|20)\d\d\b/, "")),
  );
  return hasData || isNumber(first) || layout.isName?.(first) ? undefined : first;
}

function isComment(row: Line, layout: Layout): boolean {
  const first = row.cells.find(isFilled);
  if (typeof first !== "string") return false;
  if (LABELLED_NOTE.test(first)) return true;
  if (RULE.test(first)) return !row.cells.some(isNumber);
  return MARKED_NOTE.test(first) && textAlone(row, layout) !== undefined && !row.cells.slice(1).some(isNumber);
}

/** Tables joined end to end repeat their header. */
function repeats({ cells }: Line, header: Line): boolean {
  return header.cells.every((cell, k) => cell === (cells[k] ?? ""));
}

/** Units under the headers, with nothing but a dash under those that have none. */
function holdsUnits({ cells }: Line): boolean {
  return cells.every((cell) => typeof cell === "string" && (/^[-–]?$/.test(cell) || (isUnit(cell) && !isNumber(cell))));
}

/** The last row is a note if it is prose, or lone text set off from the data by a blank line. */
function isTrailingNote(rows: readonly Line[], header: Line, layout: Layout): boolean {
  const last = rows[rows.length - 1];
  const text = textAlone(last, layout);
  if (text === undefined) return false;

  const fillsHeader = last.cells.length === header.cells.length && last.cells.some(isNumber);
  if (PROSE.test(text.slice(0, PROSE_SAMPLE))) return !fillsHeader;
  for (let k = rows.length - 1; k > 0 && isLone(rows[k]) && rows.length - k <= LONGEST_NOTE; k--) {
    if (rows[k].line > rows[k - 1].line + 1) return !isLone(header);
  }
  return false;
}

/** A cell too many means that a delimiter stands inside a value, and that later values are under the wrong headers. */
function checkWidths({ file, delimiter = "" }: Grid, header: Line, rows: readonly Line[], context: LoadContext): void {
  const problems = new Problems();
  const width = header.cells.length;
  const named = header.cells.findLastIndex(isFilled) + 1;
  const isAlwaysLonger = rows.length > 1 && rows.every(({ cells }) => cells.length === rows[0].cells.length);
  for (const { line, cells } of rows) {
    if (cells.length <= width) continue;
    // Blank extra cells are only stray delimiters, unless a split 1,000 has pushed a blank along.
    const mayBeSplit = !isAlwaysLonger && delimiter === "," && /(^|,)\D?\d{1,3},\d{3}(\.\d+)?,/.test(cells.join());
    if (!mayBeSplit && !cells.slice(named).some(isFilled)) continue;
    const remedy = `Put quotes round any value that holds ${quote(delimiter)}, such as "1,000" or "Acme, Inc.".`;
    problems.add({ file, line, cause: `The row has ${cells.length} cells, and the header ${width}.`, remedy });
  }
  problems.throwIfAny();
  const short = rows.filter(({ cells }) => cells.length < named);
  if (short.length > 0) context.note("short-rows", file, `took the cells missing from ${rowList(short)} as blank.`);
}
