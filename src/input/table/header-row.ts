import { isFilled, type Layout, type Line } from "./grid.js";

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
    const known = new Set(filled.filter((text) => layout.isHeader(text))).size;
    const rank = known >= CONVINCING ? known : known + filled.length / (filled.length + 1);
    if (rank > best.rank) best = { index, rank };
  }
  return best;
}
