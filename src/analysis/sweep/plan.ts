/** A scenario, read and checked: which markets a sweep solves, and in what order. */

import type { Market } from "../../games/kinds.js";
import { applyChanges, kindOf, validateModel } from "../../games/kinds.js";
import { callsForRefit } from "../../games/shared/analyses/observed-model.js";
import { type Case, type Change, refuse, splitTarget } from "../../model/changes/change.js";
import { type Axis, parseAxis, parseChange } from "../../model/changes/parse.js";
import { columnCalled } from "../../model/declarations/columns.js";
import { InputError } from "../../model/errors/input-error.js";
import { foldKey } from "../../model/names/folding.js";
import type { SolveOptions } from "../../model/options.js";
import { LIMITS, pastLimit } from "../../model/size-limits.js";
import { isRecord } from "../../model/validation/values.js";
import { formatCount } from "../../words/numbers.js";
import type { Intervention } from "../compare.js";
import { marketAfter } from "../compare.js";
import { medianOf, parseDraw } from "../draws/distributions.js";
import { DEFAULT_DRAWS, Sample } from "../draws/latin-hypercube.js";
import { settingsOf } from "../solve/settings.js";

/** What to vary. Each case is solved at every point of the grid. */
export interface Scenario {
  /** Changes made first, such as `B.marginal_cost=10`. */
  readonly set?: readonly string[];
  /** Axes, such as `A.capacity=0:50:10`. Several make a grid, the last varying fastest. */
  readonly vary?: readonly string[];
  /**
   * Firms that merge at every point, which is then a comparison. A change to demand or to an observation holds on both of
   * its sides, and any other only after the merger.
   */
  readonly merge?: readonly string[];
  /** Inputs that are uncertain, such as `A.marginal_cost*=normal(1,0.1)`. The same draws are made at every point of the grid. */
  readonly draw?: readonly string[];
  /** How many. Default 1,000. */
  readonly draws?: number;
  /** A whole number. Default 1. */
  readonly seed?: number;
  /** Each sets its targets to its values. */
  readonly cases?: readonly { readonly label?: string; readonly values: Readonly<Record<string, number>> }[];
}

/** A scenario as a file can give it, where a case may also scale a number or move a plant to another owner. */
export interface GeneralScenario extends Omit<Scenario, "cases"> {
  readonly cases?: readonly Case[];
}

/** Callers from JavaScript have no types to hold them to the shape. */
function checkScenario(scenario: Scenario): void {
  const {
    set = [],
    vary = [],
    merge = [],
    draw = [],
    draws: _draws,
    seed: _seed,
    cases = [],
    ...others
  } = scenario ?? {};
  const isListOf = (list: unknown, holds: (item: unknown) => boolean): boolean =>
    Array.isArray(list) && list.every(holds);
  const areTexts = [set, vary, merge, draw].every((list) => isListOf(list, (item) => typeof item === "string"));
  const areCases = isListOf(cases, (item) => isRecord(item) && isRecord(Reflect.get(item, "values")));
  if (isRecord(scenario) && areTexts && areCases && Object.keys(others).length === 0) return;
  const remedy =
    "Give set, vary, merge and draw as lists of text, draws and seed as numbers, and cases as a list of { label, values }.";
  throw new InputError({ cause: "This is not a scenario.", remedy });
}

export function generalised(scenario: Scenario): GeneralScenario {
  checkScenario(scenario);
  const { cases = [], ...lists } = scenario;
  const changesTo = (values: Readonly<Record<string, number>>): Change[] =>
    Object.entries(values).map(([target, value]) => ({ target, operator: "=", value }));
  return { ...lists, cases: cases.map(({ label, values }) => ({ label, changes: changesTo(values) })) };
}

export interface Plan {
  /** With the scenario's `set` applied, and its merger. */
  readonly market: Market;
  /** The market before a merger, and the changes that wait for that. */
  readonly merger?: { readonly base: Market; readonly members: readonly string[]; readonly changes: readonly Change[] };
  readonly axes: readonly Axis[];
  readonly cases: readonly Case[];
  readonly sample?: Sample;
  /** Those that take numbers: of the cases, then of the axes, then of the draws. */
  readonly targets: readonly string[];
  readonly hasBenchmarks: boolean;
  /** The number of points. */
  readonly size: number;
}

