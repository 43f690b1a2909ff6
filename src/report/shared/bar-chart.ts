/** Builds a bar chart of as many groups as can be read, with a caption that says what is left out. */
import type { Span } from "../../model/span.js";
import { greatest } from "../../numeric/vectors.js";
import { formatCount, formatNumber } from "../../words/numbers.js";
import type { Bar, BarChart, BarGroup } from "../chart.js";
import { present } from "../document.js";
import { largest } from "../selection.js";

const MOST_BARS = 20;

/** A bar to the low end of a span, with a range on to its high end. `factor` scales both. */
export function barOf(span: Span | null, factor = 1): Bar | null {
  return span && { value: factor * span.low, upTo: factor * span.high };
}

/** A bar chart of the groups with the longest bars. */
export function barChart(chart: Omit<BarChart, "type" | "caption">, noun: string): BarChart {
  const size = ({ values }: BarGroup): number => {
    const measured = chart.layout === "within" ? values.slice(-1) : values;
    return greatest(measured.map((bar) => Math.abs(bar?.upTo ?? 0)));
  };
  const groups = largest(chart.groups, MOST_BARS, size);
  const isRange = (bar: Bar | null): boolean =>
    bar?.upTo !== undefined && formatNumber(bar.upTo) !== formatNumber(bar.value);
  const caption = present([
    groups.length < chart.groups.length && `The ${MOST_BARS} largest of ${formatCount(chart.groups.length)} ${noun}.`,
    groups.some(({ values }) => values.some(isRange)) && "The lighter part of a bar is its range over the equilibria.",
  ]).join(" ");
  return { ...chart, type: "bars", groups, caption };
}
