import { greatest } from "../../numeric/vectors.js";
import { formatCount, formatNumber } from "../../words/numbers.js";
import type { BarChart } from "../chart.js";
import { present } from "../document.js";
import { largest } from "../selection.js";

const MOST_BARS = 20;

/** A bar chart of the groups with the longest bars. */
export function barChart(chart: Omit<BarChart, "type" | "caption">, noun: string): BarChart {
  const size = ({ values }: BarChart["groups"][number]): number => {
    const measured = chart.layout === "within" ? values.slice(-1) : values;
    return greatest(measured.map((bar) => Math.abs(bar?.upTo ?? 0)));
  };
  const groups = largest(chart.groups, MOST_BARS, size);
  const isRange = (bar: BarChart["groups"][number]["values"][number]): boolean =>
    bar?.upTo !== undefined && formatNumber(bar.upTo) !== formatNumber(bar.value);
  const caption = present([
    groups.length < chart.groups.length && `The ${MOST_BARS} largest of ${formatCount(chart.groups.length)} ${noun}.`,
    groups.some(({ values }) => values.some(isRange)) && "The lighter part of a bar is its range over the equilibria.",
  ]).join(" ");
  return { ...chart, type: "bars", groups, caption };
}
