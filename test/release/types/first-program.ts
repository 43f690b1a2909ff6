/**
 * A program written for the first release. It is compiled, never run, and must never be edited. Each use that the second
 * release broke is marked as an error, beside what replaces it.
 */
import {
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
  type Equilibrium,
  type FormulaMvi,
  type FunctionMvi,
  InputError,
  type InputProblem,
  type Intervention,
  type Market,
  type Model,
  type MviPoint,
  type Observations,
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
import type * as Released from "./first-release.js";

// Inputs, built by hand.
const plant: CournotRow = { firm: "A", cost_curve: [{ output: 10, cost: 50 }], extra: { co2: 1 } };
const product: BertrandRow = { firm: "A", base_demand: 100, own_price_slope: 2, marginal_cost: 10 };
const line: Demand = { intercept: 100, slope: 1 };
const curve: Demand = { type: "isoelastic", price: 50, quantity: 100, elasticity: 1.2 };
const cap: Constraint = { weights: "co2", max: 40 };
const cournot: CournotMarket = { game: "cournot", firms: [plant], demand: line, constraints: [cap], tax: { rate: 1 } };
const bertrand: BertrandMarket = { game: "bertrand", firms: [product], crossPrice: [[0]] };
const markets: Market[] = [cournot, { ...cournot, demand: curve }, bertrand];
const formulas: FormulaMvi = { game: "mvi", lower: [0], upper: [1], F: ["x1"] };
const functions: FunctionMvi = { game: "mvi", lower: [0], upper: [1], F: (x) => x, h: ([x]) => x - 0.5 };
const models: Model[] = [...markets, formulas];
const observations: Observations[] = [
  { game: "cournot", price: 50, elasticity: 1, firms: [{ firm: "A", quantity: 10 }] },
  { game: "bertrand", firms: [{ firm: "A", price: 4, quantity: 10, margin: 0.3 }] },
];
const merger: Intervention = { merge: ["A", "B"], set: ["A.capacity=5"] };
const scenario: Scenario = { vary: ["A.capacity=1,2"], cases: [{ values: { "tax.rate": 1 } }] };
const patience: VerifyOptions = { timeLimit: 1, shouldStop: () => false };
const options: SolveOptions = { ...patience, method: "monotonic", onBox: ({ bound, fate }) => [bound, fate] };

// Each function, and each overload.
const solution: Solution = solve(markets[0], options);
const points: Solution<MviPoint>[] = [solve(models[0]), solve(functions)];
const checks: Check[] = models.map(check);
const verifications: Verification[] = [
  verify(models[0], [1], patience),
  verify(functions, points[0].equilibria[0].point),
];
const comparison: Comparison = compare(markets[0], merger, options);
const swept: Sweep = sweep(markets[0], scenario, options);
const calibration: Calibration = calibrate(observations[0], options);
const problem: InputProblem = { cause: "It is wrong.", remedy: "Mend it." };
const problems: readonly InputProblem[] = new InputError(problem).problems;
const warnings: Warning[] = [...solution.warnings, { code: "mine", message: "A note of my own." }];

// Reading, which narrows by `game` and by the keys of demand.
export function sizeOf(model: Model): number {
  switch (model.game) {
    case "cournot":
      return model.demand ? ("slope" in model.demand ? model.demand.intercept : model.demand.quantity) : 0;
    case "bertrand":
      return model.firms[0].base_demand;
    case "mvi":
      return model.upper[0];
  }
}

export const read = [
  solution.equilibria[0].firms[0].profit,
  checks[0].mvi.gMin,
  verifications[0].firms[0].bestResponse,
  comparison.merger?.costSavings[0].perUnit?.low,
  swept.points[0].result.priceRange,
  sizeOf(calibration.market),
  problems[0].column,
  warnings[0].code,
];

// Results, built by hand as a stand-in for a test would be: whatever the release's own types allowed.
declare const built: {
  check: Released.Check;
  verification: Released.Verification;
  equilibrium: Released.Equilibrium;
  comparison: Omit<Released.Comparison, "before" | "after" | "merger">;
  merger: NonNullable<Released.Comparison["merger"]>;
};
export const standIns: [Check, Verification] = [built.check, built.verification];

// A status may be `local`.
type FirstStatus = "unique" | "multiple" | "found" | "none" | "infeasible" | "undecided";
// @ts-expect-error
export const statusThen: FirstStatus = solution.status satisfies Status;
export const statusNow: FirstStatus | "local" = solution.status;

// A concept may be `stackelberg`.
// @ts-expect-error
export const conceptThen: "nash" | "variational" = solution.concept;
export const conceptNow: "nash" | "variational" | "stackelberg" = solution.concept;

// A change may be of `congestionRent`.
type FirstMeasure = Released.Comparison["changes"][number]["measure"];
// @ts-expect-error
export const measureThen: FirstMeasure = comparison.changes[0].measure;
export const measureNow: FirstMeasure | "congestionRent" = comparison.changes[0].measure;

// An equilibrium needs two more fields.
// @ts-expect-error
export const equilibriumThen: Equilibrium = built.equilibrium;
export const equilibriumNow: Equilibrium = { ...built.equilibrium, markets: [], tied: [] };

// So does a comparison.
const sides = { ...built.comparison, before: solution, after: solution, merger: null };
// @ts-expect-error
export const comparisonThen: Comparison = sides;
export const comparisonNow: Comparison = { ...sides, priceIndex: null, byDemand: [] };

// Its merger needs three.
// @ts-expect-error
export const mergerThen: Comparison["merger"] = built.merger;
export const mergerNow: Comparison["merger"] = {
  ...built.merger,
  deltaHhi: null,
  monopolistTest: [],
  elasticities: [],
};

// A type taken from a function is of its last overload, and holds every kind of market.
declare const returned: ReturnType<typeof calibrate>;
// @ts-expect-error
export const fittedThen: Market = returned.market;
export const fittedNow: Market = calibration.market;

declare const argument: Parameters<typeof check>[0];
// @ts-expect-error
export const modelThen: Model = argument;
export const modelNow: Model = models[0];

// Bertrand markets may now have `demand`, and their rows `capacity`, so those keys no longer tell the game.
// @ts-expect-error
export const demandThen: Demand | undefined = ((market: Market) => ("demand" in market ? market.demand : line))(
  cournot,
);
export const demandNow: Demand | undefined = ((market: Market) => (market.game === "cournot" ? market.demand : line))(
  cournot,
);
