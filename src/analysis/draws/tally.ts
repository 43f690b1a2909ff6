/** Gathers the draws of a sweep, in any order. It keeps a few numbers for each, and no markets. */

import type { Warning } from "../../model/solution.js";
import { warningOf } from "../../model/warnings.js";
import { formatCount } from "../../words/numbers.js";
import { allOf, counted } from "../../words/phrases.js";
import type { Plan } from "../sweep/plan.js";
import { settingAt } from "../sweep/plan.js";
import type { DrawResult } from "./draw-result.js";
import { STATUSES } from "./draw-result.js";
import { driversOf } from "./drivers.js";
import type { Sample } from "./latin-hypercube.js";
import { histogramOf, spreadOf } from "./statistics.js";
import type { DrawCounts, Spreads, Uncertainty } from "./uncertainty.js";

/** In place of a status, for a point that has not been solved. */
const UNSOLVED = -1;

/** One figure at every point, or NaN. The two lists are one and the same until some draw has a range. */
interface Column {
  readonly lows: Float64Array;
  highs: Float64Array;
}

export class DrawTally {
  private readonly plan: Plan;
  private readonly sample: Sample;
  /** For each point, the index of its status in `STATUSES`. */
  private readonly statuses: Int8Array;
  private readonly columns = new Map<string, Column>();

  constructor(plan: Plan, sample: Sample) {
    this.plan = plan;
    this.sample = sample;
    this.statuses = new Int8Array(plan.size).fill(UNSOLVED);
  }

  add(index: number, { status, figures }: DrawResult): void {
    this.statuses[index] = STATUSES.indexOf(status);
    for (const [key, { low, high }] of Object.entries(figures)) {
      const column = this.columns.get(key) ?? this.emptyColumn();
      this.columns.set(key, column);
      if (low !== high && column.highs === column.lows) column.highs = column.lows.slice();
      column.lows[index] = low;
      column.highs[index] = high;
    }
  }

  get uncertainty(): Uncertainty {
    const { plan, sample } = this;
    // The draws vary fastest, so each point of the plan without them is a run of points of the plan with them.
    const undrawn = { ...plan, sample: undefined };
    const runs = Array.from({ length: plan.size / sample.count }, (_, k) => ({
      ...settingAt(undrawn, k),
      from: k * sample.count,
      to: (k + 1) * sample.count,
    }));
    const durations = new Float64Array(plan.size);
    for (const { duration, from, to } of runs) durations.fill(duration, from, to);
    const between = (from: number, to: number): Pick<Uncertainty, "spread" | "counts"> => ({
      spread: this.spreadsBetween(from, to, durations),
      counts: countsOf(this.statuses.subarray(from, to)),
    });

    const { lows, highs } = this.columns.get(headlineOf(plan)) ?? this.emptyColumn();
    const middles = lows.map((low, k) => (low + highs[k]) / 2);
    const results = runs.map(({ duration, from, to }) => ({ duration, results: middles.subarray(from, to) }));
    const isVaried = plan.axes.length > 0 || plan.cases.length > 0;
    const bands = isVaried ? runs.map(({ label, values, from, to }) => ({ label, values, ...between(from, to) })) : [];
    return {
      ...between(0, plan.size),
      histogram: histogramOf(lows, highs),
      drivers: driversOf(sample, results),
      bands: bands.filter(({ counts }) => counts.all > 0),
    };
  }

  private emptyColumn(): Column {
    const unknown = new Float64Array(this.plan.size).fill(Number.NaN);
    return { lows: unknown, highs: unknown };
  }

  private spreadsBetween(from: number, to: number, durations: Float64Array): Spreads {
    const spreads = [...this.columns.keys()].sort().map((key) => {
      const { lows, highs } = this.columns.get(key)!;
      return [key, spreadOf(lows.subarray(from, to), highs.subarray(from, to), durations.subarray(from, to))];
    });
    return Object.fromEntries(spreads.filter(([, spread]) => spread));
  }
}

function countsOf(statuses: Int8Array): DrawCounts {
  const solved = statuses.filter((status) => status !== UNSOLVED);
  const counts = STATUSES.map((name, index) => [name, solved.filter((status) => status === index).length]);
  return Object.fromEntries([["all", solved.length], ...counts.reverse()]);
}

/** The result that the histogram and the drivers are for. */
export function headlineOf({ merger }: Plan): "priceIndex" | "price" {
  return merger ? "priceIndex" : "price";
}

const LEFT_OUT = [
  ["invalid", "were invalid"],
  ["undecided", "were undecided"],
  ["infeasible", "were infeasible"],
  ["none", "had no equilibrium"],
] as const;

export function drawWarnings(counts: DrawCounts): Warning[] {
  const parts = LEFT_OUT.flatMap(([status, words]) => {
    const count = counts[status];
    return count > 0 ? `${formatCount(count)} ${count === 1 ? words.replace("were", "was") : words}` : [];
  });
  const isAnyLeft = counts.unique + counts.multiple + counts.unproven > 0;
  const message = `Of ${counted(counts.all, "draw")}, ${allOf(parts)}.${isAnyLeft ? " The figures are of the rest, which need not be typical of all." : ""}`;
  return parts.length > 0 ? [warningOf("draws-left-out", message)] : [];
}
