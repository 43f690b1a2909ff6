/** The report of `compare`: a table and a chart of each kind of change, and the order of its sections. */

import { capitalised } from "../../words/phrases.js";
import type { BarChart } from "../chart.js";
import { type Depth, note, type Report, type Section, section } from "../document.js";
import { barChart, barOf } from "../shared/bar-chart.js";
import { datasetOfSolutions, type Layout, sheetLayouts, tidyLayout } from "../shared/datasets.js";
import { dimensionsOf, measureFields } from "../shared/fields.js";
import { hasOwnPrices, isLinked } from "../shared/market-traits.js";
import { spanField } from "../shared/spans.js";
import { certificateOf, titleOf } from "../shared/verdict.js";
import type { SubjectOf } from "../subject.js";
import {
  type Column,
  type Dataset,
  datasetOf,
  type Field,
  headerWithUnit,
  LONGEST_WHOLE,
  type Table,
  tabulate,
  without,
} from "../table.js";
import {
  CONTRAST_FIELDS,
  type Contrast,
  contrastsOf,
  indexContrast,
  isOfMarket,
  relativeChange,
  scopeOf,
} from "./changes.js";
import { demandsDatasets, demandsSections } from "./demand-forms.js";
import { compareFinding } from "./finding.js";
import { mergerDatasets, mergerSections } from "./merger-screens.js";
import { linkChanges } from "./network.js";

type Compared = SubjectOf<"compare">;

/** The contrasts of one table and its chart. */
interface Topic {
  readonly heading: string;
  readonly axis: Pick<Column, "header" | "unit">;
  readonly noun: string;
  /** Whether its rows are different measures, which share no unit and no number of decimals. */
  readonly isMixed?: boolean;
  readonly name: Field<Contrast>;
  readonly contrasts: readonly Contrast[];
}

const INDEX_MEANING =
  "The index is the cost of the quantities bought before. The average price is weighted by each side's own sales.";

const SURPLUSES: readonly string[] = ["consumerSurplus", "producerSurplus", "taxRevenue", "congestionRent", "welfare"];

function topicsOf({ after }: Compared, contrasts: readonly Contrast[]): Topic[] {
  const dimensions = dimensionsOf(after);
  const topic = (
    measure: Contrast["measure"],
    header: string,
    unit: string | undefined,
    scope: "firm" | "product" | "market",
  ): Topic => ({
    heading: `${headerWithUnit({ header, unit })} by ${scope}`,
    axis: { header, unit },
    noun: `${scope}s`,
    name: { key: scope, header: capitalised(scope), read: (contrast) => contrast[scope] ?? null },
    contrasts: contrasts.filter((each) => each.measure === measure && scopeOf(each) === scope),
  });
  const output = (scope: "firm" | "product"): Topic => topic("quantity", "Output", dimensions.quantity.unit, scope);
  return [
    topic("price", "Price", dimensions.price.unit, "market"),
    topic("consumerSurplus", "Consumer surplus", dimensions.money.unit, "market"),
    topic("price", "Price", dimensions.price.unit, "product"),
    output("product").contrasts.length > 0 ? output("product") : output("firm"),
    topic("profit", "Profit", dimensions.money.unit, "firm"),
  ];
}

function marketTopic({ before, after }: Compared, contrasts: readonly Contrast[]): Topic {
  const dimensions = dimensionsOf(after);
  const labels: Partial<Record<Contrast["measure"], Topic["axis"]>> = {
    ...measureFields(after, dimensions),
    priceIndex: { header: "Price index" },
  };
  const isIndex = ({ measure }: Contrast): boolean => measure === "priceIndex";
  const isTaxed = Boolean(before.tax ?? after.tax);
  const shown = contrasts.filter((contrast) => isOfMarket(contrast) && (isTaxed || contrast.measure !== "taxRevenue"));
  return {
    heading: "The market",
    axis: { header: "Surplus", unit: dimensions.money.unit },
    noun: "measures",
    isMixed: true,
    name: {
      key: "measure",
      header: "Measure",
      read: ({ measure }) => headerWithUnit(labels[measure]!),
    },
    contrasts: [...shown.filter(isIndex), ...shown.filter((contrast) => !isIndex(contrast))],
  };
}

