/** The first release's declarations, gathered into one file. It must never be edited. */
export declare function calibrate(observed: Observations, options?: SolveOptions): Calibration;
export declare function check(model: Model): Check;
export declare function compare(market: Market, intervention: Intervention, options?: SolveOptions): Comparison;
export interface Intervention {
  readonly merge?: readonly string[];
  readonly set?: readonly string[];
}
export declare function solve(market: Market, options?: SolveOptions): Solution;
export declare function solve(model: Model | FunctionMvi, options?: SolveOptions): Solution<MviPoint>;
export interface Scenario {
  readonly set?: readonly string[];
  readonly vary?: readonly string[];
  readonly cases?: readonly {
    readonly label?: string;
    readonly values: Readonly<Record<string, number>>;
  }[];
}
export declare function sweep(market: Market, scenario: Scenario, options?: SolveOptions): Sweep;
export declare function verify(
  model: Model | FunctionMvi,
  point: readonly number[],
  options?: VerifyOptions,
): Verification;
export declare class InputError extends Error {
  readonly name = "InputError";
  readonly problems: readonly InputProblem[];
  constructor(problems: InputProblem | readonly InputProblem[]);
}
export interface InputProblem {
  readonly file?: string;
  readonly line?: number;
  readonly row?: number;
  readonly column?: string;
  readonly cause: string;
  readonly remedy: string;
}
export interface BertrandMarket extends MarketBase {
  readonly game: "bertrand";
  readonly firms: readonly BertrandRow[];
  readonly crossPrice?: number | readonly (readonly number[])[];
}
export interface BertrandRow extends RowBase {
  readonly product?: string;
  readonly base_demand: number;
  readonly own_price_slope: number;
  readonly marginal_cost: number;
  readonly min_price?: number;
  readonly max_price?: number;
}
export interface Constraint {
  readonly name?: string;
  readonly weights?: string;
  readonly formula?: string;
  readonly min?: number;
  readonly max?: number;
}
export interface CournotMarket extends MarketBase {
  readonly game: "cournot";
  readonly firms: readonly CournotRow[];
  readonly demand?: Demand;
}
export interface CournotRow extends RowBase {
  readonly plant?: string;
  readonly fixed_cost?: number;
  readonly sunk_cost?: number;
  readonly cost_formula?: string;
  readonly cost_curve?: readonly CostPoint[];
  readonly min_output?: number;
  readonly capacity?: number;
  readonly min_if_running?: number;
  readonly demand_intercept?: number;
  readonly demand_slope?: number;
}
export type Demand =
  | {
      readonly type?: "linear";
      readonly intercept: number;
      readonly slope: number;
    }
  | {
      readonly type?: "linear" | "isoelastic";
      readonly price: number;
      readonly quantity: number;
      readonly elasticity: number;
    };
