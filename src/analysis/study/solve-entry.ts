import type { Market } from "../../games/kinds.js";
import { type Change } from "../../model/changes/change.js";
import { InputError } from "../../model/errors/input-error.js";
import type { SolveOptions } from "../../model/options.js";
import type { Solution } from "../../model/solution.js";
import { compare, marketAfter } from "../compare.js";
import { stopped } from "../refusals.js";
import type { Comparison } from "../results.js";
import { invalidResult, isInvalid } from "../solve/invalid.js";
import { solve } from "../solve.js";
import { marketAt, mergerAt, type Plan, settingAt } from "../sweep/plan.js";

/** One market of a sweep, and its solution. */
export interface Solved {
  readonly market: Market;
  readonly result: Solution;
  readonly comparison?: Comparison;
}

/** An invalid market is a result here, not an error. Times are zeroed, so that every run gives the same bytes. */
export function solveChanged(plan: Plan, changes: readonly Change[], options: SolveOptions, compares = false): Solved {
  let { market } = plan;
  try {
    // An observed market is calibrated afresh at each point, which is worth doing only once.
    const sides = plan.merger && mergerAt(plan.merger, changes);
    market = sides ? marketAfter(...sides) : marketAt(plan, changes);
    if (!compares || !sides) return { market, result: untimed(solve(market, options)) };
    const comparison = compare(...sides, options);
    const result = untimed(comparison.after);
    return { market, result, comparison: { ...comparison, before: untimed(comparison.before), after: result } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { market, result: invalidResult(market, error, options) };
  }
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

function untimed(result: Solution): Solution {
  const { benchmarks } = result;
  const beside = benchmarks && {
    benchmarks: { ...benchmarks, competitive: untimed(benchmarks.competitive), cartel: untimed(benchmarks.cartel) },
  };
  return { ...result, ...beside, search: { ...result.search, milliseconds: 0 } };
}
