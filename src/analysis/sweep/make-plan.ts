/** Reads a scenario into a plan, and refuses at the start whatever would be wrong at every point. */

import type { Market } from "../../games/kinds.js";
import { applyChanges, validateModel } from "../../games/kinds.js";
import { membersIn } from "../../games/shared/data/merge.js";
import { type Change, refuse, splitTarget } from "../../model/changes/change.js";
import { parseAxis, parseChange } from "../../model/changes/parse.js";
import { InputError } from "../../model/errors/input-error.js";
import { foldKey } from "../../model/names/folding.js";
import type { SolveOptions } from "../../model/options.js";
import { LIMITS, pastLimit } from "../../model/size-limits.js";
import { formatCount } from "../../words/numbers.js";
import { medianOf, parseDraw } from "../draws/distributions.js";
import { DEFAULT_DRAWS, Sample } from "../draws/latin-hypercube.js";
import { stopped } from "../refusals.js";
import { settingsOf } from "../solve/checked-options.js";
import { isInvalid } from "../solve/invalid.js";
import { solve } from "../solve.js";
import { marketAfterMerger } from "./merger.js";
import { marketAt, type Plan, settingAt, shapeOf, solveChanged, valuesOf } from "./plan.js";
import type { GeneralScenario } from "./scenario.js";

/** Throws an `InputError` for whatever would be wrong at every point, the options included. */
export function planSweep(base: Market, scenario: GeneralScenario, options: SolveOptions): Plan {
  validateModel(base);
  settingsOf(options);
  const { set = [], vary = [], merge = [], cases = [] } = scenario;
  const axes = vary.map(parseAxis);
  const sample = sampleOf(scenario);
  const caseTargets = new Set<string>();
  for (const { changes } of cases) for (const target of Object.keys(valuesOf(changes))) caseTargets.add(target);
  const changes = set.map(parseChange);
  const merger = merge.length > 0 ? { base, members: membersIn(base, merge), changes } : undefined;
  const plan = {
    market: merger ? marketAfterMerger(merger, []) : applyChanges(base, changes),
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

/**
 * Throws the `InputError` of a market that cannot be solved with these options, unless the first or the last point
 * mends it, as by giving a capacity that was missing. Each search is stopped as it starts.
 */
export function checkSolvable(plan: Plan, options: SolveOptions): void {
  const trial = stopped(options);
  const isRefused = (index: number): boolean =>
    isInvalid(solveChanged(plan, settingAt(plan, index).changes, trial).result);
  if (isRefused(0) && isRefused(plan.size - 1)) solve(plan.market, trial);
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
  const ends = [0, -1].map((end) => axes.map(({ values, ...head }) => ({ ...head, value: values.at(end)! })));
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
