/** Tables with the firms in columns, and what is known of each down the side. */
import { FIRM } from "../../model/declarations/common-columns.js";
import { greatest, least } from "../../numeric/vectors.js";
import { isNumber } from "../cells/numbers.js";
import { type Grid, isFilled, type Line } from "../grid/grid.js";
import { CONVINCING, findHeaderRow, LINES_SEARCHED } from "../headers/header-row.js";
import { type Layout, layoutOf } from "../headers/layout.js";

const NAMES_FIRMS = layoutOf([FIRM]);

function labelColumn(lines: readonly Line[]): number {
  return least(lines.map(({ cells }) => cells.findIndex(isFilled)));
}

/** Whether the known headers run down the first column, and not along a row. */
export function liesOnItsSide(grid: readonly Line[], layout: Layout): boolean {
  if (!layout.listsFirms) return false;
  const { index, rank } = findHeaderRow(grid, layout);
  if (rank >= CONVINCING) return false;
  const lines = grid.slice(0, LINES_SEARCHED).filter(({ cells }) => cells.filter(isFilled).length > 1);
  const column = labelColumn(lines);
  const known = lines.filter(({ cells }) => layout.isHeader(String(cells[column] ?? "")));
  if (known.length >= CONVINCING) return true;
  // One known label will do if only numbers stand beside it, as they would not in a header. Beside the firm's label they
  // are years or zones: turned, the table would say nothing of any firm.
  return (
    known[0] === grid[index] &&
    !NAMES_FIRMS.isHeader(String(known[0].cells[column])) &&
    known[0].cells
      .slice(column + 1)
      .filter(isFilled)
      .every(isNumber)
  );
}

/** The same table upright, and the file's line for each of its columns. Titles and remarks of one cell are left out. */
export function upright(grid: Grid, layout: Layout): { grid: Grid; linesOfColumns: number[] } {
  const wide = grid.lines.filter(
    ({ cells }, k) =>
      cells.filter(isFilled).length > 1 ||
      cells.some((cell, at) => isFilled(cell) && (layout.isHeader(String(cell)) || (at > 0 && k === 0))),
  );
  const first = labelColumn(wide);
  const width = greatest(wide.map(({ cells }) => cells.length));
  const lines = Array.from({ length: width - first }, (_, k) => ({
    line: first + k + 1,
    wasColumn: true,
    cells: wide.map(({ cells }) => cells[first + k] ?? ""),
  })).filter(({ cells }) => cells.some(isFilled));
  // The corner is often blank, or holds a title. The names beside it are the firms'.
  const [labels] = lines;
  if (!labels.cells.some((cell) => NAMES_FIRMS.isHeader(String(cell)))) labels.cells[0] = FIRM.name;
  return { grid: { file: grid.file, lines, delimiter: grid.delimiter }, linesOfColumns: wide.map(({ line }) => line) };
}
