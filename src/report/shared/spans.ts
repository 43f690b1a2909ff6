/** Cells that hold a range where there are several equilibria, and a plain number where there is one. */

import type { Equilibrium, Solution } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import type { NumberStyle } from "../../words/numbers.js";
import { formatNumber } from "../../words/numbers.js";
import type { Cell, Field } from "../table.js";

export function spanText({ low, high }: Span, style: NumberStyle): string {
  return [...new Set([low, high].map((value) => formatNumber(value, style)))].join(" to ");
}

export function spanCell(span: Span | null, style: NumberStyle): Cell {
  if (!span || span.low === span.high) return span?.low ?? null;
  return formatNumber(span.low, style) === formatNumber(span.high, style) ? span.low : spanText(span, style);
}

export function spanField<Item>(header: string, style: NumberStyle, span: (item: Item) => Span | null): Field<Item> {
  return { key: header, header, style, read: (item) => spanCell(span(item), style) };
}

/** The range of one figure over a solution's equilibria. Null if any of them lacks it. */
export function spanOver({ equilibria }: Solution, read: (equilibrium: Equilibrium) => Cell): Span | null {
  return spanOf(equilibria.map(read).map((cell) => (typeof cell === "number" ? cell : null)));
}
