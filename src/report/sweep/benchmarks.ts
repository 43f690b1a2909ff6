/** Market power across the points of a sweep. */

import { spanOf } from "../../model/span.js";
import type { Section } from "../document.js";
import { section } from "../document.js";
import { BENCHMARK_FIELDS } from "../shared/benchmark-figures.js";
import { extremesText, spanField } from "../shared/spans.js";
import type { Field } from "../table.js";
import { fieldsOf, tabulate } from "../table.js";
import type { PointSummary } from "./point-summary.js";
import type { SweepSummary } from "./summary.js";

export function markupSentence({ samples, count }: SweepSummary): string | null {
  const markups = samples.map(({ label, benchmarks }) => ({ label, span: benchmarks?.markup }));
  const range = extremesText(markups, "percent");
  const scope = samples.length < count ? "Over the points shown, the" : "The";
  return range && `${scope} markup over the competitive price runs from ${range}.`;
}

export function benchmarkSections({ samples }: SweepSummary): Section[] {
  if (!samples.some(({ benchmarks }) => benchmarks)) return [];
  const fields: Field<PointSummary>[] = [
    { key: "label", header: "Point", read: ({ label }) => label },
    spanField("Price", "amount", ({ outcomes }) => spanOf(outcomes.map(({ price }) => price))),
    ...fieldsOf(BENCHMARK_FIELDS, ({ benchmarks }: PointSummary) => benchmarks),
  ];
  return section("Beside the benchmarks", tabulate("points", samples, fields, "spread"));
}
