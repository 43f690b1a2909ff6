/** What a report can be about: the result of each verb, with the input that explains it. */
import type { Calibration, Check, Comparison, Sweep } from "../analysis/results.js";
import type { Plan } from "../analysis/sweep/plan.js";
import type { LocatedThreshold } from "../analysis/sweep/thresholds/search.js";
import type { FormulaMvi } from "../games/bare-mvi/model.js";
import type { Market, Model } from "../games/kinds.js";
import type { MviPoint, Solution, Verification } from "../model/solution.js";
import type { ColumnReading } from "../model/sources.js";
import type { PointSummary } from "./sweep/point-summary.js";
import type { SweepSummary } from "./sweep/summary.js";

/** A result, with as much of its input as is needed to explain it. */
export type Subject =
  | { readonly kind: "solve"; readonly model: Market; readonly result: Solution }
  | { readonly kind: "mvi"; readonly model: FormulaMvi; readonly result: Solution<MviPoint> }
  | {
      readonly kind: "check";
      readonly model: Model;
      readonly result: Check;
      readonly columns: readonly ColumnReading[];
    }
  | { readonly kind: "verify"; readonly model: Model; readonly point: readonly number[]; readonly result: Verification }
  | {
      readonly kind: "compare";
      readonly before: Market;
      readonly after: Market;
      readonly changes: readonly string[];
      readonly result: Comparison;
    }
  | { readonly kind: "calibrate"; readonly result: Calibration<Market>; readonly written: readonly string[] }
  | {
      readonly kind: "sweep";
      readonly title?: string;
      readonly plan: Plan;
      readonly summary: SweepSummary;
      readonly thresholds: readonly LocatedThreshold[];
      /** The market just to each side of the thresholds, so that a chart bends and breaks in the right places. */
      readonly edges: readonly PointSummary[];
      /** Its points are kept only for a workbook: CSV and JSON are written as the points come. */
      readonly result: Sweep;
      /** The index in the plan of each of those points. A partial sweep may have gaps. */
      readonly indices: readonly number[];
    };

export type SubjectOf<Kind extends Subject["kind"]> = Extract<Subject, { kind: Kind }>;
