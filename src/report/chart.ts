/** Charts as data. `formats/svg/` draws them all, and `formats/terminal/` draws those that work in characters. */
import { greatest, least } from "../numeric/vectors.js";
import { formatNumber } from "../words/numbers.js";

interface Titled {
  readonly title: string;
  readonly caption?: string;
}

export interface Xy {
  readonly x: number;
  readonly y: number;
}

/** `upTo` ends a range that starts at the value. */
export interface Bar {
  readonly value: number;
  readonly upTo?: number;
}

export interface BarGroup {
  readonly name: string;
  /** One for each series. */
  readonly values: readonly (Bar | null)[];
}

export interface BarChart extends Titled {
  readonly type: "bars";
  readonly axis: string;
  /** `within` draws the last series inside the first, as output within capacity. */
  readonly layout: "beside" | "within";
  readonly series: readonly string[];
  readonly groups: readonly BarGroup[];
}

/** At `x`, a value lies somewhere between `y` and `upTo`. */
export interface BandPoint extends Xy {
  readonly upTo: number;
}

export interface Line {
  readonly name: string;
  /** Unbroken stretches. Nothing is known or claimed between two of them. */
  readonly segments: readonly (readonly Xy[])[];
  /** Stretches over which only a range is known. */
  readonly bands?: readonly (readonly BandPoint[])[];
  /** The points that were computed, where there are few enough to show. */
  readonly dots?: readonly Xy[];
}

export interface LineChart extends Titled {
  readonly type: "lines";
  readonly xAxis: string;
  readonly yAxis: string;
  readonly xRange: readonly [number, number];
  /** Names for positions on the x axis, where its numbers mean nothing. */
  readonly xNames?: ReadonlyMap<number, string>;
  readonly lines: readonly Line[];
  /** Vertical marks. */
  readonly rules?: readonly { readonly x: number; readonly label: string }[];
  readonly markers?: readonly (Xy & { readonly label: string })[];
}

export interface Step {
  readonly name: string;
  readonly group: string;
  readonly from: number;
  readonly to: number;
  /** Where the part in use ends. */
  readonly usedTo: number;
  readonly height: number;
}

/** Blocks side by side, each as wide as its quantity and as high as its cost. */
export interface StepChart extends Titled {
  readonly type: "steps";
  readonly xAxis: string;
  readonly yAxis: string;
  readonly steps: readonly Step[];
  readonly groups: readonly string[];
  readonly level: { readonly y: number; readonly label: string };
  /** Further levels, to set beside that one. */
  readonly others?: readonly StepChart["level"][];
}

export interface HeatMap extends Titled {
  readonly type: "heat";
  readonly xAxis: string;
  readonly yAxis: string;
  /** A cell with no value has a `mark` that says why; one with a value may have a mark as well. */
  readonly cells: readonly (Xy & { readonly value: number | null; readonly mark: string })[];
}

export interface Histogram extends Titled, Pick<LineChart, "xAxis" | "rules"> {
  readonly type: "histogram";
  readonly series: readonly string[];
  /** One count for each series. */
  readonly bins: readonly { readonly from: number; readonly to: number; readonly counts: readonly number[] }[];
}

export interface NetworkChart extends Titled {
  readonly type: "network";
  /** `across` puts the nodes that have no value on the left, and the others on the right. */
  readonly layout: "web" | "across";
  readonly valueAxis: string;
  readonly nodes: readonly { readonly name: string; readonly value: number | null; readonly size: number }[];
  /** Between nodes, by their indices in the list. A flow is never negative. */
  readonly edges: readonly {
    readonly name: string;
    readonly from: number;
    readonly to: number;
    readonly flow: number;
    readonly isFull: boolean;
  }[];
}

export type Chart = BarChart | LineChart | StepChart | HeatMap | Histogram | NetworkChart;

/** The range of a chart's values. It is flat if its ends would be shown alike, and is then not to be magnified into its noise. */
export function extentOf(values: readonly number[]): { low: number; high: number; isFlat: boolean } {
  const low = least(values);
  const high = greatest(values);
  return { low, high, isFlat: formatNumber(low) === formatNumber(high) };
}
