/** The search for thresholds along one axis, in steps that a caller may run in one thread or in many. */

import type { Axis } from "../../../model/changes/parse.js";
import { DEFAULT_OPTIONS, type SolveOptions } from "../../../model/options.js";
import type { Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import { Budget } from "../../../numeric/budget.js";
import { simplestIn } from "../../../numeric/interval.js";
import { THRESHOLD_PRECISION } from "../../../numeric/tolerances.js";
import { figuresApart } from "../../../words/numbers.js";
import type { Threshold } from "../../results.js";
import type { Solved } from "../../study/solve-entry.js";
import { movingAxes, type Plan, settingAt, solveChanged } from "../plan.js";
import { namesInActiveSet } from "./active-set.js";
import { type AxisPoint, axisPointOf, isSameRegime, movement } from "./axis-point.js";
import { type BracketResult, type Crossing, locateChanges } from "./bisection.js";
import { type Bracket, bracketAt, mayHoldThreshold } from "./bracket.js";
import { eventAt, isJump } from "./events.js";

/** The search may take as much effort as the points did, or this much if that is more: a few seconds. */
const LEAST_EFFORT = 4e6;
/** Enough to bisect one change to full precision, whatever that costs. */
const LEAST_CUTS = 32;
/** Its two ends, and a neighbour on each side. */
const POINTS_IN_BRACKET = 4;
const MOST_BRACKETS = 5_000;
const MOST_GAPS_NAMED = 3;

/** A bracket, and the effort that it may take. */
export interface BracketToSearch {
  readonly bracket: Bracket;
  readonly allowance: number;
}

export interface LocatedThreshold extends Threshold {
  /** Values of the axis just below and just above. */
  readonly sides: readonly [number, number];
  readonly isJump: boolean;
}

/** The axis along which thresholds are sought: the only one, if there is only one. */
export function thresholdAxis(plan: Plan): Axis | undefined {
  const axes = movingAxes(plan);
  return axes.length === 1 && !plan.sample ? axes[0] : undefined;
}

/** Solves the market at any value of the threshold axis. */
export function solveAlongAxis(plan: Plan, value: number, options: SolveOptions): Solved {
  const moving = thresholdAxis(plan)?.target;
  const changes = settingAt(plan, 0).changes.map((change) =>
    change.target === moving ? { ...change, value } : change,
  );
  return solveChanged(plan, changes, options);
}

/** Like a point, a bracket has the time limit to itself. */
export function searchBracket(
  plan: Plan,
  { bracket, allowance }: BracketToSearch,
  options: SolveOptions,
): BracketResult {
  const budget = new Budget(options.timeLimit ?? DEFAULT_OPTIONS.timeLimit, options.shouldStop);
  const limited = { ...options, shouldStop: () => budget.isSpent() };
  return locateChanges(
    bracket,
    (at) => axisPointOf(at, solveAlongAxis(plan, at, { ...limited, benchmarks: false })),
    (effort, cuts) => budget.isSpent() || (effort > allowance && cuts >= LEAST_CUTS),
  );
}

/** A regime that holds at a single value, such as a tie, is no stretch of the axis: the changes around it are one. */
function mergeTouching(crossings: readonly Crossing[]): Crossing[] {
  const merged: Crossing[] = [];
  for (const { low, high } of crossings) {
    const last = merged.at(-1);
    const touches =
      last && low.at - last.high.at <= Math.min(THRESHOLD_PRECISION * Math.abs(low.at), 2 * (high.at - low.at));
    if (touches) merged[merged.length - 1] = { low: last.low, high };
    else merged.push({ low, high });
  }
  return merged.filter(({ low, high }) => !isSameRegime(low, high) || movement(low, high) > 0);
}

function gapWarning(gaps: readonly (readonly [number, number])[]): Warning {
  const joined: [number, number][] = [];
  for (const [from, to] of gaps) {
    const last = joined.at(-1);
    if (last && (last[1] === from || joined.length === MOST_GAPS_NAMED)) last[1] = to;
    else joined.push([from, to]);
  }
  const stretches = joined.map(([from, to]) => figuresApart(from, to).join(" to "));
  const message = `Not every threshold was located from ${stretches.join(", or from ")}. Sweep a shorter stretch to find the rest.`;
  return warningOf("thresholds-incomplete", message);
}

/**
 * Give it every point with `add`, in the plan's order. Then search each of its `bracketsToSearch`, and `record` the
 * results in order until it `isOver`. It keeps only the points next to a change.
 */
export class ThresholdSearch {
  private readonly names: readonly string[];
  /** 1 or −1 if the axis only rises or only falls. Otherwise 0, and every point is kept to be sorted. */
  private readonly direction: number;
  private readonly recent: AxisPoint[] = [];
  private readonly brackets: Bracket[] = [];
  /** By the index of their brackets. */
  private readonly results = new Map<number, BracketResult>();
  private ends: [number, number] = [Infinity, -Infinity];
  /** The stretch of the brackets that were too many to keep. */
  private overflow: [number, number] | null = null;
  private unknowns = 0;
  private pointEffort = 0;
  private searchEffort = 0;

  constructor(plan: Plan, { values }: Axis) {
    const goes = (sign: number): boolean => values.every((value, k) => k === 0 || sign * (value - values[k - 1]) > 0);
    this.names = namesInActiveSet(plan.market);
    this.direction = [1, -1].find(goes) ?? 0;
  }

  add(point: AxisPoint): void {
    this.pointEffort += point.effort;
    if (point.state === "unknown") this.unknowns++;
    if (point.state === "unknown" || !Number.isFinite(point.at)) return;
    this.ends = [Math.min(this.ends[0], point.at), Math.max(this.ends[1], point.at)];
    if (this.direction === 0) this.recent.push(point);
    else this.slide(point);
  }

  bracketsToSearch(): BracketToSearch[] {
    if (this.direction === 0) {
      const distinct = new Map(this.recent.splice(0).map((point) => [point.at, point]));
      for (const point of [...distinct.values()].sort((a, b) => a.at - b.at)) this.slide(point);
    }
    this.consider(this.recent.length - 2);
    this.brackets.sort((a, b) => a.low.at - b.low.at);
    return this.brackets.map((bracket) => ({ bracket, allowance: this.allowance / this.brackets.length }));
  }

  record(index: number, result: BracketResult): void {
    this.results.set(index, result);
    this.searchEffort += result.effort;
  }

  /** A bracket may overrun its share, so the whole search is cut off at twice its allowance. */
  get isOutOfEffort(): boolean {
    return this.searchEffort > 2 * this.allowance;
  }

  get isOver(): boolean {
    return this.isOutOfEffort || this.results.size === this.brackets.length;
  }

  get thresholds(): LocatedThreshold[] {
    // What holds only at an end of the axis, as at a capacity of 0, has no other side to be a threshold from.
    return mergeTouching([...this.results.values()].flatMap(({ crossings }) => crossings))
      .filter(({ low, high }) => low.at > this.ends[0] && high.at < this.ends[1])
      .map((crossing) => ({
        at: simplestIn({ lo: crossing.low.at, hi: crossing.high.at }),
        event: eventAt(crossing, this.names),
        sides: [crossing.low.at, crossing.high.at],
        isJump: isJump(crossing),
      }));
  }

  get warnings(): Warning[] {
    const gaps = this.brackets.flatMap(
      ({ low, high }, index) => this.results.get(index)?.gaps ?? [[low.at, high.at] as const],
    );
    if (this.overflow) gaps.push(this.overflow);
    const message = `Thresholds are inferred only from complete lists of equilibria, which ${this.unknowns} of the points lack.`;
    return [
      ...(gaps.length > 0 ? [gapWarning(gaps.sort((a, b) => a[0] - b[0]))] : []),
      ...(this.unknowns > 0 ? [warningOf("thresholds-unknown", message)] : []),
    ];
  }

  private get allowance(): number {
    return Math.max(LEAST_EFFORT, this.pointEffort);
  }

  /** A stretch is judged once the point after it has come. */
  private slide(point: AxisPoint): void {
    this.recent.push(point);
    if (this.recent.length > POINTS_IN_BRACKET) this.recent.shift();
    this.consider(this.recent.length - POINTS_IN_BRACKET + 1);
  }

  /** Keeps the bracket from a recent point to the next, if a threshold may lie in it. */
  private consider(index: number): void {
    if (index < 0) return;
    const { recent } = this;
    const bracket =
      this.direction < 0 ? bracketAt(recent.toReversed(), recent.length - 2 - index) : bracketAt(recent, index);
    if (!mayHoldThreshold(bracket)) return;
    if (this.brackets.length < MOST_BRACKETS) this.brackets.push(bracket);
    else
      this.overflow = [
        Math.min(bracket.low.at, this.overflow?.[0] ?? Infinity),
        Math.max(bracket.high.at, this.overflow?.[1] ?? -Infinity),
      ];
  }
}
