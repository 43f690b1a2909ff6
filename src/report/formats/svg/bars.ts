import * as Plot from "@observablehq/plot";
import { groupedBy } from "../../../model/rows.js";
import { greatest } from "../../../numeric/vectors.js";
import { formatNumber, formatRange, rounded } from "../../../words/numbers.js";
import { printable } from "../../../words/phrases.js";
import type { BarChart, StepChart } from "../../chart.js";
import { shorten } from "../terminal/width.js";
import { colourOf, type Drawing, GREY, horizontalAxis, INK, marginFor, verticalAxis } from "./theme.js";

/** A name may have a letter for each so many pixels of the chart. */
const WIDTH_FOR_LETTER = 26;
const LONGEST_OUTER = 8;
const MOST_OUTLINED = 100;
const PALE = "#dde2e9";

/** A bar, with its place measured in groups from the top. */
interface Bar {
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
  return series.length === 1 ? [colourOf(0)] : [layout === "within" ? PALE : GREY, colourOf(0)];
}

function barsOf(chart: BarChart): Bar[] {
  const paints = paintsOf(chart);
  const isWithin = chart.layout === "within";
  const thickness = isWithin ? 0.7 : 0.76 / chart.series.length;
  // A capacity that is as good as unlimited must not shrink the outputs to nothing.
  const inner = greatest(chart.groups.map(({ values }) => values.at(-1)?.upTo ?? 0));
  const cut = (value: number): number => (isWithin && inner > 0 ? Math.min(value, LONGEST_OUTER * inner) : value);
  return chart.groups.flatMap(({ name, values }, group) => {
    const figures = values.map((bar) => bar && formatRange(bar.value, bar.upTo ?? bar.value));
    const ends = values.map((bar) => cut(Math.max(0, bar?.upTo ?? bar?.value ?? 0)));
    const whole = figures.filter(Boolean).reverse().join(" of ");
    return values.flatMap((bar, index) => {
      if (!bar) return [];
      const top = group + (isWithin ? -0.35 : -0.38 + index * thickness);
      const label = isWithin ? (index === values.length - 1 ? whole : "") : (figures[index] ?? "");
      const tip = `${name}, ${chart.series[index]}: ${figures[index]}`;
      const end = isWithin ? Math.max(...ends) : ends[index];
      return {
        top,
        bottom: top + thickness,
        low: cut(bar.value),
        high: cut(bar.upTo ?? bar.value),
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
  const place = { y1: "top", y2: "bottom", fill: "paint", title: "tip" };
  const sure = ({ low, high }: Bar): number => Math.max(low, Math.min(0, high));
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
        Plot.rect(bars, { ...place, x1: 0, x2: sure }),
        Plot.rect(
          bars.filter(({ low, high }) => high > low),
          { ...place, x1: "low", x2: "high", fillOpacity: 0.45 },
        ),
        Plot.text(bars, {
          x: "end",
          y: ({ top, bottom }: Bar) => (top + bottom) / 2,
          text: "label",
          textAnchor: "start",
          dx: 5,
        }),
        Plot.ruleX([0]),
      ],
    },
  };
}

export function stepPlot({ steps, groups, level, others = [], xAxis, yAxis }: StepChart): Drawing {
  type Step = StepChart["steps"][number];
  const paints = new Map(groups.map((group, index) => [group, colourOf(index)]));
  // A few dear plants must not flatten the rest, nor a free one vanish.
  const ceiling = level.y > 0 ? 3 * level.y : Infinity;
  const topOf = ({ height }: Step): number =>
    height < 0 ? height : Math.min(ceiling, Math.max(height, Math.abs(level.y) / 60));
  const blocks = (from: "from" | "usedTo", to: "usedTo" | "to", fillOpacity: number): Plot.Markish => {
    const drawn = steps.filter((step) => step[from] < step[to]);
    if (steps.length <= MOST_OUTLINED) {
      const title = ({ name, group, height }: Step): string => `${name} (${group}): ${formatNumber(height)}`;
      const fill = ({ group }: Step): string | undefined => paints.get(group);
      return Plot.rect(drawn, {
        x1: from,
        x2: to,
        y1: 0,
        y2: topOf,
        fill,
        fillOpacity,
        title,
        stroke: "white",
        strokeWidth: 0.5,
      });
    }
    // Slivers are too thin to point at, so each owner's make one shape, which is far quicker to draw.
    return Array.from(
      groupedBy(drawn, ({ group }) => group),
      ([group, own]) => {
        const outline = own.flatMap((step, k) => [
          ...(own[k - 1]?.[to] === step[from] ? [] : [[step[from], 0]]),
          [step[from], topOf(step)],
          [step[to], topOf(step)],
          ...(own[k + 1]?.[from] === step[to] ? [] : [[step[to], 0]]),
        ]);
        return Plot.line(outline, {
          fill: paints.get(group),
          fillOpacity,
          stroke: "none",
          shapeRendering: "crispEdges",
        });
      },
    );
  };
  const cut = steps.filter(({ height }) => height > ceiling).slice(-1);
  const halo = { fill: INK, stroke: "white", strokeWidth: 4, dy: -9 };
  return {
    legend: groups.length > 1 ? Array.from(paints, ([name, paint]) => ({ name, paint })) : [],
    options: {
      height: 360,
      marginRight: 36,
      marginTop: 32,
      marginBottom: 44,
      marginLeft: marginFor([formatNumber(rounded(level.y, 2))]) + 16,
      x: horizontalAxis(xAxis),
      y: verticalAxis(yAxis),
      color: { type: "identity" },
      marks: [
        blocks("usedTo", "to", 0.28),
        blocks("from", "usedTo", 1),
        Plot.ruleY([0]),
        Plot.ruleY(others, { y: "y", stroke: INK, strokeOpacity: 0.6, strokeDasharray: "1 3" }),
        // Further in, so that no two labels meet where their levels do.
        ...others.map((other, k) =>
          Plot.text([other], { y: "y", text: "label", frameAnchor: "left", dx: 150 * (k + 1), ...halo }),
        ),
        Plot.ruleY([level.y], { stroke: INK, strokeDasharray: "5 3" }),
        Plot.text([level], { y: "y", text: "label", frameAnchor: "left", dx: 6, fontWeight: 600, ...halo }),
        Plot.text(cut, {
          x: "to",
          y: ceiling,
          text: ({ height }: Step) => `rises to ${formatNumber(height)}`,
          textAnchor: "end",
          ...halo,
        }),
      ],
    },
  };
}
