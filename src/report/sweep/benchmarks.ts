/** Market power across the points of a sweep. */

import { spanOf } from "../../model/span.js";
import { formatNumber } from "../../words/numbers.js";
import type { Section } from "../document.js";
import { section } from "../document.js";
import { BENCHMARK_FIELDS } from "../shared/benchmark-figures.js";
import { spanField } from "../shared/spans.js";
import type { Field } from "../table.js";
import { fieldsOf, tabulate } from "../table.js";
import type { PointSummary } from "./point-summary.js";
import { SweepSummary } from "./summary.js";

export function markupSentence({ samples, count }: SweepSummary): string | null {
  const ends = samples.flatMap(({ label, benchmarks }) =>
    benchmarks?.markup ? [benchmarks.markup.low, benchmarks.markup.high].map((value) => ({ label, value })) : [],
  );
  if (ends.length === 0) return null;
  ends.sort((a, b) => a.value - b.value);
  const [lowest, highest] = [ends[0], ends[ends.length - 1]].map(
    ({ label, value }) => `${formatNumber(value, "percent")} (${label})`,
  );
  return `${samples.length < count ? "Over the points shown, the" : "The"} markup over the competitive price runs from ${lowest} to ${highest}.`;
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
