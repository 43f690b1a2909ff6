/** A sweep's plan: which markets it solves, and in what order. `make-plan.ts` makes one from a scenario. */

import type { Market } from "../../games/kinds.js";
import { applyChanges } from "../../games/kinds.js";
import type { Case, Change } from "../../model/changes/change.js";
import type { Axis } from "../../model/changes/parse.js";
import type { SolveOptions } from "../../model/options.js";
import type { Sample } from "../draws/latin-hypercube.js";
import { type Solved, solveEntry } from "../study/solve-entry.js";
import { DEFAULT_DURATION, type Entry, type Study } from "../study/study.js";
import { interventionOf, type Merger, marketAfterMerger, marketBeforeMerger } from "./merger.js";

export interface Plan {
  /** With the scenario's `set` applied, and its merger. */
  readonly market: Market;
  readonly merger?: Merger;
  readonly axes: readonly Axis[];
  readonly cases: readonly Case[];
  readonly sample?: Sample;
  /** Those that take numbers: of the cases, then of the axes, then of the draws. */
  readonly targets: readonly string[];
  readonly hasBenchmarks: boolean;
  /** The number of points. */
  readonly size: number;
}

/** What sets one point apart from the others. */
interface Setting extends Pick<Entry, "label" | "duration"> {
  /** The number given to each target. */
  readonly values: Readonly<Record<string, number>>;
  readonly changes: readonly Change[];
}

/** The number of cases, if there are any, then of each axis's values, then of any draws. */
export function shapeOf({ axes, cases, sample }: Pick<Plan, "axes" | "cases" | "sample">): number[] {
  return [
    ...(cases.length > 0 ? [cases.length] : []),
    ...axes.map(({ values }) => values.length),
    ...(sample ? [sample.count] : []),
  ];
}

/** A point's position in each dimension of a shape. The last varies fastest. */
export function coordinatesOf(index: number, shape: readonly number[]): number[] {
  const coordinates = Array<number>(shape.length);
  let rest = index;
  for (let k = shape.length - 1; k >= 0; k--) {
    coordinates[k] = rest % shape[k];
    rest = Math.floor(rest / shape[k]);
  }
  return coordinates;
}

export function valuesOf(changes: readonly Change[]): Record<string, number> {
  const values: Record<string, number> = {};
  for (const { target, value } of changes) if (typeof value === "number") values[target] = value;
  return values;
}

export function settingAt(plan: Plan, index: number): Setting {
  const coordinates = coordinatesOf(index, shapeOf(plan));
  const labels: string[] = [];
  const changes: Change[] = [];
  let duration = DEFAULT_DURATION;
  if (plan.cases.length > 0) {
    const number = coordinates.shift()!;
    const chosen = plan.cases[number];
    labels.push(chosen.label || `case ${number + 1}`);
    changes.push(...chosen.changes);
    duration = chosen.duration ?? DEFAULT_DURATION;
  }
  for (const { target, operator, values } of plan.axes) {
    const value = values[coordinates.shift()!];
    labels.push(`${target}${operator}${value}`);
    changes.push({ target, operator, value });
  }
  if (plan.sample) {
    const [draw] = coordinates;
    labels.push(`draw ${draw + 1}`);
    changes.push(...plan.sample.changesAt(draw));
  }
  return { label: labels.join(", "), duration, values: valuesOf(changes), changes };
}

/** The plan as a list of markets. */
export function studyOf(plan: Plan): Study<Entry & Setting> {
  const { market, size, merger } = plan;
  return {
    market,
    size,
    entryAt(index) {
      const { label, duration, values, changes } = settingAt(plan, index);
      return {
        label,
        duration,
        values,
        changes,
        market: () => (merger ? marketBeforeMerger(merger, changes) : applyChanges(market, changes)),
        intervention: merger && interventionOf(merger, changes),
      };
    },
  };
}

/** The market with some changes made, and any merger. */
export function marketAt({ market, merger }: Plan, changes: readonly Change[]): Market {
  return merger ? marketAfterMerger(merger, changes) : applyChanges(market, changes);
}

/** Solves that market alone, with no comparison. It need not be a point of the plan. */
export function solveChanged(plan: Plan, changes: readonly Change[], options: SolveOptions): Solved {
  return solveEntry(plan, { market: () => marketAt(plan, changes) }, options);
}

/** The axes that take more than one value, if there are no cases. */
export function movingAxes({ axes, cases }: Plan): Axis[] {
  return cases.length > 0 ? [] : axes.filter(({ values }) => values.length > 1);
}
