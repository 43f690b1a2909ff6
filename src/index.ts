/** The library. Every verb takes plain data, returns plain data, and does no I/O. */
export { calibrate } from "./analysis/calibrate.js";
export { check } from "./analysis/check.js";
export { compare, type Intervention } from "./analysis/compare.js";
export { solve } from "./analysis/solve.js";
export { type Scenario, sweep } from "./analysis/sweep/sweep.js";
export { verify } from "./analysis/verify.js";
export { InputError, type InputProblem } from "./model/input-error.js";
export type {
  BertrandMarket,
  BertrandRow,
  Constraint,
  CournotMarket,
  CournotRow,
  Demand,
  FormulaMvi,
  FunctionMvi,
  Market,
  Model,
} from "./model/market.js";
export type { Observations } from "./model/observations.js";
export type { SolveOptions, VerifyOptions } from "./model/options.js";
export type { Equilibrium, MviPoint, Solution, Status, Verification, Warning } from "./model/solution.js";
export type { Calibration, Check, Comparison, Sweep } from "./model/studies.js";
