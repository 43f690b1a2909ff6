/** Figures that are a range where there are several equilibria, and a plain number where there is one. */

import type { Equilibrium, Solution } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import type { NumberStyle } from "../../words/numbers.js";
import { formatNumber } from "../../words/numbers.js";
import type { Cell, Field } from "../table.js";

/** A difference of two solved values is this much noisier than either. */
export const DIFFERENCE_NOISE = 100;

export function spanText({ low, high }: Span, style: NumberStyle): string {
  return [...new Set([low, high].map((value) => formatNumber(value, style)))].join(" to ");
}

export function spanCell(span: Span | null, style: NumberStyle): Cell {
  if (!span) return null;
  if (span.low === span.high) return span.low;
  return formatNumber(span.low, style) === formatNumber(span.high, style) ? span.low : spanText(span, style);
}

export function spanField<Item>(header: string, style: NumberStyle, span: (item: Item) => Span | null): Field<Item> {
  return { key: header, header, style, read: (item) => spanCell(span(item), style) };
}

/** The range of one figure over a solution's equilibria. Null if any of them lacks it. */
export function spanOver({ equilibria }: Solution, read: (equilibrium: Equilibrium) => Cell): Span | null {
  return spanOf(equilibria.map(read).map((cell) => (typeof cell === "number" ? cell : null)));
}

/** The span of one point of a sweep, or of one form of demand. */
export interface LabelledSpan {
  readonly label: string;
  readonly span: Span | null | undefined;
}

/** The lowest and the highest end of any span, such as "+2.1% (logit) to +6.0% (ces)". Null if none is known. */
export function extremesText(spans: readonly LabelledSpan[], style: NumberStyle): string | null {
  const ends = spans
    .flatMap(({ label, span }) => (span ? [span.low, span.high].map((value) => ({ label, value })) : []))
    .sort((a, b) => a.value - b.value);
  if (ends.length === 0) return null;
  return [ends[0], ends[ends.length - 1]]
    .map(({ label, value }) => `${formatNumber(value, style)} (${label})`)
    .join(" to ");
}
