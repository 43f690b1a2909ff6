/** The library. Every verb takes plain data, returns plain data, and does no I/O. */
export { calibrate } from "./analysis/calibrate.js";
export { check } from "./analysis/check.js";
export { compare, type Intervention } from "./analysis/compare.js";
export type { Calibration, Check, Comparison, Sweep } from "./analysis/results.js";
export { solve } from "./analysis/solve.js";
export { type Scenario, sweep } from "./analysis/sweep/sweep.js";
export { verify } from "./analysis/verify.js";
export type { FormulaMvi } from "./games/bare-mvi/model.js";
export type { DemandSystemMarket } from "./games/bertrand/data/market.js";
export type { BertrandMarket, BertrandRow } from "./games/bertrand/demand/linear/data/market.js";
export type { CournotMarket, CournotRow, Demand } from "./games/cournot/data/market.js";
export type {
  BasicMarket as Market,
  BasicModel as Model,
  BasicObservations as Observations,
  Market as AnyMarket,
} from "./games/kinds.js";
export type { LinkedMarket } from "./games/linked/data/market.js";
export type { ObservedModel } from "./games/shared/analyses/observed-model.js";
export { InputError, type InputProblem } from "./model/errors/input-error.js";
export type { Constraint } from "./model/market.js";
export type { SolveOptions, VerifyOptions } from "./model/options.js";
export type { Equilibrium, MviPoint, Solution, Status, Verification, Warning } from "./model/solution.js";
export type { FunctionMvi } from "./mvi/general/from-functions.js";