interface Setting {
  readonly label: string;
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

/** A point's place in each dimension of a shape. */
export function coordinatesOf(index: number, shape: readonly number[]): number[] {
  const coordinates = Array<number>(shape.length);
  for (let k = shape.length - 1, rest = index; k >= 0; rest = Math.floor(rest / shape[k--]))
    coordinates[k] = rest % shape[k];
  return coordinates;
}

function valuesOf(changes: readonly Change[]): Record<string, number> {
  const values: Record<string, number> = {};
  for (const { target, value } of changes) if (typeof value === "number") values[target] = value;
  return values;
}

export function settingAt(plan: Plan, index: number): Setting {
  const coordinates = coordinatesOf(index, shapeOf(plan));
  const labels: string[] = [];
  const changes: Change[] = [];
  if (plan.cases.length > 0) {
    const number = coordinates.shift() as number;
    labels.push(plan.cases[number].label || `case ${number + 1}`);
    changes.push(...plan.cases[number].changes);
  }
  plan.axes.forEach(({ target, operator, values }, k) => {
    labels.push(`${target}${operator}${values[coordinates[k]]}`);
    changes.push({ target, operator, value: values[coordinates[k]] });
  });
  if (plan.sample) {
    labels.push(`draw ${coordinates.at(-1)! + 1}`);
    changes.push(...plan.sample.changesAt(coordinates.at(-1)!));
  }
  return { label: labels.join(", "), values: valuesOf(changes), changes };
}

/** Whether a change is to the setting of a merger, such as demand, and not something that comes with it. */
export function holdsOnBothSides(base: Market, change: Pick<Change, "target">): boolean {
  const isSetting = ({ section }: { section: string }): boolean =>
    foldKey(section) === foldKey(change.target.split(".")[0]);
  const { settings, columns } = kindOf(base);
  return (
    callsForRefit(base, change) ||
    settings.some(isSetting) ||
    columnCalled(splitTarget(change.target)[1], columns)?.ofDemand === true
  );
}

/** The targets that a sweep of a merger changes only after it, so that their effect is counted with the merger's. */
export function afterMergerOnly({ merger, targets }: Plan): string[] {
  if (!merger) return [];
  const all = new Set([...merger.changes.map(({ target }) => target), ...targets]);
  return [...all].filter((target) => !holdsOnBothSides(merger.base, { target }));
}

/** The two sides of a merger at one point: the market before it, and what happens to that. */
export function mergerAt(
  { base, members, changes: first }: NonNullable<Plan["merger"]>,
  later: readonly Change[],
): [Market, Intervention] {
  const isOfDemand = (change: Change): boolean => holdsOnBothSides(base, change);
  const changes = [...first, ...later];
  const set = changes
    .filter((change) => !isOfDemand(change))
    .map(({ target, operator, value }) => `${target}${operator}${value}`);
  return [applyChanges(base, changes.filter(isOfDemand)), { merge: members, set }];
}

export function marketAt({ market, merger }: Plan, changes: readonly Change[]): Market {
  return merger ? marketAfter(...mergerAt(merger, changes)) : applyChanges(market, changes);
}

/** The axes that take more than one value, if there are no cases. */
export function movingAxes({ axes, cases }: Plan): Axis[] {
  return cases.length > 0 ? [] : axes.filter(({ values }) => values.length > 1);
}

function checkExtent({ targets, size, axes, cases, sample }: Plan): void {
  if (axes.length === 0 && cases.length === 0 && !sample) {
    throw new InputError({
      cause: "There is nothing to vary.",
      remedy: "Give an axis, as in --vary A.capacity=0:50:10, a --draw, or a table of cases.",
    });
  }
  if (size > LIMITS.sweepPoints) {
    throw new InputError({
      cause: pastLimit(size, "points", LIMITS.sweepPoints),
      remedy: sample ? "Take fewer draws, or larger steps." : "Take larger steps or fewer axes.",
    });
  }
  const repeated = targets.find((target, index) => targets.indexOf(target) < index);
  if (repeated !== undefined) {
    throw new InputError({
      column: repeated,
      cause: "This target is varied twice.",
      remedy: sample ? "Vary it or draw it, once." : "Give all its values in one list.",
    });
  }
}

/** A target that means nothing is the user's mistake, not a property of one point, so it is refused at the start. */
function checkTargets(plan: Plan): void {
  const { axes, cases } = plan;
  const tried = new Set<string>();
  for (const { changes } of cases) {
    if (changes.every(({ target }) => tried.has(target))) continue;
    marketAt(plan, changes);
    for (const { target } of changes) tried.add(target);
  }

  // A draw may fall where the model is invalid, so the targets are tried at their medians.
  const medians = plan.sample?.inputs.map(medianOf) ?? [];
  const ends = [0, -1].map((end) => axes.map(({ values, ...head }) => ({ ...head, value: values.at(end) as number })));
  for (const changes of [...ends, ...(plan.sample ? [medians] : [])]) marketAt(plan, changes);
  for (const changes of ends) checkNoneIsOverwritten(plan, [...changes, ...medians]);
}

/** Two targets may name the same figure, as `A.capacity` and `*.capacity` do. */
function checkNoneIsOverwritten(plan: Plan, changes: readonly Change[]): void {
  const textOf = (some: readonly Change[]): string => JSON.stringify(marketAt(plan, some));
  const keyOf = ({ target }: Change): string => foldKey(splitTarget(target)[1]);
  changes.forEach((change, k) => {
    const later = changes.slice(k + 1).find((other) => other.operator === "=" && keyOf(other) === keyOf(change));
    if (!later || textOf(changes.slice(0, k)) === textOf(changes.slice(0, k + 1))) return;
    if (textOf(changes.toSpliced(k, 1)) === textOf(changes))
      refuse(change, {
        cause: `${later.target} overwrites it.`,
        remedy: "Give it once, or give the wider target first.",
      });
  });
}

function sampleOf({ draw = [], ...given }: GeneralScenario): Sample | undefined {
  const { draws = DEFAULT_DRAWS.draws, seed = DEFAULT_DRAWS.seed } = given;
  const reject = (column: string, cause: string, remedy: string): never => {
    throw new InputError({ column, cause, remedy });
  };
  for (const key of ["draws", "seed"] as const)
    if (draw.length === 0 && given[key] !== undefined)
      reject(key, "Nothing is drawn.", "Give a --draw, such as 'A.marginal_cost=uniform(10,40)'.");
  if (!Number.isInteger(draws) || draws < 1 || draws > LIMITS.sweepPoints)
    reject(
      "draws",
      `${String(draws)} draws cannot be made.`,
      `Give a whole number from 1 to ${formatCount(LIMITS.sweepPoints)}.`,
    );
  if (!Number.isSafeInteger(seed)) reject("seed", `${String(seed)} is not a whole number.`, "Give one.");
  return draw.length > 0 ? new Sample(draw.map(parseDraw), draws, seed) : undefined;
}

/** Throws an `InputError` for whatever would be wrong at every point, the options included. */
export function planSweep(base: Market, scenario: GeneralScenario, options: SolveOptions): Plan {
  validateModel(base);
  settingsOf(options);
  const { set = [], vary = [], merge = [], cases = [] } = scenario;
  const [axes, sample] = [vary.map(parseAxis), sampleOf(scenario)];
  const caseTargets = new Set<string>();
  for (const { changes } of cases) for (const target of Object.keys(valuesOf(changes))) caseTargets.add(target);
  const changes = set.map(parseChange);
  const merger = merge.length > 0 ? { base, members: merge, changes } : undefined;
  const plan = {
    market: merger ? marketAfter(...mergerAt(merger, [])) : applyChanges(base, changes),
    merger,
    hasBenchmarks: options.benchmarks ?? false,
    axes,
    cases,
    sample,
    targets: [...caseTargets, ...[...axes, ...(sample?.inputs ?? [])].map(({ target }) => target)],
    size: shapeOf({ axes, cases, sample }).reduce((product, length) => product * length, 1),
  };
  checkExtent(plan);
  checkTargets(plan);
  return plan;
}
