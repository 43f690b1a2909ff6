/** A merger's effect in a few figures, to set side by side over forms of demand or the points of a sweep. */

import { costChange } from "../../analysis/compare/price-index.js";
import type { Comparison } from "../../analysis/results.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import { listed } from "../../words/phrases.js";
import type { Field } from "../table.js";
import { extremesText, spanField } from "./spans.js";

export type Effect = Record<"priceIndex" | "membersPrices" | "consumerSurplus" | "welfare", Span | null>;

export function effectOf({ before, after, priceIndex: index, changes, merger }: Comparison): Effect {
  const ofMarket = (name: string): Span | null =>
    changes.find(({ measure, firm }) => measure === name && firm === null) ?? null;
  const rises = before.equilibria.flatMap(({ rows }) => {
    const quantities = rows.map(({ firm, quantity }) => (merger?.members.includes(firm) ? quantity : 0));
    return after.equilibria.map((later) =>
      costChange(
        quantities,
        rows.map(({ price }) => price),
        later.rows.map(({ price }) => price),
      ),
    );
  });
  return {
    priceIndex: index,
    membersPrices: index && spanOf(rises),
    consumerSurplus: ofMarket("consumerSurplus"),
    welfare: ofMarket("welfare"),
  };
}

export const EFFECT_FIELDS: readonly Field<Effect | undefined>[] = [
  spanField("All prices", "percent-change", (effect) => effect?.priceIndex ?? null),
  spanField("Merging firms' prices", "percent-change", (effect) => effect?.membersPrices ?? null),
  spanField("Consumer surplus", "figure-change", (effect) => effect?.consumerSurplus ?? null),
  spanField("Welfare", "figure-change", (effect) => effect?.welfare ?? null),
];

export const EFFECT_MEANING = "Each figure is after less before. Prices are weighted by the quantities bought before.";

interface Labelled {
  readonly label: string;
  readonly effect?: Effect;
}

/** What `indexExtremes` cannot count, as a sentence. Null if every effect is known. */
export function leftOutSentence(effects: readonly Labelled[]): string | null {
  const labels = effects.filter(({ effect }) => !effect?.priceIndex).map(({ label }) => label);
  return labels.length > 0 ? `That leaves out ${listed(labels)}, which gave no figure and may lie outside it.` : null;
}

/** The least and the greatest change in prices, each with its label. Null if no effect is known. */
export function indexExtremes(effects: readonly Labelled[]): string | null {
  const indices = effects.map(({ label, effect }) => ({ label, span: effect?.priceIndex }));
  return extremesText(indices, "percent-change");
}
