/** Text cells: headers, names and formulas. */
import { isPlainText } from "../../model/names/folding.js";
import type { Cell } from "../grid/grid.js";
import { isTotalLabel } from "../table/totals.js";

export function cellText(cell: Cell = ""): string {
  return withoutTextMark(tidy(String(cell)));
}

/** Text with a mark that keeps it from being taken for a formula or a total, as a spreadsheet's apostrophe does. */
export function withTextMark(text: string): string {
  return needsTextMark(text) ? `'${text}` : text;
}

function withoutTextMark(text: string): string {
  return text.startsWith("'") && needsTextMark(text.slice(1)) ? text.slice(1) : text;
}

function needsTextMark(text: string): boolean {
  return /^'*[=+\-@]/.test(text) || isTotalLabel(text);
}

/** One Unicode form, single spaces, and nothing invisible. */
function tidy(text: string): string {
  if (isPlainText(text)) return text;
  return text
    .normalize("NFC")
    .replace(/[\u00AD\u200B\u200E\u200F\u2060]/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}
