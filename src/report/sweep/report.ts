/** The report of `sweep`: the order of its finding and sections, and its datasets. */

import type { Threshold } from "../../analysis/results.js";
import type { Plan } from "../../analysis/sweep/plan.js";
import { thresholdAxis } from "../../analysis/sweep/thresholds/search.js";
import { doubtsFit } from "../../model/warnings.js";
import { greatest, least } from "../../numeric/vectors.js";
import { formatCount, formatRange } from "../../words/numbers.js";
import { counted } from "../../words/phrases.js";
import { type Depth, note, present, type Report, type Section, section } from "../document.js";
import { datasetOfSolutions, type Layout, sheetLayouts, tidyLayout } from "../shared/datasets.js";
import { gainSentence, titleOf } from "../shared/verdict.js";
import type { SubjectOf } from "../subject.js";
import { type Dataset, datasetOf, type Field, tabulate } from "../table.js";
import { axisName } from "./axis-name.js";
import { benchmarkSections, markupSentence } from "./benchmarks.js";
import { sweepCharts } from "./charts/choose.js";
import { withDraws } from "./draws/report.js";
import { sweepFinding } from "./finding.js";
import { afterOnlySentence, effectSections, effectSentence } from "./merger.js";
import { leadCells, leadColumns, pointTable } from "./point-tables.js";

type Swept = SubjectOf<"sweep">;

const THRESHOLD_CAVEAT =
  "Thresholds are located to six digits and read towards higher values. Changes that cancel between two grid points can be missed.";

function thresholdFields(header: string): Field<Threshold>[] {
  return [
    { key: "at", header, style: "figure", read: ({ at }) => at },
    { key: "event", header: "What changes", read: ({ event }) => event },
  ];
}

function sweepSections(swept: Swept, depth: Depth): Section[] {
  const { plan, summary, thresholds } = swept;
  const axis = thresholdAxis(plan);
  const sampling = `Tables and charts draw on ${formatCount(summary.samples.length)} of the ${formatCount(summary.count)} points. The CSV, JSON and XLSX reports hold them all.`;
  const points = section(
    "Points",
    pointTable(plan, summary.samples, depth),
    summary.samples.length < summary.count && note(sampling),
  );
  const changes = axis
    ? section("Thresholds", tabulate("thresholds", thresholds, thresholdFields(axisName(axis))), note(THRESHOLD_CAVEAT))
    : [];
  const charts = sweepCharts(swept, depth);
  if (depth === "glance") return [...points, ...changes, ...section(undefined, ...charts)];
  return [...section("Charts", ...charts), ...changes, ...points];
}

function variationsOf({ axes, cases, targets, sample }: Plan): string[] {
  const byCase = targets.slice(0, targets.length - axes.length - (sample?.inputs.length ?? 0)).join(", ") || "owners";
  return [
    ...(cases.length > 0 ? [`Varied over ${counted(cases.length, "case")}: ${byCase}.`] : []),
    ...axes.map((axis) => {
      const range = formatRange(least(axis.values), greatest(axis.values));
      return `Varied: ${axisName(axis)}, over ${counted(axis.values.length, "value")} (${range}).`;
    }),
  ];
}

export function sweepReport(swept: Swept): Report {
  const { plan, summary, result } = swept;
  const everyPoint = (layout: Layout): Dataset =>
    datasetOfSolutions(
      layout,
      leadColumns(plan),
      result.points.map((point, k) => [point.result, leadCells(plan, point, swept.indices[k])]),
    );
  const report: Report = {
    title: swept.title ?? `${titleOf(plan.merger?.base ?? plan.market)}: a sweep`,
    model: plan.market,
    variations: variationsOf(plan),
    finding: present([
      effectSentence(swept),
      afterOnlySentence(swept.plan),
      ...sweepFinding(swept),
      markupSentence(summary),
    ]),
    // The summary has the doubts on the fit already, with how many points they arose at.
    warnings: [...summary.warnings, ...result.warnings.filter((warning) => !doubtsFit(warning))],
    certificate:
      summary.lowest || summary.unweightedMeans > 0 ? [gainSentence(summary, summary.turnover, summary.warnings)] : [],
    sections: (depth) => [
      ...effectSections(swept, depth),
      ...benchmarkSections(summary),
      ...sweepSections(swept, depth),
    ],
    tidy: (rows) => everyPoint(tidyLayout(plan.market, rows)),
    sheets: () => [
      ...sheetLayouts(plan.market).map(everyPoint),
      ...(swept.thresholds.length > 0 ? [datasetOf("Thresholds", swept.thresholds, thresholdFields("At"))] : []),
    ],
  };
  return plan.sample ? withDraws(report, swept) : report;
}
