/** The ticks and labels of an axis drawn in characters. */
import { printable } from "../../../words/phrases.js";
import { shorten, widthOf } from "./width.js";

/** The least of 1, 2, 2.5 or 5 times a power of ten that divides `span` into at most `parts`. */
export function roundStep(span: number, parts: number): number {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return power * ([1, 2, 2.5, 5].find((factor) => factor * power * parts >= span) ?? 10);
}

/** Labels centred on their columns, leaving out any that would touch one placed earlier. */
export function labelRow(labels: readonly { readonly column: number; readonly text: string }[], width: number): string {
  const placed: { start: number; end: number; text: string }[] = [];
  for (const label of labels) {
    const text = shorten(printable(label.text), Math.floor(width / 2) - 1);
    const start = Math.max(0, Math.min(label.column - Math.floor(widthOf(text) / 2), width - widthOf(text)));
    const end = start + widthOf(text);
    if (placed.every((other) => start > other.end + 1 || end < other.start - 1)) placed.push({ start, end, text });
  }
  placed.sort((a, b) => a.start - b.start);
  return placed.map(({ start, text }, index) => " ".repeat(start - (placed[index - 1]?.end ?? 0)) + text).join("");
}
