/** Finds the header among the first lines of a grid, under any titles, and joins one that takes two rows. */
import { isNumber } from "../cells/numbers.js";
import { type Cell, isFilled, type Line } from "../grid/grid.js";
import type { Layout } from "./layout.js";
import { isUnit } from "./parse-header.js";

/** The header is looked for among this many lines that are not blank. */
export const LINES_SEARCHED = 100;

/** Two known headers on one line are no accident. */
export const CONVINCING = 2;

/** A convincing line may still be a caption over the real header, so a few more are tried. */
const LINES_AFTER_CONVINCING = 2;

interface HeaderRow {
  /** Among the lines given. */
  readonly index: number;
  /** The number of distinct known headers. Below two, the fuller line ranks higher by a fraction. */
  readonly rank: number;
}

/** The first of the lines that look most like a header. */
export function findHeaderRow(lines: readonly Line[], layout: Layout): HeaderRow {
  let best = { index: 0, rank: 0 };
  for (let index = 0; index < Math.min(lines.length, LINES_SEARCHED); index++) {
    if (best.rank >= CONVINCING && index > best.index + LINES_AFTER_CONVINCING) break;
    const filled = lines[index].cells.filter(isFilled).map(String);
    const known = [...new Set(filled)].filter((text) => layout.isHeader(text)).length;
    const rank = known >= CONVINCING ? known : known + filled.length / (filled.length + 1);
    if (rank > best.rank) best = { index, rank };
  }
  return best;
}

/**
 * The lines with a header that takes two rows joined into one, and where it is. A heading over several columns stands in
 * the first, and one merged down stands in both rows. The second row may complete a name, or give its unit.
 */
export function withOneHeader(lines: readonly Line[], layout: Layout): { lines: readonly Line[]; index: number } {
  const { index } = findHeaderRow(lines, layout);
  const countKnown = (cells: readonly Cell[]): number =>
    new Set(cells.filter((cell) => layout.isHeader(String(cell)))).size;
  for (const top of [index, index - 1]) {
    const upper = lines[top];
    const lower = lines[top + 1];
    if (!upper || lower?.line !== upper.line + 1 || lower.cells.some(isNumber)) continue;
    const cells = joinedHeaders(upper.cells, lower.cells, layout);
    const isMergedDown = upper.cells.some((cell, k) => cell === lower.cells[k] && layout.isHeader(String(cell)));
    const gained = countKnown(cells) - countKnown(lines[index].cells);
    if (gained > 0 || (gained === 0 && isMergedDown)) {
      return { lines: lines.toSpliced(top, 2, { ...upper, cells }), index: top };
    }
  }
  return { lines, index };
}

function joinedHeaders(upper: readonly Cell[], lower: readonly Cell[], layout: Layout): string[] {
  let heading = "";
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, k) => {
    const above = String(upper[k] ?? "");
    const below = String(lower[k] ?? "");
    heading = above || heading;
    if (below === "" || below === above) return above;
    if (isUnit(below) && above) return /^[([]/.test(below) ? `${above} ${below}` : `${above} (${below})`;
    const whole = `${heading} ${below}`.trim();
    return [whole, `${below} ${heading}`, below].find((text) => layout.isHeader(text)) ?? whole;
  });
}
