/** A network diagram in SVG: a web of markets, or firms across from the markets that they sell in. */

import * as Plot from "@observablehq/plot";
import { groupedBy } from "../../../model/rows.js";
import { greatest } from "../../../numeric/vectors.js";
import { formatNumber, formatRange, rounded } from "../../../words/numbers.js";
import type { NetworkChart, Xy } from "../../chart.js";
import { extentOf } from "../../chart.js";
import { present } from "../../document.js";
import { acrossLayout, labelOf, RADIUS, webLayout } from "./network-layout.js";
import type { Drawing } from "./theme.js";
import { colourOf, GREY, HALO, INK } from "./theme.js";

const FULL = "#c0392b";
/** Of the cheapest market and the dearest. */
const SHADES = ["#fdf0d5", "#d9730d"];
const THICKNESS = { least: 1, most: 9 };
/** With more lines than this, their flows are left to the table. */
const MOST_LABELLED = 16;
/** Of a row, where firms stand across from markets; and between parallel lines. */
const SPACING = { row: 24, parallel: 16 };

/** A node where it is drawn. */
type Dot = NetworkChart["nodes"][number] & Xy & { readonly radius: number };

/** An edge as it is drawn. */
type Stroke = NetworkChart["edges"][number] & {
  readonly start: Xy;
  readonly end: Xy;
  readonly arrow: Xy;
  /** Of the arrow, in degrees clockwise from straight up. */
  readonly turn: number;
  readonly label: Xy;
  readonly thickness: number;
  readonly paint: string;
};

function heightOf({ nodes, layout }: NetworkChart): number {
  if (layout === "web") return Math.min(900, 220 + 16 * nodes.length);
  const markets = nodes.filter(({ value }) => value !== null).length;
  return SPACING.row * Math.max(8, markets, nodes.length - markets);
}

function dotsOf(chart: NetworkChart, width: number, height: number): Dot[] {
  const isWeb = chart.layout === "web";
  const positions = isWeb ? webLayout(chart, width, height) : acrossLayout(chart, width, height);
  const largestSize = greatest(chart.nodes.map(({ size }) => size)) || 1;
  const largestRadius = isWeb ? RADIUS.most : SPACING.row / 2 - 1;
  return chart.nodes.map((node, k) => ({
    ...node,
    ...positions[k],
    radius: RADIUS.least + (largestRadius - RADIUS.least) * Math.sqrt(node.size / largestSize),
  }));
}

/** Edges between the same two nodes are drawn side by side, with their labels staggered. */
function strokesOf({ edges, layout }: NetworkChart, dots: readonly Dot[], heaviest: number): Stroke[] {
  const usualPaint = layout === "web" ? GREY : colourOf(0);
  const byEnds = groupedBy(edges, ({ from, to }) => [Math.min(from, to), Math.max(from, to)].join());
  return [...byEnds.values()].flatMap((parallel) =>
    parallel.map((edge, k) => {
      const from = dots[edge.from];
      const to = dots[edge.to];
      const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
      const direction = { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
      const aside = Math.sign(edge.to - edge.from) * SPACING.parallel * (k - (parallel.length - 1) / 2);
      const along = (part: number): Xy => ({
        x: from.x + part * (to.x - from.x) - aside * direction.y,
        y: from.y + part * (to.y - from.y) + aside * direction.x,
      });
      return {
        ...edge,
        start: along(0),
        end: along(1),
        arrow: along(0.76),
        turn: 90 + (Math.atan2(direction.y, direction.x) * 180) / Math.PI,
        label: along(0.5 + Math.sign(aside) * 0.14),
        thickness: THICKNESS.least + ((THICKNESS.most - THICKNESS.least) * edge.flow) / heaviest,
        paint: edge.isFull ? FULL : usualPaint,
      };
    }),
  );
}

export function networkPlot(chart: NetworkChart, width: number): Drawing {
  const { nodes, edges, layout, valueAxis } = chart;
  const isWeb = layout === "web";
  const height = heightOf(chart);
  const heaviest = greatest(edges.map(({ flow }) => flow)) || 1;
  const dots = dotsOf(chart, width, height);
  const strokes = strokesOf(chart, dots, heaviest);
  const flowing = isWeb ? strokes.filter(({ flow }) => flow > 0) : [];
  const { low, high, isFlat } = extentOf(nodes.flatMap(({ value }) => value ?? []));
  const scale = Plot.scale({
    color: { type: "linear", domain: isFlat ? [low - 1, high + 1] : [low, high], range: SHADES },
  });
  const shade = ({ value }: Dot): string => (value === null ? INK : scale.apply(value));
  const names = (shown: Dot[], options: Plot.TextOptions): Plot.Markish =>
    Plot.text(shown, { x: "x", y: "y", text: (dot: Dot) => labelOf(dot, isWeb ? "\n" : "  "), ...HALO, ...options });
  return {
    legend: present([
      !isFlat && {
        name: `${valueAxis}: ${formatRange(rounded(low, 4), rounded(high, 4))}`,
        paint: `linear-gradient(90deg, ${SHADES.join(", ")})`,
      },
      edges.some(({ isFull }) => isFull) && { name: "Full", paint: FULL },
    ]),
    options: {
      height,
      margin: 0,
      x: { type: "identity", axis: null },
      y: { type: "identity", axis: null },
      r: { type: "identity" },
      color: { type: "identity" },
      opacity: { type: "identity" },
      marks: [
        Plot.link(strokes, {
          x1: ({ start }: Stroke) => start.x,
          y1: ({ start }: Stroke) => start.y,
          x2: ({ end }: Stroke) => end.x,
          y2: ({ end }: Stroke) => end.y,
          stroke: "paint",
          strokeWidth: "thickness",
          strokeOpacity: ({ flow }: Stroke) => (isWeb ? 1 : 0.15 + 0.5 * (flow / heaviest) ** 0.4),
          curve: isWeb ? "linear" : "bump-x",
          title: ({ name, flow }: Stroke) => `${name}: ${formatNumber(flow)}`,
        }),
        Plot.dot(flowing, {
          x: ({ arrow }: Stroke) => arrow.x,
          y: ({ arrow }: Stroke) => arrow.y,
          symbol: "triangle",
          rotate: "turn",
          r: ({ thickness }: Stroke) => 3 + thickness / 2,
          fill: "paint",
        }),
        Plot.dot(dots, { x: "x", y: "y", r: "radius", fill: shade, stroke: INK, strokeWidth: 0.75, title: "name" }),
        Plot.text(edges.length <= MOST_LABELLED ? flowing : [], {
          x: ({ label }: Stroke) => label.x,
          y: ({ label }: Stroke) => label.y,
          text: ({ flow }: Stroke) => formatNumber(rounded(flow, 4)),
          ...HALO,
          strokeWidth: 9,
          fontStyle: "italic",
        }),
        isWeb
          ? names(dots, { y: ({ y, radius }: Dot) => y + radius + 3, lineAnchor: "top", fontWeight: 600 })
          : [
              names(
                dots.filter(({ value }) => value === null),
                { textAnchor: "end", dx: -RADIUS.most },
              ),
              names(
                dots.filter(({ value }) => value !== null),
                { textAnchor: "start", dx: RADIUS.most },
              ),
            ],
      ],
    },
  };
}
