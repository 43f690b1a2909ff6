/** A merger's effect across the points of a sweep. */

import { afterMergerOnly } from "../../analysis/sweep/merger.js";
import { thresholdAxis } from "../../analysis/sweep/thresholds/search.js";
import type { Axis } from "../../model/changes/parse.js";
import { greatest, least } from "../../numeric/vectors.js";
import { PERCENT } from "../../words/numbers.js";
import { allOf, listed } from "../../words/phrases.js";
import type { BandPoint, Line, LineChart } from "../chart.js";
import type { Depth, Section } from "../document.js";
import { note, present, section } from "../document.js";
import type { Effect } from "../shared/merger-effect.js";
import { EFFECT_FIELDS, EFFECT_MEANING, indexExtremes, leftOutSentence } from "../shared/merger-effect.js";
import type { SubjectOf } from "../subject.js";
import type { Field } from "../table.js";
import { fieldsOf, tabulate } from "../table.js";
import { axisName } from "./axis-name.js";
import type { PointSummary } from "./point-summary.js";

type Swept = SubjectOf<"sweep">;

export function afterOnlySentence(plan: Swept["plan"]): string | null {
  const targets = afterMergerOnly(plan);
  const verb = targets.length > 1 ? "change" : "changes";
  return targets.length > 0
    ? `${listed(targets)} ${verb} only after the merger, as a saving would, so the effect shown is of both together.`
    : null;
}

export function effectSentence({ plan: { merger }, summary }: Swept): string | null {
  if (!merger) return null;
  const range = indexExtremes(summary.samples);
  const scope = summary.samples.length < summary.count ? "Over the points shown, the" : "The";
  const effect = range ? `changes prices by ${range}` : "has no known effect";
  return present([
    `${scope} merger of ${allOf(merger.members)} ${effect}.`,
    range && leftOutSentence(summary.samples),
    "What follows is of the market after it.",
  ]).join(" ");
}

export function effectSections({ plan, summary: { samples } }: Swept, depth: Depth): Section[] {
  if (!plan.merger) return [];
  const fields: Field<PointSummary>[] = [
    { key: "label", header: "Point", read: ({ label }) => label },
    ...fieldsOf(EFFECT_FIELDS, ({ effect }: PointSummary) => effect),
  ];
  const axis = thresholdAxis(plan);
  return section(
    "The merger's effect",
    tabulate("points", samples, fields, "spread"),
    note(EFFECT_MEANING),
    axis && effectChart(axis, samples, depth),
  );
}

function effectChart(axis: Axis, samples: readonly PointSummary[], depth: Depth): LineChart | null {
  const ordered = samples.toSorted((a, b) => a.values[axis.target] - b.values[axis.target]);
  const lineOf = (name: string, key: keyof Effect): Line => {
    const stretches: BandPoint[][] = [[]];
    for (const { values, effect } of ordered) {
      const span = effect?.[key];
      if (span) stretches.at(-1)!.push({ x: values[axis.target], y: PERCENT * span.low, upTo: PERCENT * span.high });
      else stretches.push([]);
    }
    const segments = stretches.filter((stretch) => stretch.length > 0);
    return { name, segments, bands: segments.filter((stretch) => stretch.some(({ y, upTo }) => upTo > y)) };
  };
  const lines = [lineOf("All", "priceIndex"), ...(depth === "full" ? [lineOf("Merging firms", "membersPrices")] : [])];
  if (lines.some(({ segments }) => segments.length === 0)) return null;
  return {
    type: "lines",
    title: "Change in prices (%)",
    xAxis: axisName(axis),
    yAxis: "Change in prices (%)",
    xRange: [least(axis.values), greatest(axis.values)],
    lines,
  };
}
