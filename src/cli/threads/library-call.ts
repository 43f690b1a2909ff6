/** One call of the library, as plain data, so that any thread can make it. */

import { calibrate } from "../../analysis/calibrate.js";
import type { Intervention } from "../../analysis/compare.js";
import { compare, marketAfter, startingPoint } from "../../analysis/compare.js";
import type { Calibration, Comparison } from "../../analysis/results.js";
import { settingsOf } from "../../analysis/solve/checked-options.js";
import { fitInTime, StoppedFit, withTimeLeft } from "../../analysis/solve/clock.js";
import { solve } from "../../analysis/solve.js";
import { verify } from "../../analysis/verify.js";
import type { Market, Model, Observations } from "../../games/kinds.js";
import type { InputProblem } from "../../model/errors/input-error.js";
import { InputError } from "../../model/errors/input-error.js";
import type { SolveOptions } from "../../model/options.js";
import type { MviPoint, Solution, Verification } from "../../model/solution.js";
import { traced } from "../files/trace.js";

export type LibraryCall = { readonly options: SolveOptions } & (
  | { readonly verb: "solve"; readonly model: Model; readonly trace?: { path: string; inputs: readonly string[] } }
  | { readonly verb: "verify"; readonly model: Model; readonly point: readonly number[] }
  | { readonly verb: "compare"; readonly model: Market; readonly intervention: Intervention }
  | { readonly verb: "calibrate"; readonly model: Observations }
);

export interface Results {
  solve: Solution<MviPoint>;
  verify: Verification;
  compare: {
    readonly before: Market;
    readonly after: Market;
    readonly changes: readonly string[];
    readonly comparison: Comparison;
  };
  calibrate: Calibration<Market>;
}

/** An error would lose its class on the way between threads. */
export type Answer =
  { readonly result: Results[LibraryCall["verb"]] } | { readonly problems: readonly InputProblem[] } | "unfitted";

export function answer(call: LibraryCall, shouldStop: () => boolean): Answer {
  try {
    return { result: perform(call, { ...call.options, shouldStop }) };
  } catch (error) {
    if (error instanceof StoppedFit) return "unfitted";
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

function perform(call: LibraryCall, options: SolveOptions): Results[LibraryCall["verb"]] {
  switch (call.verb) {
    case "solve":
      if (!call.trace) return solve(call.model, options);
      return traced(call.trace.path, call.trace.inputs, (onBox) => solve(call.model, { ...options, onBox }));
    case "verify":
      return verify(call.model, call.point, options);
    case "compare": {
      const clock = settingsOf(options).budget;
      const {
        market: before,
        intervention,
        types,
      } = fitInTime(clock, () => startingPoint(call.model, call.intervention));
      const comparison = compare(before, { ...intervention, demand: types }, withTimeLeft(options, clock));
      return { before, after: marketAfter(before, intervention), changes: intervention.set ?? [], comparison };
    }
    case "calibrate":
      return calibrate(call.model, options);
  }
}
