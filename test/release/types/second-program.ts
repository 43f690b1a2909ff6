/** A program written for the second release. It is compiled, never run, and must never be edited. */
import {
  type AnyMarket,
  type BertrandMarket,
  type BertrandRow,
  type Calibration,
  type Check,
  type Comparison,
  type Constraint,
  type CournotMarket,
  type CournotRow,
  calibrate,
  check,
  compare,
  type Demand,
  type DemandSystemMarket,
  type Equilibrium,
  type FormulaMvi,
  type FunctionMvi,
  InputError,
  type InputProblem,
  type Intervention,
  type LinkedMarket,
  type Market,
  type Model,
  type MviPoint,
  type Observations,
  type ObservedModel,
  type Scenario,
  type Solution,
  type SolveOptions,
  type Status,
  type Sweep,
  solve,
  sweep,
  type Verification,
  type VerifyOptions,
  verify,
  type Warning,
} from "oligo-equilibrium";
import type * as Released from "./second-release.js";

// Inputs, built by hand.
const plant: CournotRow = { firm: "A", marginal_cost: 10, conduct: "price-taker", forward: 5, leader: "no" };
const product: BertrandRow = { firm: "A", base_demand: 100, own_price_slope: 2, marginal_cost: 10, capacity: 30 };
const demand: Demand = { intercept: 100, slope: 1, cap: 60 };
const quota: Constraint = { max: 40 };
const cournot: CournotMarket = {
  version: 2,
  game: "cournot",
  firms: [plant],
  demand,
  constraints: [quota],
  cover: 0.5,
};
const bertrand: BertrandMarket = { game: "bertrand", firms: [product], stakes: [{ firm: "A", in: "B", weight: 0.2 }] };
const logit: DemandSystemMarket<"logit"> = {
  game: "bertrand",
  firms: [{ firm: "A", marginal_cost: 1, utility: 2 }],
  demand: { type: "logit", alpha: 1, size: 100 },
};
const linked: LinkedMarket = {
  game: "cournot",
  firms: [{ firm: "A", marginal_cost: 10, market: "North" }],
  markets: [{ market: "North", intercept: 100, slope: 1 }],
  lines: [{ from: "North", to: "South" }],
  trading: "bilateral",
};
const basic: Market[] = [cournot, bertrand];
const markets: AnyMarket[] = [
  ...basic,
  logit,
  linked,
  { ...cournot, demand: { type: "curve", points: [{ quantity: 0, price: 9 }] } },
];
const observed: ObservedModel = {
  game: "bertrand",
  observed: [{ firm: "A", price: 4, share: 0.5, margin: 0.3 }],
  demand: { type: "ces" },
};
const formulas: FormulaMvi = { game: "mvi", lower: [0], upper: [1], F: ["x1"] };
const functions: FunctionMvi = { game: "mvi", lower: [0], upper: [1], F: (x) => x };
const models: Model[] = [...basic, formulas];
const observations: Observations = { game: "cournot", price: 50, elasticity: 1, firms: [{ firm: "A", quantity: 10 }] };
const merger: Intervention = { merge: ["A", "B"], demand: ["logit"] };
const scenario: Scenario = { merge: ["A", "B"], draw: ["tax.rate=uniform(0,1)"], draws: 10, seed: 2 };
const patience: VerifyOptions = { timeLimit: 1 };
const options: SolveOptions = { ...patience, benchmarks: true };

// Each function, and each overload.
export const solutions: Solution[] = [solve(markets[0], options), solve(observed)];
export const points: Solution<MviPoint>[] = [solve(models[0]), solve(functions)];
export const checks: Check[] = [...models, ...markets, observed].map(check);
export const verifications: Verification[] = [...models, ...markets, observed, functions].map((model) =>
  verify(model, [1], patience),
);
export const comparisons: Comparison[] = [...markets, observed].map((market) => compare(market, merger, options));
export const sweeps: Sweep[] = [...markets, observed].map((market) => sweep(market, scenario, options));
export const plain: Calibration = calibrate(observations, options);
export const fitted: Calibration<AnyMarket> = calibrate({
  game: "bertrand",
  firms: [{ firm: "A", price: 4, share: 0.5, margin: 0.3, nest: "light" }],
  demand: { type: "nested-logit" },
  nesting: 0.3,
});
export const error = new InputError([{ cause: "It is wrong.", remedy: "Mend it.", after: "A.capacity=1" }]);

// Reading, with switches that must stay exhaustive.
export function isAnswered(status: Status): boolean {
  switch (status) {
    case "unique":
    case "multiple":
    case "found":
    case "local":
      return true;
    case "none":
    case "infeasible":
    case "undecided":
      return false;
  }
}

export function parameterOf({ demand }: DemandSystemMarket): number {
  switch (demand.type) {
    case "logit":
      return demand.alpha;
    case "nested-logit":
      return demand.nesting;
    case "ces":
      return demand.sigma;
    case "pcaids":
      return demand.substitution;
    case "mixed-logit":
      return demand.consumers[0].alpha;
  }
}

export function placesOf(market: AnyMarket): number {
  switch (market.game) {
    case "cournot":
      return "markets" in market ? market.markets.length : 1;
    case "bertrand":
      return 1;
  }
}

// Every type in both directions: a value built for the release serves today, and one of today is read as it was then.
type Then = [
  Released.AnyMarket,
  Released.BertrandMarket,
  Released.BertrandRow,
  Released.Calibration,
  Released.Check,
  Released.Comparison,
  Released.Constraint,
  Released.CournotMarket,
  Released.CournotRow,
  Released.Demand,
  Released.DemandSystemMarket,
  Released.Equilibrium,
  Released.FormulaMvi,
  Released.FunctionMvi,
  Released.InputError,
  Released.InputProblem,
  Released.Intervention,
  Released.LinkedMarket,
  Released.Market,
  Released.Model,
  Released.MviPoint,
  Released.Observations,
  Released.ObservedModel,
  Released.Scenario,
  Released.Solution,
  Released.SolveOptions,
  Released.Status,
  Released.Sweep,
  Released.Verification,
  Released.VerifyOptions,
  Released.Warning,
];
type Now = [
  AnyMarket,
  BertrandMarket,
  BertrandRow,
  Calibration,
  Check,
  Comparison,
  Constraint,
  CournotMarket,
  CournotRow,
  Demand,
  DemandSystemMarket,
  Equilibrium,
  FormulaMvi,
  FunctionMvi,
  InputError,
  InputProblem,
  Intervention,
  LinkedMarket,
  Market,
  Model,
  MviPoint,
  Observations,
  ObservedModel,
  Scenario,
  Solution,
  SolveOptions,
  Status,
  Sweep,
  Verification,
  VerifyOptions,
  Warning,
];
export const build = (values: Then): Now => values;
export const read = (values: Now): Then => values;
