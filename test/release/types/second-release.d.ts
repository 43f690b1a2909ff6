/** The second release's declarations, gathered into one file. It must never be edited. */
export declare function calibrate(observed: Observations, options?: SolveOptions): Calibration;
export declare function calibrate(observed: AnyObservations, options?: SolveOptions): Calibration<AnyMarket>;
export declare function check(given: AnyModel | ObservedModel): Check;
export declare function compare(
  model: AnyMarket | ObservedModel,
  whole: Intervention,
  options?: SolveOptions,
): Comparison;
export interface Intervention {
  readonly merge?: readonly string[];
  readonly set?: readonly string[];
  readonly demand?: readonly string[];
}
export declare function solve(market: AnyMarket | ObservedModel, options?: SolveOptions): Solution;
export declare function solve(model: AnyModel | FunctionMvi, options?: SolveOptions): Solution<MviPoint>;
export interface Calibration<Fitted extends AnyMarket = Market> {
  readonly market: Fitted;
  readonly rows: readonly RowOf<Fitted>[];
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
export interface Check extends Pick<Lemma, "lemma10" | "lemma11"> {
  readonly game: AnyModel["game"];
  readonly mvi: Pick<Lemma, "P" | "Q" | "gMin"> & {
    readonly shift: number | null;
    readonly tilt: readonly number[] | null;
    readonly lower: readonly number[];
    readonly upper: readonly number[];
  };
  readonly assumptions: readonly Assumption[];
  readonly rows?: AnyMarket["firms"];
  readonly warnings: readonly Warning[];
}
export interface Comparison {
  readonly before: Solution;
  readonly after: Solution;
  readonly priceIndex: Span | null;
  readonly changes: readonly MeasureChange[];
  readonly merger: MergerScreen | null;
  readonly byDemand: readonly {
    readonly type: string;
    readonly comparison: Comparison;
  }[];
  readonly warnings: readonly Warning[];
}
export interface Sweep extends Partial<Uncertainty> {
  readonly points: readonly SweepPoint[];
  readonly thresholds: readonly Threshold[];
  readonly partial: boolean;
  readonly warnings: readonly Warning[];
}
export interface Scenario {
  readonly set?: readonly string[];
  readonly vary?: readonly string[];
  readonly merge?: readonly string[];
  readonly draw?: readonly string[];
  readonly draws?: number;
  readonly seed?: number;
  readonly cases?: readonly {
    readonly label?: string;
    readonly values: Readonly<Record<string, number>>;
  }[];
}
export declare function sweep(market: AnyMarket | ObservedModel, scenario: Scenario, options?: SolveOptions): Sweep;
export declare function verify(
  model: AnyModel | ObservedModel | FunctionMvi,
  point: readonly number[],
  options?: VerifyOptions,
): Verification;
export interface FormulaMvi extends Described {
  readonly game: "mvi";
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly F: readonly string[];
  readonly g?: string;
  readonly constraints?: readonly Omit<Constraint, "weights">[];
}
export interface BertrandMarket extends MarketBase {
  readonly game: "bertrand";
  readonly firms: readonly BertrandRow[];
  readonly demand?: {
    readonly type?: "linear";
  };
  readonly crossPrice?: number | readonly (readonly number[])[];
}
export interface BertrandRow extends ProductRow {
  readonly base_demand: number;
  readonly own_price_slope: number;
}
export interface DemandSystemMarket<Type extends DemandKeys["type"] = DemandKeys["type"]> extends MarketBase {
  readonly game: "bertrand";
  readonly firms: readonly DemandSystemRow[];
  readonly demand: DemandKeys & {
    readonly type: Type;
  };
}
export interface CournotMarket extends MarketBase {
  readonly game: "cournot";
  readonly firms: readonly CournotRow[];
  readonly demand?: Demand;
  readonly cover?: number;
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
  readonly conduct?: number | "price-taker" | "cournot";
  readonly forward?: number;
  readonly leader?: 0 | 1 | "yes" | "no";
  readonly demand_intercept?: number;
  readonly demand_slope?: number;
}
export type Demand =
  | {
      readonly type?: "linear";
      readonly intercept: number;
      readonly slope: number;
      readonly cap?: number;
    }
  | {
      readonly type?: "linear" | "isoelastic";
      readonly price: number;
      readonly quantity: number;
      readonly elasticity: number;
      readonly cap?: number;
    };
export type Market = CournotMarket | BertrandMarket;
export type Model = Market | FormulaMvi;
export type Observations = CournotObservations | BertrandObservations;
export type AnyMarket = AnyCournotMarket | LinkedMarket | BertrandMarket | DemandSystemMarket;
export interface LinkedMarket extends MarketBase {
  readonly stakes?: never;
  readonly game: "cournot";
  readonly firms: readonly LinkedRow[];
  readonly markets: readonly MarketDemand[];
  readonly routes?: readonly Route[];
  readonly hubs?: readonly Hub[];
  readonly lines?: readonly PowerLine[];
  readonly trading?: "pool" | "bilateral";
  readonly conductByMarket?: readonly MarketConduct[];
  readonly cover?: number;
}
export interface ObservedModel extends Omit<MarketBase, "game" | "firms" | "fittedTo"> {
  readonly game: "cournot" | "bertrand";
  readonly observed: readonly (RowBase &
    ObservedRow & {
      product?: string;
      price?: number;
      nest?: string;
      capacity?: number;
    })[];
  readonly demand?: {
    readonly type?: string;
  } & {
    readonly [Key in keyof typeof ASSUMPTIONS]?: number;
  };
}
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
  readonly after?: string;
  readonly cause: string;
  readonly remedy: string;
}
export interface Constraint {
  readonly name?: string;
  readonly weights?: string;
  readonly formula?: string;
  readonly min?: number;
  readonly max?: number;
}
export interface SolveOptions extends VerifyOptions {
  readonly benchmarks?: boolean;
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
  readonly congestionRent?: number;
  readonly welfare: number | null;
  readonly hhi: number | null;
  readonly mhhi?: number | null;
  readonly maxGain: number;
  readonly markets: readonly MarketOutcome[];
  readonly links?: readonly LinkOutcome[];
  readonly sales?: readonly SaleOutcome[];
  readonly firms: readonly FirmOutcome[];
  readonly rows: readonly RowOutcome[];
  readonly constraints: readonly ConstraintOutcome[];
  readonly tied: readonly TiedFigure[];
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
  readonly running?: Readonly<Record<"always" | "never" | "inDoubt", readonly number[]>>;
  readonly warnings: readonly Warning[];
  readonly benchmarks?: Benchmarks;
  readonly search: {
    readonly method: Method;
    readonly boxes: number;
    readonly milliseconds: number;
    readonly stoppedBy: StopReason | null;
  };
}
export type Status = "unique" | "multiple" | "found" | "local" | "none" | "infeasible" | "undecided";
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
type AnyObservations = CournotEvidence | BertrandEvidence;
type AnyModel = AnyMarket | FormulaMvi;
type RowOf<Market extends MarketBase> = Market["firms"][number];
interface Lemma {
  readonly P: readonly (readonly number[])[] | null;
  readonly Q: readonly (readonly number[])[] | null;
  readonly gMin: number | null;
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
}
interface Assumption {
  readonly name: string;
  readonly proven: boolean;
  readonly detail: string;
}
interface Span {
  readonly low: number;
  readonly high: number;
}
interface MeasureChange {
  readonly measure: MarketMeasure | "quantity" | "profit";
  readonly firm: string | null;
  readonly product: string | null;
  readonly market?: string;
  readonly low: number;
  readonly high: number;
}
interface MergerScreen {
  readonly firm: string;
  readonly members: readonly string[];
  readonly deltaHhi: number | null;
  readonly costSavings: readonly {
    name: string;
    perUnit: Span | null;
    fraction: Span | null;
  }[];
  readonly firstOrderSaving?: Span | null;
  readonly monopolistTest: readonly {
    product: string;
    rise: number;
  }[];
  readonly elasticities: readonly {
    product: string;
    priceOf: string;
    elasticity: number;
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
interface Uncertainty {
  readonly spread: Spreads;
  readonly counts: DrawCounts;
  readonly histogram: readonly {
    readonly from: number;
    readonly to: number;
    readonly lowest: number;
    readonly highest: number;
  }[];
  readonly drivers: readonly Driver[];
  readonly bands: readonly Band[];
}
interface SweepPoint {
  readonly label: string;
  readonly values: Readonly<Record<string, number>>;
  readonly result: Solution;
  readonly comparison?: Comparison | null;
}
interface Threshold {
  readonly at: number;
  readonly event: string;
}
interface Described {
  readonly version?: FormatVersion;
  readonly title?: string;
  readonly description?: string;
}
interface MarketBase extends Described {
  readonly game: string;
  readonly firms: readonly RowBase[];
  readonly units?: {
    readonly price?: string;
    readonly quantity?: string;
  };
  readonly constraints?: readonly Constraint[];
  readonly tax?: Tax;
  readonly stakes?: readonly Stake[];
  readonly fittedTo?: object;
}
interface ProductRow extends RowBase {
  readonly product?: string;
  readonly marginal_cost: number;
  readonly min_price?: number;
  readonly max_price?: number;
  readonly capacity?: number;
}
type DemandKeys =
  | {
      readonly type: "logit";
      readonly alpha: number;
      readonly size: number;
      readonly outside?: boolean;
    }
  | {
      readonly type: "nested-logit";
      readonly alpha: number;
      readonly nesting: number;
      readonly size: number;
      readonly outside?: boolean;
    }
  | {
      readonly type: "ces";
      readonly sigma: number;
      readonly size: number;
      readonly outside?: boolean;
    }
  | {
      readonly type: "pcaids";
      readonly substitution: number;
      readonly elasticity: number;
      readonly size: number;
    }
  | {
      readonly type: "mixed-logit";
      readonly consumers: readonly Consumer[];
      readonly size: number;
    };
interface DemandSystemRow extends ProductRow {
  readonly utility?: number;
  readonly nest?: string;
  readonly base_price?: number;
  readonly base_share?: number;
}
interface RowBase {
  readonly firm: string;
  readonly marginal_cost?: number;
  readonly quadratic_cost?: number;
  readonly extra?: Readonly<Record<string, number>>;
  readonly labels?: Readonly<Record<string, string>>;
  readonly computed?: Readonly<Record<string, string>>;
}
interface CostPoint {
  readonly output: number;
  readonly cost: number;
}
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
interface AnyCournotMarket extends Omit<CournotMarket, "demand"> {
  readonly demand?: AnyDemand;
}
interface LinkedRow
  extends Omit<CournotRow, "fixed_cost" | "min_if_running" | "leader" | "demand_intercept" | "demand_slope"> {
  readonly market?: string;
}
interface MarketDemand {
  readonly market: string;
  readonly intercept?: number;
  readonly slope?: number;
  readonly price?: number;
  readonly quantity?: number;
  readonly elasticity?: number;
}
interface Route {
  readonly plant: string;
  readonly market: string;
  readonly cost: number;
  readonly capacity?: number;
  readonly hub?: string;
}
interface Hub {
  readonly hub: string;
  readonly capacity?: number;
}
interface PowerLine {
  readonly line?: string;
  readonly from: string;
  readonly to: string;
  readonly capacity?: number;
  readonly reverse_capacity?: number;
  readonly reactance?: number;
}
interface MarketConduct {
  readonly firm: string;
  readonly market: string;
  readonly conduct: NonNullable<CournotRow["conduct"]>;
}
interface ObservedRow {
  readonly firm: string;
  readonly quantity?: number;
  readonly share?: number;
  readonly margin?: number;
}
declare const ASSUMPTIONS: {
  price: string;
  elasticity: string;
  outsideShare: string;
  nesting: string;
};
type Method = "response" | "monotonic";
type Branching = "standard" | "adaptive";
interface TracedBox {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly bound: number | null;
  readonly fate: Fate;
}
interface MarketOutcome {
  readonly market: string | null;
  readonly price: number;
  readonly quantity: number;
  readonly consumerSurplus?: number | null;
  readonly producerSurplus?: number;
  readonly output?: number;
}
interface LinkOutcome {
  readonly name: string;
  readonly type: "line" | "route" | "hub";
  readonly from: string | null;
  readonly to: string | null;
  readonly flow: number;
  readonly capacity: number | null;
  readonly full: boolean;
  readonly shadowPrice: number | null;
  readonly rent: number;
}
interface SaleOutcome {
  readonly firm: string;
  readonly market: string;
  readonly quantity: number;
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
interface TiedFigure {
  readonly measure: "weightedSum" | "taxRevenue" | "welfare" | "profit";
  readonly of: string | null;
  readonly low: number;
  readonly high: number;
}
type Concept = "nash" | "variational" | "stackelberg";
interface Benchmarks {
  readonly competitive: Solution;
  readonly cartel: Solution;
  readonly markup: Span | null;
  readonly deadweightLoss: Span | null;
  readonly withheld: readonly {
    readonly firm: string;
    readonly quantity: Span | null;
  }[];
  readonly residualSupply: readonly {
    readonly firm: string;
    readonly index: number | null;
    readonly pivotal: boolean;
  }[];
}
type StopReason = "max-equilibria" | "time-limit" | "interrupted" | "first-solution";
interface FirmDeviation {
  readonly firm: string;
  readonly gain: number;
  readonly bestResponse: readonly number[];
}
type Increasing = (x: readonly number[]) => number;
interface CournotEvidence extends Pick<MarketBase, "stakes"> {
  readonly game: "cournot";
  readonly firms: readonly (ObservedRow & {
    readonly capacity?: number;
  })[];
  readonly price: number;
  readonly elasticity?: number;
  readonly demand?: {
    readonly type?: "linear" | "isoelastic";
  };
}
interface BertrandEvidence extends Pick<MarketBase, "stakes"> {
  readonly game: "bertrand";
  readonly firms: readonly (ObservedRow & {
    readonly product?: string;
    readonly price: number;
    readonly nest?: string;
    readonly capacity?: number;
  })[];
  readonly demand?: {
    readonly type?: "linear" | "logit" | "nested-logit" | "ces" | "pcaids";
  };
  readonly diversions?: readonly (readonly number[])[];
  readonly outsideShare?: number;
  readonly elasticity?: number;
  readonly nesting?: number;
}
type MarketMeasure = (typeof MARKET_MEASURES)[number];
type Spreads = Readonly<
  Partial<Record<MarketMeasure | "markup" | "priceIndex" | "consumerSurplusChange" | "welfareChange", Spread>>
>;
interface DrawCounts {
  readonly unique: number;
  readonly multiple: number;
  readonly unproven: number;
  readonly none: number;
  readonly infeasible: number;
  readonly undecided: number;
  readonly invalid: number;
  readonly all: number;
}
interface Driver {
  readonly target: string;
  readonly share: number;
  readonly low: number;
  readonly high: number;
}
interface Band {
  readonly label: string;
  readonly values: Readonly<Record<string, number>>;
  readonly spread: Spreads;
  readonly counts: DrawCounts;
}
type FormatVersion = 1 | 2;
interface Tax {
  readonly rate: number;
  readonly share?: number;
  readonly weights?: string;
}
interface Stake {
  readonly firm: string;
  readonly in: string;
  readonly weight: number;
}
interface Consumer {
  readonly weight: number;
  readonly alpha: number;
  readonly utilities: readonly number[];
}
type AnyDemand = Demand | CurveDemand;
type Fate = "empty" | "bounded" | "split" | "solved" | "undecided" | "open";
type Limit = "capacity" | "min_output" | "min_if_running" | "off" | "min_price" | "max_price";
declare const MARKET_MEASURES: readonly [
  "price",
  "totalOutput",
  "consumerSurplus",
  "producerSurplus",
  "taxRevenue",
  "congestionRent",
  "welfare",
  "hhi",
];
interface Spread extends Percentiles {
  readonly count: number;
  readonly lowest: Percentiles;
  readonly highest: Percentiles;
}
interface CurveDemand {
  readonly type: "curve";
  readonly points: readonly {
    readonly quantity: number;
    readonly price: number;
  }[];
  readonly cap?: number;
}
interface Percentiles {
  readonly mean: number;
  readonly p5: number;
  readonly p25: number;
  readonly p50: number;
  readonly p75: number;
  readonly p95: number;
}

// Without this, a file of declarations exports them all.
export {};
