/** A bar chart in SVG. */
import * as Plot from "@observablehq/plot";
import { greatest } from "../../../numeric/vectors.js";
import { formatRange } from "../../../words/numbers.js";
import { printable } from "../../../words/phrases.js";
import type { BarChart } from "../../chart.js";
import { shorten } from "../terminal/width.js";
import { colourOf, type Drawing, GREY, horizontalAxis, marginFor } from "./theme.js";

/** A name may have a letter for each so many pixels of the chart. */
const WIDTH_FOR_LETTER = 26;
/** A capacity that is as good as unlimited must not shrink the outputs to nothing, so it is clipped at so many times the largest. */
const LONGEST_OUTER = 8;
const PALE = "#dde2e9";

/** Its top and bottom are measured in groups, from the top of the chart. */
interface PlacedBar {
  readonly top: number;
  readonly bottom: number;
  readonly low: number;
  readonly high: number;
  readonly paint: string;
  readonly label: string;
  readonly tip: string;
  /** Where its label starts. */
  readonly end: number;
}

function paintsOf({ series, layout }: BarChart): string[] {
  if (series.length === 1) return [colourOf(0)];
  return [layout === "within" ? PALE : GREY, colourOf(0)];
}

function barsOf(chart: BarChart): PlacedBar[] {
  const paints = paintsOf(chart);
  const isWithin = chart.layout === "within";
  const thickness = isWithin ? 0.7 : 0.76 / chart.series.length;
  const inner = greatest(chart.groups.map(({ values }) => values.at(-1)?.upTo ?? 0));
  const clipped = (value: number): number => (isWithin && inner > 0 ? Math.min(value, LONGEST_OUTER * inner) : value);
  return chart.groups.flatMap(({ name, values }, group) => {
    const figures = values.map((bar) => bar && formatRange(bar.value, bar.upTo ?? bar.value));
    const ends = values.map((bar) => clipped(Math.max(0, bar?.upTo ?? bar?.value ?? 0)));
    // Bars within each other share one label, such as "30 of 40".
    const whole = figures.filter(Boolean).reverse().join(" of ");
    const labels = isWithin ? values.map(() => "").with(-1, whole) : figures;
    return values.flatMap((bar, index) => {
      if (!bar) return [];
      const top = group + (isWithin ? -0.35 : -0.38 + index * thickness);
      const label = labels[index] ?? "";
      const tip = `${name}, ${chart.series[index]}: ${figures[index]}`;
      const end = isWithin ? Math.max(...ends) : ends[index];
      return {
        top,
        bottom: top + thickness,
        low: clipped(bar.value),
        high: clipped(bar.upTo ?? bar.value),
        paint: paints[index],
        label,
        tip,
        end,
      };
    });
  });
}

export function barPlot(chart: BarChart, width: number): Drawing {
  const bars = barsOf(chart);
  const names = chart.groups.map(({ name }) => shorten(printable(name), Math.floor(width / WIDTH_FOR_LETTER)));
  const rowHeight = chart.layout === "within" ? 24 : 18 * chart.series.length;
  const extent = { y1: "top", y2: "bottom", fill: "paint", title: "tip" };
  const solidEnd = ({ low, high }: PlacedBar): number => Math.max(low, Math.min(0, high));
  return {
    legend: chart.series.length > 1 ? chart.series.map((name, index) => ({ name, paint: paintsOf(chart)[index] })) : [],
    options: {
      height: 56 + names.length * (names.length > 4 ? rowHeight : 1.3 * rowHeight),
      marginTop: 8,
      marginBottom: 44,
      marginLeft: marginFor(names),
      marginRight: marginFor(bars.map(({ label }) => label)),
      x: {
        ...horizontalAxis(chart.axis),
        grid: true,
        domain: bars.every(({ low, high }) => !low && !high) ? [0, 1] : undefined,
      },
      y: {
        domain: [names.length - 0.5, -0.5],
        ticks: [...names.keys()],
        tickFormat: (index) => names[index],
        tickSize: 0,
        label: null,
      },
      color: { type: "identity" },
      marks: [
        Plot.rect(bars, { ...extent, x1: 0, x2: solidEnd }),
        Plot.rect(
          bars.filter(({ low, high }) => high > low),
          { ...extent, x1: "low", x2: "high", fillOpacity: 0.45 },
        ),
        Plot.text(bars, {
          x: "end",
          y: ({ top, bottom }: PlacedBar) => (top + bottom) / 2,
          text: "label",
          textAnchor: "start",
          dx: 5,
        }),
        Plot.ruleX([0]),
      ],
    },
  };
}
