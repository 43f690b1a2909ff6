/** Gathers the draws of a sweep, in any order. It keeps a few numbers for each, and no markets. */

import type { Warning } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { zeros } from "../../numeric/vectors.js";
import { formatCount } from "../../words/numbers.js";
import { allOf, counted } from "../../words/phrases.js";
import type { Plan } from "../sweep/plan.js";
import { settingAt } from "../sweep/plan.js";
import type { DrawReading } from "./draw-result.js";
import { FATES } from "./draw-result.js";
import { driversOf } from "./drivers.js";
import { Sample } from "./latin-hypercube.js";
import { histogramOf, spreadOf } from "./statistics.js";
import type { DrawCounts, Spreads, Uncertainty } from "./uncertainty.js";

export class DrawTally {
  private readonly plan: Plan;
  private readonly sample: Sample;
  /** For each point: one more than its place in `FATES`, or 0 if it was not solved. */
  private readonly fates: Uint8Array;
  /** The two lists are one and the same until some draw has a range. */
  private readonly figures = new Map<keyof Spreads, { lows: Float64Array; highs: Float64Array }>();

  constructor(plan: Plan, sample: Sample) {
    this.plan = plan;
    this.sample = sample;
    this.fates = new Uint8Array(plan.size);
  }

  add(index: number, { fate, figures }: DrawReading): void {
    this.fates[index] = 1 + FATES.indexOf(fate);
    for (const [key, { low, high }] of Object.entries(figures) as [keyof Spreads, Span][]) {
      if (!this.figures.has(key)) {
        const unknown = new Float64Array(this.plan.size).fill(Number.NaN);
        this.figures.set(key, { lows: unknown, highs: unknown });
      }
      const lists = this.figures.get(key)!;
      if (low !== high && lists.highs === lists.lows) lists.highs = lists.lows.slice();
      [lists.lows[index], lists.highs[index]] = [low, high];
    }
  }

  get uncertainty(): Uncertainty {
    const { plan, sample } = this;
    const { lows = new Float64Array(), highs = lows } = this.figures.get(headlineOf(plan)) ?? {};
    const grid = { ...plan, sample: undefined };
    const bands = Array.from(
      { length: plan.axes.length + plan.cases.length > 0 ? plan.size / sample.count : 0 },
      (_, k) => {
        const { label, values } = settingAt(grid, k);
        return { label, values, ...this.between(k * sample.count, (k + 1) * sample.count) };
      },
    );
    return {
      ...this.between(0, plan.size),
      histogram: histogramOf(lows, highs),
      drivers: driversOf(
        sample,
        lows.map((low, k) => (low + highs[k]) / 2),
      ),
      bands: bands.filter(({ counts }) => counts.all > 0),
    };
  }

  private between(from: number, to: number): Pick<Uncertainty, "spread" | "counts"> {
    const spreads = Array.from(
      this.figures,
      ([key, { lows, highs }]) => [key, spreadOf(lows.subarray(from, to), highs.subarray(from, to))] as const,
    );
    const tally = zeros(1 + FATES.length);
    for (const fate of this.fates.subarray(from, to)) tally[fate]++;
    const counts = Object.fromEntries([
      ["all", to - from - tally[0]],
      ...FATES.map((fate, k) => [fate, tally[k + 1]]).reverse(),
    ]);
    return {
      spread: Object.fromEntries(
        spreads.filter(([, spread]) => spread).sort(([a], [b]) => Number(a > b) - Number(a < b)),
      ),
      counts,
    };
  }
}

/** The result that the histogram and the drivers are for. */
export function headlineOf({ merger }: Plan): "priceIndex" | "price" {
  return merger ? "priceIndex" : "price";
}

const LEFT_OUT = {
  invalid: "were invalid",
  undecided: "were undecided",
  infeasible: "were infeasible",
  none: "had no equilibrium",
};

export function drawWarnings(counts: DrawCounts): Warning[] {
  const parts = Object.entries(LEFT_OUT).flatMap(([fate, words]) => {
    const count = counts[fate as keyof typeof LEFT_OUT];
    return count > 0 ? `${formatCount(count)} ${count === 1 ? words.replace("were", "was") : words}` : [];
  });
  const isAnyLeft = counts.unique + counts.multiple + counts.unproven > 0;
  const message = `Of ${counted(counts.all, "draw")}, ${allOf(parts)}.${isAnyLeft ? " The figures are of the rest, which need not be typical of all." : ""}`;
  return parts.length > 0 ? [{ code: "draws-left-out", message }] : [];
}
