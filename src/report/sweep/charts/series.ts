/** Turns the points of a sweep into lines that never join one equilibrium to a different one. */
import type { Line, Xy } from "../../chart.js";
import { BESIDE_THRESHOLD, MOST_BRANCHES, type PointSummary } from "../point-summary.js";

/** With more points than this, dots would hide the line. */
const MOST_DOTS = 60;

export interface PlottedPoint {
  readonly x: number;
  readonly point: PointSummary;
  /** Whether the equilibria jump between the point before and this one. */
  readonly followsJump: boolean;
}

export interface Series {
  readonly name: string;
  /** One value for each equilibrium that has one. */
  readonly read: (point: PointSummary) => number[];
  /** What is known to hold the values that were not listed. */
  readonly bound?: (point: PointSummary) => readonly [number, number] | null;
}

/** Neighbours that `areJoined` form one run. */
export function runsOf<Item>(items: readonly Item[], areJoined: (before: Item, item: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  items.forEach((item, index) => {
    if (index > 0 && areJoined(items[index - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}

/** What one series shows at one point. */
interface Slice extends PlottedPoint {
  /** Of the equilibria. All counts beyond `MOST_BRANCHES` are alike. */
  readonly count: number;
  /** One for each branch, from the lowest up. */
  readonly ys: readonly number[];
  readonly band: readonly [number, number] | null;
}

function sliceAt(plotted: PlottedPoint, { read, bound }: Series): Slice {
  const { point } = plotted;
  const all = read(point).sort((a, b) => a - b);
  const ends = [all[0], all[all.length - 1]] as const;
  const ofUnlisted = point.complete ? null : bound?.(point);
  return {
    ...plotted,
    count: Math.min(point.outcomes.length, MOST_BRANCHES + 1),
    ys: all.length > MOST_BRANCHES ? ends : all,
    band: ofUnlisted ?? (all.length > 1 ? ends : null),
  };
}

export function lineOf(series: Series, plotted: readonly PlottedPoint[]): Line {
  const slices = plotted.map((each) => sliceAt(each, series));
  const segments = runsOf(
    slices,
    (a, b) => !b.followsJump && a.count === b.count && a.ys.length === b.ys.length,
  ).flatMap((run) => run[0].ys.map((_, branch) => run.map(({ x, ys }): Xy => ({ x, y: ys[branch] }))));
  const bands = runsOf(slices, (a, b) => Boolean(a.band && b.band))
    .map((run) => run.flatMap(({ x, band }) => (band ? { x, y: band[0], upTo: band[1] } : [])))
    .filter((run) => run.length > 0);
  const points = slices.filter(({ point }) => point.index !== BESIDE_THRESHOLD);
  const dots =
    points.length <= MOST_DOTS
      ? points.flatMap(({ x, ys }) => ys.map((y) => ({ x, y })))
      : segments.filter(({ length }) => length === 1).flat();
  return { name: series.name, segments, bands, dots };
}
