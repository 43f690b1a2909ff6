/** Where the nodes of a network diagram stand. */

import { forceCollide, forceLink, forceSimulation, type SimulationNodeDatum } from "d3-force";
import { greatest, least, sum, zeros } from "../../../numeric/vectors.js";
import { formatNumber, rounded } from "../../../words/numbers.js";
import { printable } from "../../../words/phrases.js";
import type { NetworkChart, Xy } from "../../chart.js";
import { shorten } from "../terminal/width.js";
import { marginFor } from "./theme.js";

/** Of a node, in pixels. */
export const RADIUS = { least: 4, most: 16 };
const MARGIN = { side: 80, end: 46 };
const LONGEST_NAME = 18;
/** Steps of the simulation: of the springs, and of making room for the labels. */
const TICKS = { springs: 300, room: 100 };
const SORTING_PASSES = 8;

type Particle = Xy & SimulationNodeDatum;

export function labelOf({ name, value }: NetworkChart["nodes"][number], between: string): string {
  return shorten(printable(name), LONGEST_NAME) + (value === null ? "" : between + formatNumber(rounded(value, 4)));
}

/** For each pair of nodes, the fewest edges between them, by Floyd and Warshall's method. Islands stand a little further apart. */
function distancesIn({ nodes, edges }: NetworkChart): number[][] {
  const apart = nodes.map((_, i) => nodes.map((_other, j) => (i === j ? 0 : Infinity)));
  for (const { from, to } of edges) {
    apart[from][to] = 1;
    apart[to][from] = 1;
  }
  for (const k of nodes.keys())
    for (const row of apart) for (const j of nodes.keys()) row[j] = Math.min(row[j], row[k] + apart[k][j]);
  const far = 1 + greatest(apart.flat().filter(Number.isFinite));
  return apart.map((row) => row.map((distance) => Math.min(distance, far)));
}

/** Springs between every pair, as long as their distance in the network (Kamada and Kawai 1989). `unit` is the length of one edge. */
function springLayout(chart: NetworkChart, unit: number): Xy[] {
  // The simulation chooses a start for a particle that has none.
  const particles = chart.nodes.map((): Particle => ({ x: NaN, y: NaN }));
  const springs = distancesIn(chart).flatMap((row, source) =>
    row.slice(0, source).map((length, target) => ({ source, target, length })),
  );
  const pull = forceLink<Particle, (typeof springs)[number]>(springs)
    .distance(({ length }) => unit * length)
    .strength(({ length }) => 0.3 / length);
  forceSimulation(particles).force("springs", pull).stop().tick(TICKS.springs);
  return particles;
}

/** Turns the points so that their principal axis lies across the page. */
function levelled(points: readonly Xy[]): Xy[] {
  const meanX = sum(points.map(({ x }) => x)) / points.length;
  const meanY = sum(points.map(({ y }) => y)) / points.length;
  const centred = points.map(({ x, y }) => ({ x: x - meanX, y: y - meanY }));
  const covariance = sum(centred.map(({ x, y }) => x * y));
  const varianceGap = sum(centred.map(({ x, y }) => x * x - y * y));
  const angle = Math.atan2(2 * covariance, varianceGap) / 2;
  return points.map(({ x, y }) => ({
    x: x * Math.cos(angle) + y * Math.sin(angle),
    y: y * Math.cos(angle) - x * Math.sin(angle),
  }));
}

/** Stretches coordinates to fill the room between two margins, or centres them if they span less than `leastSpan`. */
function stretched(values: readonly number[], room: number, margin: number, leastSpan: number): number[] {
  const from = least(values);
  const span = greatest(values) - from;
  return values.map((value) => (span < leastSpan ? room / 2 : margin + ((value - from) / span) * (room - 2 * margin)));
}

export function webLayout(chart: NetworkChart, width: number, height: number): Xy[] {
  const unit = width / 4;
  const fitted = (points: readonly Xy[]): Particle[] => {
    const xs = stretched(
      points.map(({ x }) => x),
      width,
      Math.min(MARGIN.side, width / 8),
      unit / 4,
    );
    const ys = stretched(
      points.map(({ y }) => y),
      height,
      MARGIN.end,
      unit / 4,
    );
    return xs.map((x, k) => ({ x, y: ys[k] }));
  };
  const particles = fitted(levelled(springLayout(chart, unit)));
  forceSimulation(particles)
    .force("room", forceCollide(MARGIN.end * 0.8))
    .stop()
    .tick(TICKS.room);
  return fitted(particles);
}

/** Firms on the left and markets on the right. Each side in turn is sorted by where its partners stand, which undoes most crossings. */
export function acrossLayout({ nodes, edges }: NetworkChart, width: number, height: number): Xy[] {
  const firms = [...nodes.keys()].filter((k) => nodes[k].value === null);
  const markets = [...nodes.keys()].filter((k) => nodes[k].value !== null);
  const ys = zeros(nodes.length);
  const partnersHeight = (node: number): number => {
    const own = edges.filter(({ from, to }) => from === node || to === node);
    const weighted = sum(own.map(({ from, to, flow }) => flow * ys[from === node ? to : from]));
    return weighted / sum(own.map(({ flow }) => flow)) || height;
  };
  for (let pass = 0; pass < SORTING_PASSES; pass++) {
    const side = pass % 2 === 0 ? firms : markets;
    if (pass > 0) side.sort((a, b) => partnersHeight(a) - partnersHeight(b));
    for (const [rank, node] of side.entries()) ys[node] = ((rank + 0.5) * height) / side.length;
  }
  const marginOf = (side: readonly number[]): number =>
    marginFor(side.map((k) => labelOf(nodes[k], "  "))) + RADIUS.most;
  const left = marginOf(firms);
  const right = width - marginOf(markets);
  return nodes.map(({ value }, k) => ({ x: value === null ? left : right, y: ys[k] }));
}
