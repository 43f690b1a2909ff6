/** A network: a web of markets, or firms across from the markets that they sell in. */
import * as Plot from "@observablehq/plot";
import { forceCollide, forceLink, forceSimulation, type SimulationNodeDatum } from "d3-force";
import { groupedBy } from "../../../model/rows.js";
import { greatest, least, sum, zeros } from "../../../numeric/vectors.js";
import { formatNumber, formatRange, rounded } from "../../../words/numbers.js";
import { printable } from "../../../words/phrases.js";
import type { NetworkChart, Xy } from "../../chart.js";
import { shorten } from "../terminal/width.js";
import type { Drawing } from "./theme.js";
import { colourOf, GREY, INK, marginFor } from "./theme.js";

const FULL = "#c0392b";
/** Of the cheapest market and the dearest. */
const SHADES = ["#fdf0d5", "#d9730d"];
const LONGEST_NAME = 18;
const RADIUS = { least: 4, most: 16 };
const THICKNESS = { least: 1, most: 9 };
/** With more lines than this, their flows are left to the table. */
const MOST_LABELLED = 16;
/** Of a row, where firms stand across from markets; and between parallel lines. */
const SPACING = { row: 24, parallel: 16 };
const MARGIN = { side: 80, end: 46 };
const HALO = { stroke: "white", strokeWidth: 4, fill: INK };

/** For each pair of nodes, the fewest edges between them. Islands stand a little further apart than that. */
function hops({ nodes, edges }: NetworkChart): number[][] {
  const apart = nodes.map((_, i) => nodes.map((_other, j) => (i === j ? 0 : Infinity)));
  for (const { from, to } of edges) apart[from][to] = apart[to][from] = 1;
  for (const k of nodes.keys())
    for (const row of apart) for (const j of nodes.keys()) row[j] = Math.min(row[j], row[k] + apart[k][j]);
  const far = 1 + greatest(apart.flat().filter(Number.isFinite));
  return apart.map((row) => row.map((distance) => Math.min(distance, far)));
}

/** Springs between every pair, as long as their distance in the network (Kamada and Kawai 1989), and then room for the labels. */
function webLayout(chart: NetworkChart, width: number, height: number): Xy[] {
  const apart = hops(chart);
  const unit = width / 4;
  const points = chart.nodes.map(() => ({}) as Xy & SimulationNodeDatum);
  const springs = apart.flatMap((row, source) =>
    row.slice(0, source).map((length, target) => ({ source, target, length })),
  );
  const pull = forceLink<(typeof points)[number], (typeof springs)[number]>(springs)
    .distance(({ length }) => unit * length)
    .strength(({ length }) => 0.3 / length);
  forceSimulation(points).force("springs", pull).stop().tick(300);

  // The longer way of the layout is turned along the page, and both ways are stretched to fill it.
  const [meanX, meanY] = (["x", "y"] as const).map((key) => sum(points.map((point) => point[key])) / points.length);
  const moment = (term: (x: number, y: number) => number): number =>
    sum(points.map(({ x, y }) => term(x - meanX, y - meanY)));
  const angle =
    Math.atan2(
      2 * moment((x, y) => x * y),
      moment((x, y) => x * x - y * y),
    ) / 2;
  const turned = points.map(({ x, y }) => ({
    x: x * Math.cos(angle) + y * Math.sin(angle),
    y: y * Math.cos(angle) - x * Math.sin(angle),
  }));
  const fitted = (all: readonly Xy[]): Xy[] => {
    const [xs, ys] = (
      [
        ["x", width, Math.min(MARGIN.side, width / 8)],
        ["y", height, MARGIN.end],
      ] as const
    ).map(([key, room, margin]) => {
      const values = all.map((point) => point[key]);
      const [from, span] = [least(values), greatest(values) - least(values)];
      return values.map((value) =>
        span < unit / 4 ? room / 2 : margin + ((value - from) / span) * (room - 2 * margin),
      );
    });
    return xs.map((x, k) => ({ x, y: ys[k] }));
  };
  const spread = fitted(turned);
  forceSimulation(spread as (Xy & SimulationNodeDatum)[])
    .force("room", forceCollide(MARGIN.end * 0.8))
    .stop()
    .tick(100);
  return fitted(spread);
}

/** Each side is sorted by where its partners stand, a few times over, which undoes most crossings. */
function acrossLayout({ nodes, edges }: NetworkChart, width: number, height: number): Xy[] {
  const sides = [true, false].map((isFirm) => [...nodes.keys()].filter((k) => (nodes[k].value === null) === isFirm));
  const ys = zeros(nodes.length);
  const centre = (node: number): number => {
    const own = edges.filter(({ from, to }) => from === node || to === node);
    return (
      sum(own.map(({ from, to, flow }) => flow * ys[from + to - node])) / sum(own.map(({ flow }) => flow)) || height
    );
  };
  for (let pass = 0; pass < 8; pass++) {
    const side = sides[pass % 2];
    if (pass > 0) side.sort((a, b) => centre(a) - centre(b));
    side.forEach((node, k) => (ys[node] = ((k + 0.5) * height) / side.length));
  }
  const [left, right] = sides.map((side) => marginFor(side.map((k) => labelOf(nodes[k], "  "))) + RADIUS.most);
  return nodes.map(({ value }, k) => ({ x: value === null ? left : width - right, y: ys[k] }));
}

