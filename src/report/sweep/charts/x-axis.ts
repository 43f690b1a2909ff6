/** The ways to lay a sweep's points along an x axis. */

import { formatCount, formatNumber } from "../../../words/numbers.js";
import type { LineChart } from "../../chart.js";
import type { SubjectOf } from "../../subject.js";
import type { Target } from "../axis-name.js";
import { axisName } from "../axis-name.js";
import type { PlottedPoint } from "./series.js";

type Swept = SubjectOf<"sweep">;

export interface PointLayout extends Pick<LineChart, "xAxis" | "xNames" | "rules"> {
  readonly plotted: readonly PlottedPoint[];
}

/** By the value of one target. */
export function alongTarget(axis: Target, { summary, edges, thresholds }: Swept): PointLayout {
  const placed = [...summary.samples, ...edges]
    .map((point) => ({ x: point.values[axis.target], point }))
    .filter(({ x }) => Number.isFinite(x))
    .sort((a, b) => a.x - b.x);
  // With the market known on both sides, a line can break at any threshold: where nothing jumps, the ends meet.
  const breaks = thresholds
    .filter(({ isJump }) => isJump || edges.length > 0)
    .map(({ sides }) => (sides[0] + sides[1]) / 2);
  return {
    xAxis: axisName(axis),
    rules: thresholds.map(({ at }) => ({ x: at, label: formatNumber(at) })),
    plotted: placed.map((each, k) => ({
      ...each,
      followsJump: k > 0 && breaks.some((at) => placed[k - 1].x < at && at < each.x),
    })),
  };
}

/** Cases, and grids of three axes or more, are drawn in their own order. */
export function inOwnOrder({ plan, summary: { samples } }: Swept): PointLayout {
  const isCases = plan.axes.length === 0;
  return {
    xAxis: isCases ? "Case" : "Point",
    xNames: new Map(samples.map(({ index, label }) => [index, isCases ? label : formatCount(index + 1)])),
    plotted: samples.map((point) => ({ x: point.index, point, followsJump: false })),
  };
}

/** Where the cases differ in one number only, as in demand, they can be laid out by that number too. */
export function alongSoleTarget(swept: Swept): PointLayout | null {
  const { axes, cases, targets } = swept.plan;
  const isSole = axes.length === 0 && targets.length === 1 && cases.every(({ changes }) => changes.length === 1);
  return isSole ? alongTarget(cases[0].changes[0], swept) : null;
}
