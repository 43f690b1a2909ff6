/** The charts of a sweep with draws: a histogram, its drivers, and a fan along an axis. */

import type { Band, Driver, Percentiles, Uncertainty } from "../../../analysis/draws/uncertainty.js";
import type { Plan } from "../../../analysis/sweep/plan.js";
import { movingAxes } from "../../../analysis/sweep/plan.js";
import { PERCENT } from "../../../words/numbers.js";
import type { BandPoint, BarChart, Histogram, LineChart } from "../../chart.js";
import { barChart } from "../../shared/bar-chart.js";
import { axisName } from "../axis-name.js";
import { runsOf } from "../charts/series.js";
import type { Measure } from "./measures.js";
import { axisOf, shareOf } from "./measures.js";

export function histogramChart(measure: Measure, { histogram, spread }: Uncertainty): Histogram | null {
  const { title, factor } = axisOf(measure);
  const own = spread[measure.key]!;
  const isSplit = histogram.some(({ lowest, highest }) => lowest !== highest);
  if (histogram.length < 2) return null;
  return {
    type: "histogram",
    title: `${title}, over the draws`,
    xAxis: title,
    series: isSplit ? ["Lowest equilibrium", "Highest equilibrium"] : ["Draws"],
    bins: histogram.map(({ from, to, lowest, highest }) => ({
      from: factor * from,
      to: factor * to,
      counts: isSplit ? [lowest, highest] : [lowest],
    })),
    rules: [
      { x: factor * own.p5, label: "5%" },
      { x: factor * own.p50, label: "Median" },
      { x: factor * own.p95, label: "95%" },
    ],
  };
}

export function driversChart(drivers: readonly Driver[]): BarChart | null {
  const axis = "Share of the variance (%)";
  const groups = drivers.map((driver) => {
    const value = PERCENT * shareOf(driver);
    return { name: driver.target, values: [{ value, upTo: value }] };
  });
  return drivers.length > 1
    ? barChart({ title: "What drives it", axis, layout: "beside", series: [axis], groups }, "inputs")
    : null;
}

/** Along the one axis that is varied, or else from one band to the next. */
export function fanChart(plan: Plan, measure: Measure, bands: readonly Band[]): LineChart | null {
  const axes = movingAxes(plan);
  const axis = axes.length === 1 ? axes[0] : null;
  const { title, factor } = axisOf(measure);
  const placed = bands
    .map((band, k) => ({ ...band, x: axis ? band.values[axis.target] : k }))
    .filter(({ x }) => Number.isFinite(x))
    .sort((a, b) => a.x - b.x);
  const runs = runsOf(placed, (a, b) => Boolean(a.spread[measure.key] && b.spread[measure.key])).filter(
    ([first]) => first.spread[measure.key],
  );
  if (placed.length < 2 || runs.length === 0) return null;
  const between = (low: keyof Percentiles, high: keyof Percentiles): BandPoint[][] =>
    runs.map((run) =>
      run.map(({ x, spread }) => ({
        x,
        y: factor * spread[measure.key]![low],
        upTo: factor * spread[measure.key]![high],
      })),
    );
  return {
    type: "lines",
    title,
    caption: "The line is the median. The band holds nine draws in ten, and its core half of them.",
    xAxis: axis ? axisName(axis) : "Point",
    yAxis: title,
    xRange: [placed[0].x, placed[placed.length - 1].x],
    ...(!axis && { xNames: new Map(placed.map(({ x, label }) => [x, label])) }),
    lines: [
      { name: "Median", segments: between("p50", "p50"), bands: [...between("p5", "p95"), ...between("p25", "p75")] },
    ],
  };
}
