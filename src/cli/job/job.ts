/** What passes between a command and the thread that does its work. */
import type { Intervention } from "../../analysis/compare.js";
import type { InputProblem } from "../../model/input-error.js";
import type { Market, Model } from "../../model/market.js";
import type { Observations } from "../../model/observations.js";
import type { SolveOptions } from "../../model/options.js";
import type { MviPoint, Solution, Verification } from "../../model/solution.js";
import type { Calibration, Comparison } from "../../model/studies.js";

export type Job = { readonly options: SolveOptions } & (
  | { readonly verb: "solve"; readonly model: Model; readonly trace?: { path: string; inputs: readonly string[] } }
  | { readonly verb: "verify"; readonly model: Model; readonly point: readonly number[] }
  | { readonly verb: "compare"; readonly market: Market; readonly intervention: Intervention }
  | { readonly verb: "calibrate"; readonly observed: Observations }
);

export interface Results {
  solve: Solution<MviPoint>;
  verify: Verification;
  compare: { readonly after: Market; readonly comparison: Comparison };
  calibrate: Calibration;
}

export type Answer = { readonly result: Results[Job["verb"]] } | { readonly problems: readonly InputProblem[] };
