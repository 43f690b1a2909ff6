/** A bar chart in characters. */

import { greatest, least } from "../../../numeric/vectors.js";
import { formatRange } from "../../../words/numbers.js";
import { printable } from "../../../words/phrases.js";
import type { BarChart } from "../../chart.js";
import { pad, shorten, widthOf } from "./width.js";

const LONGEST_BAR = 40;

const SHORTEST_BAR = 4;

export function drawBars({ groups, series }: Pick<BarChart, "groups" | "series">, width: number): string[] {
  const bars = groups.flatMap(({ name, values }) =>
    values.map((bar, index) => {
      const low = bar?.value ?? 0;
      const high = bar?.upTo ?? low;
      const label = index === 0 ? shorten(printable(name), Math.floor(width / 3)) : "";
      return {
        label,
        series: series.length > 1 ? series[index] : "",
        low,
        high,
        figure: bar ? formatRange(low, high) : "",
      };
    }),
  );
  const widest = (key: "label" | "series" | "figure"): number => greatest(bars.map((bar) => widthOf(bar[key])));
  const labelWidth = widest("label");
  const seriesWidth = widest("series");
  const room = Math.max(SHORTEST_BAR, Math.min(LONGEST_BAR, width - labelWidth - seriesWidth - widest("figure") - 4));
  const left = Math.min(0, least(bars.map(({ low }) => low)));
  const span = Math.max(0, greatest(bars.map(({ high }) => high))) - left || 1;
  const columnOf = (value: number): number => Math.round(((value - left) / span) * room);
  return bars.map((bar) => {
    const zero = columnOf(0);
    const low = columnOf(bar.low);
    const high = columnOf(bar.high);
    const cells = Array.from({ length: Math.max(zero, high) }, (_, cell) => {
      if (cell >= low && cell < high) return "░";
      return cell >= Math.min(zero, low) ? "█" : " ";
    });
    return `${pad(bar.label, labelWidth, "left")}  ${pad(bar.series, seriesWidth, "left")} ${cells.join("")} ${bar.figure}`.trimEnd();
  });
}
