/** Each change of a comparison, beside the values before and after. */

import type { Comparison, MeasureChange } from "../../analysis/studies.js";
import type { Span } from "../../model/screens.js";
import { spanOf } from "../../model/screens.js";
import type { Equilibrium, Solution } from "../../model/solution.js";
import { sum } from "../../numeric/vectors.js";
import { denoised } from "../../words/numbers.js";
import { capitalised } from "../../words/phrases.js";
import type { Field } from "../table.js";

export interface Contrast extends Omit<MeasureChange, keyof Span> {
  /** Null for a surplus that has no level, though its change is known. */
  readonly before: Span | null;
  readonly after: Span | null;
  readonly change: Span;
}

type Reading = (change: MeasureChange) => number | null;

function groupedBy<Item>(items: readonly Item[], name: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    if (!groups.get(name(item))?.push(item)) groups.set(name(item), [item]);
  }
  return groups;
}

/** Merging firms are summed under the merged name, and a firm that exists on one side only is 0 on the other. */
function readingOf(equilibrium: Equilibrium, { merger }: Comparison): Reading {
  const owner = (firm: string): string => (merger?.members.includes(firm) ? merger.firm : firm);
  const firms = groupedBy(equilibrium.firms, ({ firm }) => owner(firm));
  const products = groupedBy(equilibrium.rows, ({ name }) => name);
  return ({ measure, firm, product }) => {
    if (product !== null) {
      const namesakes = products.get(product) ?? [];
      const row = namesakes.find((candidate) => owner(candidate.firm) === firm) ?? namesakes[0];
      return row?.[measure === "price" ? "price" : "quantity"] ?? 0;
    }
    if (measure !== "quantity" && measure !== "profit") return equilibrium[measure];
    return sum(firms.get(firm ?? "")?.map((outcome) => outcome[measure]) ?? []);
  };
}

export function contrastsOf(comparison: Comparison): Contrast[] {
  const spanOver = ({ equilibria, priceRange }: Solution): ((change: MeasureChange) => Span | null) => {
    const readings = equilibria.map((equilibrium) => readingOf(equilibrium, comparison));
    return (change) => {
      const isBounded = priceRange && change.measure === "price" && change.product === null;
      return spanOf(isBounded ? priceRange : readings.map((read) => read(change)));
    };
  };
  const [beforeOf, afterOf] = [comparison.before, comparison.after].map(spanOver);
  return comparison.changes.map((entry) => {
    const { low, high, ...subject } = entry;
    const before = beforeOf(entry);
    // A difference of two solved values is far noisier than either.
    const scale = before ? 100 * Math.max(-before.low, before.high) : 0;
    return {
      ...subject,
      before,
      after: afterOf(entry),
      change: { low: denoised(low, scale), high: denoised(high, scale) },
    };
  });
}

/** The change as a fraction of the value before, where that is positive. */
export function relativeChange({ before, after, change }: Contrast): Span | null {
  if (!before || !after || before.low <= 0) return null;
  if (before.low === before.high) return { low: change.low / before.low, high: change.high / before.low };
  return spanOf([after.low, after.high].flatMap((value) => [value / before.low - 1, value / before.high - 1]));
}

export const CONTRAST_FIELDS: readonly Field<Contrast>[] = [
  { key: "measure", header: "Measure", read: ({ measure }) => measure },
  { key: "firm", header: "Firm", read: ({ firm }) => firm },
  { key: "product", header: "Product", read: ({ product }) => product },
  ...(["before", "after", "change"] as const).flatMap((side) =>
    (["low", "high"] as const).map(
      (end): Field<Contrast> => ({
        key: `${side}_${end}`,
        header: `${capitalised(side)}, ${end}`,
        style: "figure",
        read: (contrast) => contrast[side]?.[end] ?? null,
      }),
    ),
  ),
];
