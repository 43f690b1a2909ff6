/** A report as a workbook: a summary sheet, and then a sheet for each dataset. `spreadsheet-ml.ts` writes the bytes. */
import { clamp, greatest } from "../../numeric/vectors.js";
import type { Notation } from "../../words/numbers.js";
import { decimalsOf, isPercent, isSigned, notationFor } from "../../words/numbers.js";
import type { Block } from "../document.js";
import type { Export } from "../export.js";
import { fileSections } from "../shared/file-sections.js";
import { inputDatasets } from "../shared/inputs.js";
import {
  abridge,
  type Cell,
  type Column,
  type Dataset,
  displayRows,
  headerWithUnit,
  notationsOf,
  type Table,
} from "../table.js";
import { type Sheet, type SheetCell, type SheetRow, workbookOf } from "./spreadsheet-ml.js";
import { widthOf } from "./terminal/width.js";

/** What a sheet can hold below its header. A longer table goes on over further sheets. */
const MOST_ROWS = 1_048_575;
/** The rows that decide a column's width and decimals. */
const SAMPLE_ROWS = 2_000;
const SUMMARY_WIDTHS = { first: 28, other: 22, fewest: 6 };

function fixedFormat(decimals: number): string {
  return decimals > 0 ? `#,##0.${"0".repeat(decimals)}` : "#,##0";
}

function formatOf(value: number, notation: Notation): string {
  const decimals = decimalsOf(value, notation);
  const digits = decimals === null ? "0.0####E+00" : fixedFormat(decimals);
  const format = isPercent(notation.style) ? `${digits}%` : digits;
  return isSigned(notation.style) ? `+${format};-${format};0` : format;
}

function cellOf(cell: Cell, notation: Notation): SheetCell {
  if (typeof cell === "string") return { text: cell, look: "cell" };
  if (typeof cell !== "number") return cell;
  return Number.isFinite(cell)
    ? { number: cell, format: formatOf(cell, notation) }
    : { text: "unlimited", look: "cell" };
}

function headerRow(columns: readonly Column[]): SheetRow {
  return {
    cells: columns.map((column) => ({ text: headerWithUnit(column), look: column.style ? "numberHeader" : "header" })),
  };
}

function bodyRow(cells: readonly Cell[], notations: readonly Notation[]): SheetRow {
  return { cells: cells.map((cell, index) => cellOf(cell, notations[index])) };
}

function* rowsOf({ groups }: Dataset): Generator<readonly Cell[]> {
  for (const { shared, rows } of groups) for (const row of rows) yield [...shared, ...row];
}

function* datasetSheets(dataset: Dataset): Generator<Sheet> {
  const { name, columns } = dataset;
  const sampled: (readonly Cell[])[] = [];
  for (const row of rowsOf(dataset)) {
    sampled.push(row);
    if (sampled.length === SAMPLE_ROWS) break;
  }
  const sample = { columns, rows: sampled };
  const notations = notationsOf(sample);
  const shown = displayRows(sample);
  // The margin leaves room for the filter button, and for longer values further down.
  const widths = columns.map((column, index) =>
    clamp(greatest([headerWithUnit(column), ...shown.map((row) => row[index])].map(widthOf)) + 4, 10, 60),
  );
  const rows = rowsOf(dataset);
  let next = rows.next();
  function* sheetRows(): Generator<SheetRow> {
    yield headerRow(columns);
    for (let count = 0; count < MOST_ROWS && !next.done; count++) {
      yield bodyRow(next.value, notations);
      next = rows.next();
    }
  }
  yield { name, widths, hasHeader: true, rows: sheetRows() };
  for (let part = 2; !next.done; part++) yield { name: `${name} ${part}`, widths, hasHeader: true, rows: sheetRows() };
}

const PROSE_WIDTH = SUMMARY_WIDTHS.first + (SUMMARY_WIDTHS.fewest - 1) * SUMMARY_WIDTHS.other;

function proseRow(words: string): SheetRow {
  return { cells: [{ text: words, look: "prose" }], lines: Math.ceil(widthOf(words) / PROSE_WIDTH) || 1 };
}

function tableRows(whole: Table): SheetRow[] {
  const { table, omission } = abridge(whole);
  const notations = notationsOf(table);
  const rows = table.rows.map((row) => bodyRow(row, notations));
  return [
    headerRow(table.columns),
    ...rows,
    ...(omission ? [proseRow(`${omission} The other sheets hold them all.`)] : []),
  ];
}

function blockRows(block: Block): SheetRow[] {
  const figure = notationFor([], "figure");
  switch (block.type) {
    case "text":
    case "note":
    case "code":
      return [proseRow(block.text)];
    case "list":
      return block.items.map(proseRow);
    case "facts":
      return block.facts.map(({ label, value, unit }) =>
        bodyRow([label, value, unit ?? null], [figure, figure, figure]),
      );
    case "table":
      return tableRows(block);
    default:
      return [];
  }
}

function summarySheet(source: Export): Sheet {
  const { title, finding } = source.report;
  const gap: SheetRow = { cells: [] };
  const rows: SheetRow[] = [{ cells: [{ text: title, look: "title" }] }, ...finding.map(proseRow), gap];
  for (const { heading, blocks } of fileSections(source, "glance")) {
    const parts = blocks.map(blockRows).filter((part) => part.length > 0);
    if (heading && parts.length > 0) rows.push({ cells: [{ text: heading, look: "heading" }] });
    rows.push(...parts.flatMap((part) => [...part, gap]));
  }
  const count = Math.max(SUMMARY_WIDTHS.fewest, greatest(rows.map(({ cells }) => cells.length)));
  const widths = Array.from({ length: count }, (_, index) =>
    index === 0 ? SUMMARY_WIDTHS.first : SUMMARY_WIDTHS.other,
  );
  return { name: "Summary", widths, hasHeader: false, rows };
}

function* sheetsOf(source: Export): Generator<Sheet> {
  yield summarySheet(source);
  for (const dataset of [...source.report.sheets(), ...inputDatasets(source.report.model)])
    yield* datasetSheets(dataset);
}

export function render(source: Export): Uint8Array {
  return workbookOf(sheetsOf(source));
}