export interface FormulaMvi extends Described {
  readonly game: "mvi";
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly F: readonly string[];
  readonly g?: string;
  readonly constraints?: readonly Omit<Constraint, "weights">[];
}
export interface FunctionMvi {
  readonly game: "mvi";
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly F: (x: readonly number[]) => readonly number[];
  readonly g?: Increasing;
  readonly r?: Increasing;
  readonly h?: Increasing;
  readonly differences?: readonly {
    readonly r: Increasing;
    readonly h: Increasing;
  }[];
}
export type Market = CournotMarket | BertrandMarket;
export type Model = Market | FormulaMvi;
export type Observations = CournotObservations | BertrandObservations;
export interface SolveOptions extends VerifyOptions {
  readonly maxEquilibria?: number;
  readonly method?: Method;
  readonly branching?: Branching;
  readonly polish?: boolean;
  readonly onBox?: (box: TracedBox) => void;
}
export interface VerifyOptions {
  readonly timeLimit?: number;
  readonly tolerance?: number;
  readonly shouldStop?: () => boolean;
}
export interface Equilibrium extends MviPoint {
  readonly price: number;
  readonly totalOutput: number;
  readonly consumerSurplus: number | null;
  readonly producerSurplus: number | null;
  readonly taxRevenue: number;
  readonly welfare: number | null;
  readonly hhi: number | null;
  readonly maxGain: number;
  readonly firms: readonly FirmOutcome[];
  readonly rows: readonly RowOutcome[];
  readonly constraints: readonly ConstraintOutcome[];
}
export interface MviPoint {
  readonly point: readonly number[];
  readonly gap: number;
}
export interface Solution<Entry extends MviPoint = Equilibrium> {
  readonly status: Status;
  readonly concept: Concept;
  readonly complete: boolean;
  readonly priceRange: readonly [low: number, high: number] | null;
  readonly equilibria: readonly Entry[];
  readonly warnings: readonly Warning[];
  readonly search: {
    readonly method: Method;
    readonly boxes: number;
    readonly milliseconds: number;
    readonly stoppedBy: StopReason | null;
  };
}
export type Status = "unique" | "multiple" | "found" | "none" | "infeasible" | "undecided";
export interface Verification {
  readonly equilibrium: boolean;
  readonly concept: Concept;
  readonly feasible: boolean;
  readonly maxGain: number | null;
  readonly gap: number | null;
  readonly firms: readonly FirmDeviation[];
  readonly warnings: readonly Warning[];
}
export interface Warning {
  readonly code: string;
  readonly message: string;
}
export interface Calibration {
  readonly market: Market;
  readonly rows: readonly Row[];
  readonly baseline: Solution;
  readonly fit: readonly {
    firm: string;
    name: string;
    measure: "price" | "quantity" | "margin";
    observed: number;
    fitted: number | null;
  }[];
  readonly warnings: readonly Warning[];
}
export interface Check {
  readonly game: "cournot" | "bertrand" | "mvi";
  readonly mvi: {
    readonly P: readonly (readonly number[])[] | null;
    readonly Q: readonly (readonly number[])[] | null;
    readonly gMin: number | null;
    readonly shift: number | null;
    readonly tilt: readonly number[] | null;
    readonly lower: readonly number[];
    readonly upper: readonly number[];
  };
  readonly assumptions: readonly Assumption[];
  readonly lemma10?: readonly {
    firm: string;
    costIncreasing: boolean;
    gIncreasing: boolean;
  }[];
  readonly lemma11?: readonly {
    firm: string;
    product: string;
    first: number;
    second: number | null;
    holds: boolean;
  }[];
  readonly warnings: readonly Warning[];
}
export interface Comparison {
  readonly before: Solution;
  readonly after: Solution;
  readonly changes: readonly MeasureChange[];
  readonly merger: MergerScreen | null;
  readonly warnings: readonly Warning[];
}
export interface Sweep {
  readonly points: readonly SweepPoint[];
  readonly thresholds: readonly Threshold[];
  readonly partial: boolean;
  readonly warnings: readonly Warning[];
}
interface MarketBase extends Described {
  readonly units?: {
    readonly price?: string;
    readonly quantity?: string;
  };
  readonly constraints?: readonly Constraint[];
  readonly tax?: Tax;
}
interface RowBase {
  readonly firm: string;
  readonly marginal_cost?: number;
  readonly quadratic_cost?: number;
  readonly extra?: Readonly<Record<string, number>>;
}
interface CostPoint {
  readonly output: number;
  readonly cost: number;
}
interface Described {
  readonly title?: string;
  readonly description?: string;
}
type Increasing = (x: readonly number[]) => number;
interface CournotObservations {
  readonly game: "cournot";
  readonly firms: readonly {
    readonly firm: string;
    readonly quantity: number;
    readonly capacity?: number;
  }[];
  readonly price: number;
  readonly elasticity: number;
}
interface BertrandObservations {
  readonly game: "bertrand";
  readonly firms: readonly {
    readonly firm: string;
    readonly product?: string;
    readonly price: number;
    readonly quantity: number;
    readonly margin: number;
  }[];
  readonly diversions?: readonly (readonly number[])[];
  readonly outsideShare?: number;
}
type Method = "response" | "monotonic";
type Branching = "standard" | "adaptive";
interface TracedBox {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly bound: number | null;
  readonly fate: Fate;
}
interface FirmOutcome {
  readonly firm: string;
  readonly quantity: number;
  readonly price: number;
  readonly revenue: number;
  readonly cost: number;
  readonly profit: number;
  readonly share: number | null;
  readonly lerner: number | null;
}
interface RowOutcome {
  readonly firm: string;
  readonly name: string;
  readonly quantity: number;
  readonly price: number;
  readonly cost: number;
  readonly marginalCost: number | null;
  readonly limit: Limit | null;
  readonly shadowPrice: number | null;
}
interface ConstraintOutcome {
  readonly name: string;
  readonly value: number;
  readonly binding: "min" | "max" | null;
  readonly shadowPrice: number;
}
type Concept = "nash" | "variational";
type StopReason = "max-equilibria" | "time-limit" | "interrupted" | "first-solution";
interface FirmDeviation {
  readonly firm: string;
  readonly gain: number;
  readonly bestResponse: readonly number[];
}
type Row = CournotRow | BertrandRow;
interface Assumption {
  readonly name: string;
  readonly proven: boolean;
  readonly detail: string;
}
interface MeasureChange {
  readonly measure:
    | "price"
    | "totalOutput"
    | "consumerSurplus"
    | "producerSurplus"
    | "taxRevenue"
    | "welfare"
    | "hhi"
    | "quantity"
    | "profit";
  readonly firm: string | null;
  readonly product: string | null;
  readonly low: number;
  readonly high: number;
}
interface MergerScreen {
  readonly firm: string;
  readonly members: readonly string[];
  readonly costSavings: readonly {
    name: string;
    perUnit: Span | null;
    fraction: Span | null;
  }[];
  readonly diversions: readonly {
    from: string;
    to: string;
    ratio: number;
  }[];
  readonly pricingPressure: readonly {
    product: string;
    perUnit: Span;
    fraction: Span | null;
  }[];
}
interface SweepPoint {
  readonly label: string;
  readonly values: Readonly<Record<string, number>>;
  readonly result: Solution;
}
interface Threshold {
  readonly at: number;
  readonly event: string;
}
interface Tax {
  readonly rate: number;
  readonly weights?: string;
}
type Fate = "empty" | "bounded" | "split" | "solved" | "undecided" | "open";
type Limit = "capacity" | "min_output" | "min_if_running" | "off" | "min_price" | "max_price";
interface Span {
  readonly low: number;
  readonly high: number;
}

// Without this, a file of declarations exports them all.
export {};
