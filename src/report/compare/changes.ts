/** Each change of a comparison, beside the values before and after. */

import { firmTotals } from "../../analysis/compare/differences.js";
import type { Comparison, MeasureChange } from "../../analysis/results.js";
import { withinTies } from "../../games/shared/accounts/tied-figures.js";
import { groupedBy } from "../../model/rows.js";
import type { Equilibrium, Solution } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import { denoised } from "../../words/numbers.js";
import { capitalised } from "../../words/phrases.js";
import { DIFFERENCE_NOISE } from "../shared/spans.js";
import type { Field } from "../table.js";

/** One figure before and after, and its change. */
export interface Contrast extends Pick<MeasureChange, "firm" | "product" | "market"> {
  readonly measure: MeasureChange["measure"] | "priceIndex";
  /** Null for a surplus that has no level, though its change is known. */
  readonly before: Span | null;
  readonly after: Span | null;
  readonly change: Span;
}

/** Reads, in one equilibrium, the figure that a change is of. Where plants tie, it may have two ends. */
type Reader = (change: MeasureChange) => number | null | (number | null)[];

/** The level that a price index starts from. */
const INDEX_BASE = 100;

/** Merging firms are summed under the merged name, and a firm that exists on one side only is 0 on the other. */
function readerOf(equilibrium: Equilibrium, { merger }: Comparison): Reader {
  const owner = (firm: string): string => (merger?.members.includes(firm) ? merger.firm : firm);
  const totalOf = firmTotals(equilibrium, owner);
  const products = groupedBy(equilibrium.rows, ({ name }) => name);
  const markets = new Map(equilibrium.markets.map((outcome) => [outcome.market, outcome]));
  return ({ measure, firm, product, market }) => {
    if (market !== undefined) {
      const figures: Partial<Record<MeasureChange["measure"], number | null>> = markets.get(market)!;
      return figures[measure] ?? null;
    }
    if (product !== null) {
      const namesakes = products.get(product) ?? [];
      const row = namesakes.find((candidate) => owner(candidate.firm) === firm) ?? namesakes[0];
      return row?.[measure === "price" ? "price" : "quantity"] ?? 0;
    }
    if (measure !== "quantity" && measure !== "profit")
      return withinTies(equilibrium[measure] ?? null, equilibrium, measure);
    return totalOf(firm ?? "", measure);
  };
}

/** Gives the range, over the equilibria of one side, of the figure that a change is of. */
function levelsIn(
  { equilibria, priceRange }: Solution,
  comparison: Comparison,
): (change: MeasureChange) => Span | null {
  const readers = equilibria.map((equilibrium) => readerOf(equilibrium, comparison));
  return (change) => {
    const isBounded = priceRange && change.measure === "price" && isOfMarket(change);
    return spanOf(isBounded ? priceRange : readers.flatMap((read) => read(change)));
  };
}

export function contrastsOf(comparison: Comparison): Contrast[] {
  const levelBefore = levelsIn(comparison.before, comparison);
  const levelAfter = levelsIn(comparison.after, comparison);
  return comparison.changes.map((entry) => {
    const { low, high, measure, firm, product, market } = entry;
    const before = levelBefore(entry);
    const scale = before ? DIFFERENCE_NOISE * Math.max(-before.low, before.high) : 0;
    return {
      measure,
      firm,
      product,
      market,
      before,
      after: levelAfter(entry),
      change: { low: denoised(low, scale), high: denoised(high, scale) },
    };
  });
}

export function indexContrast({ low, high }: Span): Contrast {
  const change = { low: INDEX_BASE * low, high: INDEX_BASE * high };
  const after = { low: INDEX_BASE + change.low, high: INDEX_BASE + change.high };
  return {
    measure: "priceIndex",
    firm: null,
    product: null,
    before: { low: INDEX_BASE, high: INDEX_BASE },
    after,
    change,
  };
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
  { key: "market", header: "Market", read: ({ market }) => market ?? null },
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

type Scopes = Pick<Contrast, "firm" | "product" | "market">;

/** Whether a figure is of a product, a firm or one linked market. Null if it is of the whole model. */
export function scopeOf(contrast: Scopes): keyof Scopes | null {
  return (["product", "firm", "market"] as const).find((scope) => typeof contrast[scope] === "string") ?? null;
}

export function isOfMarket(contrast: Scopes): boolean {
  return scopeOf(contrast) === null;
}
