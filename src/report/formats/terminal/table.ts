/** A table in characters, fitted to a width: text is squeezed, and columns that still do not fit go below. */
import { greatest, sum } from "../../../numeric/vectors.js";
import { printable } from "../../../words/phrases.js";
import { displayRows, type Table } from "../../table.js";
import { pad, shorten, widthOf, wrap } from "./width.js";

const SHORT_HEADER = 10;
const GUTTER = "  ";
/** Text is not squeezed below this to make a table fit. */
const NARROWEST_TEXT = 18;
const LONGEST_LEAD = 3;

interface TextColumn {
  readonly header: readonly string[];
  readonly cells: readonly string[];
  readonly align: "left" | "right";
  readonly width: number;
}

/** A short header stays on one line, and a long one takes about two. */
function narrowestHeader(width: number): number {
  return width <= SHORT_HEADER ? width : Math.ceil(width / 2) + 1;
}

function textColumns(table: Table): TextColumn[] {
  const rows = displayRows(table);
  return table.columns.map(({ header, unit, style }, index) => {
    const cells = rows.map((row) => printable(row[index]));
    const words = [...printable(header).split(" "), printable(unit ?? "")];
    const width = Math.max(greatest([...cells, ...words].map(widthOf)), narrowestHeader(widthOf(header)));
    const lines = [...wrap(printable(header), width), ...(unit ? [printable(unit)] : [])];
    return { header: lines, cells, align: style ? "right" : "left", width };
  });
}

function totalWidth(columns: readonly TextColumn[]): number {
  return sum(columns.map(({ width }) => width + GUTTER.length)) - GUTTER.length;
}

/** Narrows the widest text until the table fits. Numbers are never cut. */
function squeeze(columns: readonly TextColumn[], width: number): TextColumn[] {
  const capped = (cap: number): TextColumn[] =>
    columns.map((column) => (column.align === "left" && column.width > cap ? { ...column, width: cap } : column));
  for (let cap = width; cap >= NARROWEST_TEXT; cap--) {
    if (totalWidth(capped(cap)) <= width) return capped(cap);
  }
  return capped(Math.floor(width / 2) - GUTTER.length);
}

/** The first few columns that tell the rows apart, such as firm and plant, if they leave room for any other. */
function leadOf(columns: readonly TextColumn[], width: number): TextColumn[] {
  for (let count = 1; count <= LONGEST_LEAD; count++) {
    const lead = columns.slice(0, count);
    if (columns.slice(count).some((column) => totalWidth([...lead, column]) > width)) break;
    const labels = lead[0].cells.map((_, row) => lead.map(({ cells }) => cells[row]).join("\n"));
    if (new Set(labels).size === labels.length) return lead;
  }
  return columns.slice(0, 1);
}

/** Columns that still do not fit go below, in panels that each repeat the lead. */
function panelsOf(columns: readonly TextColumn[], width: number): TextColumn[][] {
  const lead = leadOf(columns, width);
  const panels = [[...lead]];
  for (const column of columns.slice(lead.length)) {
    const panel = panels[panels.length - 1];
    if (panel.length === lead.length || totalWidth([...panel, column]) <= width) panel.push(column);
    else panels.push([...lead, column]);
  }
  return panels;
}

/** Lays cells side by side. Each is a list of lines. */
function joinCells(columns: readonly TextColumn[], cells: readonly (readonly string[])[]): string[] {
  return Array.from({ length: greatest(cells.map((cell) => cell.length)) }, (_, line) =>
    columns
      .map(({ width, align }, index) => pad(shorten(cells[index][line] ?? "", width), width, align))
      .join(GUTTER)
      .trimEnd(),
  );
}

function drawPanel(columns: readonly TextColumn[]): string[] {
  const across = (cell: (column: TextColumn) => readonly string[]): string[] => joinCells(columns, columns.map(cell));
  return [
    ...across(({ header }) => header),
    ...across(({ width }) => ["─".repeat(width)]),
    ...columns[0].cells.flatMap((_, row) => across(({ cells, width }) => wrap(cells[row], width))),
  ];
}

export function drawTable(table: Table, width: number): string[] {
  const panels = panelsOf(squeeze(textColumns(table), width), width);
  return panels.flatMap((panel, index) => (index > 0 ? ["", ...drawPanel(panel)] : drawPanel(panel)));
}
