/** The pieces of a sweep's work, which run the same on any thread. */

import type { DrawReading } from "../analysis/draws/draw-result.js";
import { readingOfDraw } from "../analysis/draws/draw-result.js";
import type { SweepPoint } from "../analysis/results.js";
import type { GeneralScenario, Plan } from "../analysis/sweep/plan.js";
import { planSweep } from "../analysis/sweep/plan.js";
import { solvePoint } from "../analysis/sweep/sweep.js";
import type { Probe } from "../analysis/sweep/thresholds/axis-point.js";
import type { Located } from "../analysis/sweep/thresholds/bisection.js";
import type { Assignment } from "../analysis/sweep/thresholds/search.js";
import { searchBracket, solveAlongAxis, thresholdAxis } from "../analysis/sweep/thresholds/search.js";
import type { Market } from "../games/kinds.js";
import type { SolveOptions } from "../model/options.js";
import type { TidyRows } from "../report/document.js";
import { csvRows } from "../report/formats/csv.js";
import { tidyLayout } from "../report/shared/datasets.js";
import type { PointSummary } from "../report/sweep/point-summary.js";
import { BESIDE_THRESHOLD, pointSummariser } from "../report/sweep/point-summary.js";
import { leadCells } from "../report/sweep/point-tables.js";

/** Plain data, so that it can be sent to a worker. */
export interface SweepJob {
  readonly market: Market;
  readonly scenario: GeneralScenario;
  readonly options: Omit<SolveOptions, "shouldStop" | "onBox">;
  /** The forms in which each point is wanted. Text is made where the point is solved, since it is cheap to pass. */
  readonly wants: { readonly csv: boolean; readonly json: boolean; readonly point: boolean };
  readonly rows: TidyRows;
}

export interface PointOutput {
  readonly digest: PointSummary;
  readonly probe?: Probe;
  readonly reading?: DrawReading;
  readonly csv: string;
  readonly json: string;
  readonly point?: SweepPoint;
}

interface Signatures {
  point: { input: number; output: PointOutput };
  bracket: { input: Assignment; output: Located };
  edge: { input: number; output: PointSummary };
}

export type TaskName = keyof Signatures;
export type InputOf<Name extends TaskName> = Signatures[Name]["input"];
export type OutputOf<Name extends TaskName> = Signatures[Name]["output"];
export type Tasks = { [Name in TaskName]: (input: InputOf<Name>, shouldStop?: () => boolean) => OutputOf<Name> };

export function tasksFor(job: SweepJob, plan: Plan = planSweep(job.market, job.scenario, job.options)): Tasks {
  const { options, wants } = job;
  const layout = tidyLayout(plan.market, job.rows);
  const digestOf = pointSummariser(plan);
  return {
    point(index, shouldStop) {
      const { point, probe } = solvePoint(plan, index, { ...options, shouldStop });
      return {
        digest: digestOf(point, index),
        probe,
        reading: plan.sample && readingOfDraw(point),
        csv: wants.csv
          ? layout
              .groupsOf(point.result, leadCells(plan, point, index))
              .map(csvRows)
              .join("")
          : "",
        json: wants.json ? JSON.stringify(point) : "",
        point: wants.point ? point : undefined,
      };
    },
    bracket: (assignment, shouldStop) => searchBracket(plan, assignment, { ...options, shouldStop }),
    edge(value, shouldStop) {
      const { result } = solveAlongAxis(plan, value, { ...options, shouldStop });
      return digestOf({ label: "", values: { [thresholdAxis(plan)?.target ?? ""]: value }, result }, BESIDE_THRESHOLD);
    },
  };
}

/** Some inputs to one task, and the time that a thread may give them. */
export interface Batch<Name extends TaskName> {
  readonly task: Name;
  readonly inputs: readonly InputOf<Name>[];
  /** No further input is started after this long. */
  readonly milliseconds: number;
  /** An input that takes longer than this is given up, so that it holds back no others. */
  readonly patience: number;
  /** Whether the first input is finished however long it takes. */
  readonly finishesFirst?: boolean;
}

/** The outputs for as many of the first inputs as there was time for. */
export function workThrough<Name extends TaskName>(
  tasks: Tasks,
  { task, inputs, milliseconds, patience, finishesFirst }: Batch<Name>,
): OutputOf<Name>[] {
  const outputs: OutputOf<Name>[] = [];
  const ends = performance.now() + milliseconds;
  for (const input of inputs) {
    const deadline = finishesFirst && outputs.length === 0 ? Infinity : performance.now() + patience;
    let isSlow = false;
    const output = tasks[task](input, () => (isSlow ||= performance.now() > deadline));
    if (isSlow) break;
    outputs.push(output);
    if (performance.now() > ends) break;
  }
  return outputs;
}
