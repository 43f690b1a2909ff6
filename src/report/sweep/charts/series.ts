/** Turns the points of a sweep into lines that never join one equilibrium to a different one. */
import type { Line, Xy } from "../../chart.js";
import { BESIDE_THRESHOLD, MOST_BRANCHES, type PointSummary } from "../point-summary.js";

/** With more points than this, dots would hide the line. */
const MOST_DOTS = 60;

export interface Station {
  readonly x: number;
  readonly point: PointSummary;
  /** Whether the equilibria jump between the station before and this one. */
  readonly followsJump: boolean;
}

export interface Series {
  readonly name: string;
  /** One value for each equilibrium that has one. */
  readonly read: (point: PointSummary) => number[];
  /** What is known to hold the values that were not listed. */
  readonly bound?: (point: PointSummary) => readonly [number, number] | null;
}

/** Neighbouring stations that `areJoined` form one run. */
export function runsOf<Item>(items: readonly Item[], areJoined: (before: Item, item: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  items.forEach((item, index) => {
    if (index > 0 && areJoined(items[index - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}

export function lineOf({ name, read, bound }: Series, stations: readonly Station[]): Line {
  const columns = stations.map((station) => {
    const all = read(station.point).sort((a, b) => a - b);
    const ends = [all[0], all[all.length - 1]];
    const band = (!station.point.complete && bound?.(station.point)) || (all.length > 1 ? ends : null);
    const count = Math.min(station.point.outcomes.length, MOST_BRANCHES + 1);
    return { ...station, count, band, ys: all.length > MOST_BRANCHES ? ends : all };
  });
  const segments = runsOf(
    columns,
    (a, b) => !b.followsJump && a.count === b.count && a.ys.length === b.ys.length,
  ).flatMap((run) => run[0].ys.map((_, branch) => run.map(({ x, ys }): Xy => ({ x, y: ys[branch] }))));
  const bands = runsOf(columns, (a, b) => Boolean(a.band && b.band))
    .map((run) => run.flatMap(({ x, band }) => (band ? { x, y: band[0], upTo: band[1] } : [])))
    .filter((run) => run.length > 0);
  const points = columns.filter(({ point }) => point.index !== BESIDE_THRESHOLD);
  const dots =
    points.length <= MOST_DOTS
      ? points.flatMap(({ x, ys }) => ys.map((y) => ({ x, y })))
      : segments.filter(({ length }) => length === 1).flat();
  return { name, segments, bands, dots };
}
