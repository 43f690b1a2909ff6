/** The points of a sweep as tables. */

import type { SweepPoint } from "../../analysis/results.js";
import type { Plan } from "../../analysis/sweep/plan.js";
import { ownersOf } from "../../model/rows.js";
import { spanOf } from "../../model/span.js";
import { sum } from "../../numeric/vectors.js";
import type { NumberStyle } from "../../words/numbers.js";
import { formatCount } from "../../words/numbers.js";
import type { Depth } from "../document.js";
import { BENCHMARK_FIELDS, benchmarkFigures } from "../shared/benchmark-figures.js";
import { dimensionsOf, measureFields } from "../shared/fields.js";
import { isLinked, purchaseNames, setsPrices } from "../shared/market-traits.js";
import { spanCell } from "../shared/spans.js";
import { isContinuum } from "../shared/verdict.js";
import { type Cell, type Column, type Field, LONGEST_WHOLE, type Table, tabulate, without } from "../table.js";
import { axisName } from "./axis-name.js";
import { MOST_BRANCHES, type PointSummary, valuesOf } from "./point-summary.js";
import { variedLinks } from "./varied-links.js";

/** With no more firms or products than this, each has a column. */
const MOST_NAMED_COLUMNS = 4;
/** A table of cases may set many targets, which would crowd out the results. */
const MOST_CASE_COLUMNS = 3;

const LEFT_OUT = {
  full: ["producer_surplus"],
  glance: ["producer_surplus", "consumer_surplus", "tax_revenue", "congestion_rent"],
};

/** A point with all its equilibria, or with the one of this `number`. */
type Entry = PointSummary & { readonly number?: number };

function targetColumns({ targets, axes, sample }: Plan): Column[] {
  return targets.map((key) => {
    const axis = [...axes, ...(sample?.inputs ?? [])].find(({ target }) => target === key);
    return { key, header: axis ? axisName(axis) : key, style: "given" };
  });
}

const INDEX_COLUMNS: readonly Column[] = [
  { key: "price_index_low", header: "Change in prices, least", style: "percent-change" },
  { key: "price_index_high", header: "Change in prices, most", style: "percent-change" },
];

/** The columns that tell one point from another in CSV and workbooks. */
export function leadColumns(plan: Plan): Column[] {
  return [
    { key: "point", header: "Point", style: "count" },
    { key: "label", header: "Label" },
    ...targetColumns(plan),
    ...(plan.merger ? INDEX_COLUMNS : []),
    ...(plan.hasBenchmarks ? BENCHMARK_FIELDS.map(({ key, header, style }) => ({ key, header, style })) : []),
  ];
}

export function leadCells(
  { targets, merger, hasBenchmarks }: Plan,
  { label, values, comparison, result: { benchmarks } }: SweepPoint,
  index: number,
): Cell[] {
  const { low = null, high = null } = comparison?.priceIndex ?? {};
  return [
    index + 1,
    label,
    ...targets.map((target) => values[target] ?? null),
    ...(merger ? [low, high] : []),
    ...(hasBenchmarks ? BENCHMARK_FIELDS.map(({ read }) => read(benchmarks && benchmarkFigures(benchmarks))) : []),
  ];
}

function statusOf(entry: Entry): string {
  if (entry.status !== "multiple") return entry.status;
  if (isContinuum(entry)) return "continuum";
  return `${formatCount(entry.outcomes.length)}${entry.complete ? "" : "+"} equilibria`;
}

function rangeCell(values: readonly number[], style: NumberStyle = "amount"): Cell {
  return spanCell(spanOf(values), style);
}

function variedLinkFields(plan: Plan): Field<Entry>[] {
  const { price, quantity } = dimensionsOf(plan.market);
  return variedLinks(plan).flatMap(({ name }, k): Field<Entry>[] => [
    {
      key: `flow ${k}`,
      header: `${name} flow`,
      ...quantity,
      read: ({ outcomes }) => outcomes.at(0)?.links[k].flow ?? null,
    },
    {
      key: `shadow ${k}`,
      header: `${name} shadow price`,
      ...price,
      read: ({ outcomes }) => outcomes.at(0)?.links[k].shadowPrice ?? null,
    },
  ]);
}

function decisionFields({ market }: Plan): Field<Entry>[] {
  const { price, quantity } = dimensionsOf(market);
  const isByPrice = setsPrices(market) || isLinked(market);
  const key = isByPrice ? "prices" : "outputs";
  const names = isByPrice ? purchaseNames(market) : ownersOf(market.firms).map(({ name }) => name);
  if (names.length === 1 || names.length > MOST_NAMED_COLUMNS) return [];
  return names.map((name, index) => ({
    key: `${key} ${index}`,
    header: `${name} ${isByPrice ? "price" : "output"}`,
    ...(isByPrice ? price : quantity),
    read: ({ outcomes }) => rangeCell(outcomes.flatMap((outcome) => outcome[key][index] ?? [])),
  }));
}

/** While the table stays short, each equilibrium has its own row; otherwise a point's row gives their range. */
function entriesOf(samples: readonly PointSummary[]): (Entry & { readonly verdict: string })[] {
  const isSplit = ({ outcomes }: PointSummary): boolean => outcomes.length > 1 && outcomes.length <= MOST_BRANCHES;
  const hasRoom = sum(samples.map((point) => (isSplit(point) ? point.outcomes.length : 1))) <= LONGEST_WHOLE;
  return samples.flatMap((point) => {
    const whole = { ...point, verdict: statusOf(point) };
    return hasRoom && isSplit(point)
      ? point.outcomes.map((outcome, k) => ({ ...whole, outcomes: [outcome], number: k + 1 }))
      : whole;
  });
}

export function pointTable(plan: Plan, samples: readonly PointSummary[], depth: Depth): Table {
  const all = Object.values(measureFields(plan.market, dimensionsOf(plan.market)));
  const measures = without(all, ...LEFT_OUT[depth]).map(
    (field): Field<Entry> => ({
      ...field,
      read: (entry) => rangeCell(valuesOf(field, entry), field.style),
    }),
  );
  const caseTargets = plan.targets.length - plan.axes.length;
  const targets = targetColumns(plan).slice(caseTargets > MOST_CASE_COLUMNS ? caseTargets : 0);
  const perCase = plan.size / plan.cases.length;
  const caseOf = ({ index }: Entry): Cell => {
    const number = Math.floor(index / perCase);
    return plan.cases.length > 0 ? plan.cases[number].label || formatCount(number + 1) : null;
  };
  return tabulate(
    "points",
    entriesOf(samples),
    [
      { key: "case", header: "Case", read: caseOf },
      ...targets.map(
        (column): Field<Entry> => ({ ...column, style: "given", read: ({ values }) => values[column.key] ?? null }),
      ),
      { key: "status", header: "Status", read: ({ verdict }) => verdict },
      { key: "equilibrium", header: "No.", style: "count", read: ({ number }) => number ?? null },
      ...measures.toSpliced(2, 0, ...decisionFields(plan), ...variedLinkFields(plan)),
    ],
    "spread",
  );
}
