/** Solves the entries of a study, one at a time, so that an invalid market spoils no other. */

import type { Market } from "../../games/kinds.js";
import { conceptIn } from "../../games/kinds.js";
import { InputError } from "../../model/errors/input-error.js";
import type { SolveOptions } from "../../model/options.js";
import type { Solution } from "../../model/solution.js";
import { compare, marketAfter } from "../compare.js";
import type { Comparison } from "../results.js";
import { settingsOf } from "../solve/checked-options.js";
import { withTimeLeft } from "../solve/clock.js";
import { invalidResult } from "../solve/invalid.js";
import { solve, unstarted } from "../solve.js";
import type { Task } from "./stages.js";
import type { Entry, Study } from "./study.js";

/** An entry's market and its solution, both after any intervention. */
export interface Solved {
  readonly market: Market;
  readonly result: Solution;
  readonly comparison?: Comparison;
}

/** Solves the entry at an index. `keep` cuts the solution down to what is wanted, on the thread that found it. */
export function entryTask<Each extends Entry, Output>(
  study: Study<Each>,
  options: SolveOptions,
  keep: (solved: Solved, entry: Each, index: number) => Output,
): Task<number, Output> {
  return {
    name: "entry",
    perform(index, shouldStop) {
      const entry = study.entryAt(index);
      return keep(solveEntry(study, entry, { ...options, shouldStop }), entry, index);
    },
  };
}

/** An invalid market is a result here, not an error. */
export function solveEntry(
  study: Pick<Study, "market">,
  entry: Pick<Entry, "market" | "intervention">,
  options: SolveOptions,
): Solved {
  const { intervention } = entry;
  let { market } = study;
  try {
    const settings = settingsOf(options);
    const given = settings.budget.attempt(entry.market);
    if (!given) return { market, result: untimed(unstarted(conceptIn(market), settings)) };
    const timed = withTimeLeft(options, settings.budget);
    market = intervention ? marketAfter(given, intervention) : given;
    if (!intervention) return { market, result: untimed(solve(market, timed)) };
    const comparison = compare(given, intervention, timed);
    const result = untimed(comparison.after);
    return { market, result, comparison: { ...comparison, before: untimed(comparison.before), after: result } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { market, result: invalidResult(market, error, options) };
  }
}

/** Times are zeroed, so that every run gives the same bytes. */
function untimed(result: Solution): Solution {
  const { benchmarks } = result;
  const beside = benchmarks && {
    benchmarks: { ...benchmarks, competitive: untimed(benchmarks.competitive), cartel: untimed(benchmarks.cartel) },
  };
  return { ...result, ...beside, search: { ...result.search, milliseconds: 0 } };
}