function tableOf({ name, noun, isMixed, contrasts }: Topic): Table {
  const shown = (side: "before" | "after" | "change") => (contrast: Contrast) => {
    const span = contrast[side];
    return span && contrast.measure === "hhi" ? { low: Math.round(span.low), high: Math.round(span.high) } : span;
  };
  const size = ({ before, after }: Contrast): number => Math.max(before?.high ?? 0, after?.high ?? 0);
  const ranked = contrasts.length > LONGEST_WHOLE ? contrasts.toSorted((a, b) => size(b) - size(a)) : contrasts;
  return tabulate(`${noun}, largest first`, ranked, [
    name,
    spanField("Before", isMixed ? "figure" : "amount", shown("before")),
    spanField("After", isMixed ? "figure" : "amount", shown("after")),
    spanField("Change", isMixed ? "figure-change" : "change", shown("change")),
    spanField("In percent", "percent-change", (contrast) =>
      contrast.measure === "hhi" ? null : relativeChange(contrast),
    ),
  ]);
}

function chartOf({ axis, noun, isMixed, name, contrasts }: Topic): BarChart | null {
  const levels = contrasts.filter(({ before, after }) => before && after);
  if (levels.length < (isMixed ? 2 : 1)) return null;
  const groups = levels.map((contrast) => ({
    name: String(name.read(contrast)),
    values: [barOf(contrast.before), barOf(contrast.after)],
  }));
  const title = `${axis.header} before and after`;
  return barChart({ title, axis: headerWithUnit(axis), layout: "beside", series: ["Before", "After"], groups }, noun);
}

function compareSections(compared: Compared, contrasts: readonly Contrast[], depth: Depth): Section[] {
  const { merger, before, after } = compared.result;
  const market = marketTopic(compared, contrasts);
  const surplus = chartOf({
    ...market,
    contrasts: market.contrasts.filter(({ measure }) => SURPLUSES.includes(measure)),
  });
  const hasRanges = contrasts.length > 0 && [before, after].some(({ equilibria }) => equilibria.length > 1);
  const ranges = hasRanges && note("A range spans every pair of a listed equilibrium before and one after.");
  const hasIndex = contrasts.some(({ measure }) => measure === "priceIndex");
  const topics = topicsOf(compared, contrasts);
  // A screen has room for one chart besides that of the surpluses: the first, of prices or else of outputs.
  const charted = depth === "full" ? topics : topics.filter((topic) => topic.contrasts.length > 0).slice(0, 1);
  return [
    ...demandsSections(compared),
    ...section(market.heading, tableOf(market), ranges, hasIndex && note(INDEX_MEANING), surplus),
    ...topics.flatMap((topic) => section(topic.heading, tableOf(topic), charted.includes(topic) && chartOf(topic))),
    ...linkChanges(compared.after, compared.result),
    ...(merger ? mergerSections(merger) : []),
  ];
}

export function compareReport(compared: Compared): Report {
  const { before, after, result } = compared;
  const index =
    result.priceIndex && (hasOwnPrices(before) || hasOwnPrices(after)) ? [indexContrast(result.priceIndex)] : [];
  const contrasts = [...contrastsOf(result), ...index];
  const changes = (): Dataset =>
    datasetOf("Changes", contrasts, isLinked(after) ? CONTRAST_FIELDS : without(CONTRAST_FIELDS, "market"));
  const bothSides = (layout: Layout): Dataset =>
    datasetOfSolutions(
      layout,
      [{ key: "side", header: "Side" }],
      [
        [result.before, ["before"]],
        [result.after, ["after"]],
      ],
    );
  const both = {
    ...result.after,
    warnings: result.warnings,
    equilibria: [...result.before.equilibria, ...result.after.equilibria],
  };
  return {
    title: `${titleOf(before)}: before and after`,
    model: before,
    finding: compareFinding(compared, contrasts),
    warnings: result.warnings,
    certificate: both.equilibria.length > 0 ? certificateOf(after, both).slice(0, 1) : [],
    sections: (depth) => compareSections(compared, contrasts, depth),
    tidy: (rows) => (rows === "firms" ? changes() : bothSides(tidyLayout(after, rows))),
    sheets: () => [
      changes(),
      ...demandsDatasets(compared),
      ...(result.merger ? mergerDatasets(result.merger) : []),
      ...sheetLayouts(after).map(bothSides),
    ],
  };
}