function labelOf({ name, value }: NetworkChart["nodes"][number], between: string): string {
  return shorten(printable(name), LONGEST_NAME) + (value === null ? "" : between + formatNumber(rounded(value, 4)));
}

export function networkPlot(chart: NetworkChart, width: number): Drawing {
  const { nodes, edges, layout, valueAxis } = chart;
  const isWeb = layout === "web";
  const markets = nodes.filter(({ value }) => value !== null);
  const height = isWeb
    ? Math.min(900, 220 + 16 * nodes.length)
    : SPACING.row * Math.max(8, markets.length, nodes.length - markets.length);
  const places = isWeb ? webLayout(chart, width, height) : acrossLayout(chart, width, height);
  const [largest, heaviest] = [
    greatest(nodes.map(({ size }) => size)) || 1,
    greatest(edges.map(({ flow }) => flow)) || 1,
  ];
  const most = isWeb ? RADIUS.most : SPACING.row / 2 - 1;
  const dots = nodes.map((node, k) => ({
    ...node,
    ...places[k],
    radius: RADIUS.least + (most - RADIUS.least) * Math.sqrt(node.size / largest),
  }));

  const twins = groupedBy(edges, ({ from, to }) => [Math.min(from, to), Math.max(from, to)].join());
  const strokes = [...twins.values()].flatMap((parallel) =>
    parallel.map((edge, k) => {
      const [a, b] = [dots[edge.from], dots[edge.to]];
      const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
      const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
      const aside = Math.sign(edge.to - edge.from) * SPACING.parallel * (k - (parallel.length - 1) / 2);
      const at = (part: number): Xy => ({
        x: a.x + part * (b.x - a.x) - aside * dy,
        y: a.y + part * (b.y - a.y) + aside * dx,
      });
      const [start, end] = [at(0), at(1)];
      const thickness = THICKNESS.least + ((THICKNESS.most - THICKNESS.least) * edge.flow) / heaviest;
      const turn = 90 + (Math.atan2(dy, dx) * 180) / Math.PI;
      const label = at(0.5 + (parallel.length > 1 ? Math.sign(aside) * 0.14 : 0));
      return {
        ...edge,
        x1: start.x,
        y1: start.y,
        x2: end.x,
        y2: end.y,
        head: at(0.76),
        label,
        thickness,
        turn,
        paint: edge.isFull ? FULL : isWeb ? GREY : colourOf(0),
      };
    }),
  );
  type Stroke = (typeof strokes)[number];
  type Dot = (typeof dots)[number];
  const flowing = isWeb ? strokes.filter(({ flow }) => flow > 0) : [];
  const values = markets.map(({ value }) => value!);
  const [low, high] = [least(values), greatest(values)];
  const isFlat = formatNumber(low) === formatNumber(high);
  const scale = Plot.scale({
    color: { type: "linear", domain: isFlat ? [low - 1, high + 1] : [low, high], range: SHADES },
  });
  const shade = ({ value }: Dot): string => (value === null ? INK : scale.apply(value));
  const names = (shown: Dot[], options: Plot.TextOptions): Plot.Markish =>
    Plot.text(shown, { x: "x", y: "y", text: (dot: Dot) => labelOf(dot, isWeb ? "\n" : "  "), ...HALO, ...options });
  return {
    legend: [
      ...(isFlat
        ? []
        : [
            {
              name: `${valueAxis}: ${formatRange(rounded(low, 4), rounded(high, 4))}`,
              paint: `linear-gradient(90deg, ${SHADES.join(", ")})`,
            },
          ]),
      ...(edges.some(({ isFull }) => isFull) ? [{ name: "Full", paint: FULL }] : []),
    ],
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
          x1: "x1",
          y1: "y1",
          x2: "x2",
          y2: "y2",
          stroke: "paint",
          strokeWidth: "thickness",
          strokeOpacity: ({ flow }: Stroke) => (isWeb ? 1 : 0.15 + 0.5 * (flow / heaviest) ** 0.4),
          curve: isWeb ? "linear" : "bump-x",
          title: ({ name, flow }: Stroke) => `${name}: ${formatNumber(flow)}`,
        }),
        Plot.dot(flowing, {
          x: ({ head }: Stroke) => head.x,
          y: ({ head }: Stroke) => head.y,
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
