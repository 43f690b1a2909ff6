/** The tasks of a sweep that is to be reported. Each thread makes its own from the same job. */

import type { SweepPoint } from "../analysis/results.js";
import type { Task } from "../analysis/study/stages.js";
import { type SweepTasks, sweepTasks } from "../analysis/sweep/loop.js";
import type { Plan } from "../analysis/sweep/plan.js";
import type { GeneralScenario } from "../analysis/sweep/scenario.js";
import { solveAlongAxis, thresholdAxis } from "../analysis/sweep/thresholds/search.js";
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

/** A point as the summary needs it, and in each form that is wanted. */
export interface ReportedPoint {
  readonly summary: PointSummary;
  readonly csv: string;
  readonly json: string;
  readonly point?: SweepPoint;
}

interface ReportedTasks extends SweepTasks<ReportedPoint> {
  /** Solves the market at a value of the axis just to one side of a threshold. */
  readonly edge: Task<number, PointSummary>;
}

export function tasksFor(plan: Plan, { options, wants, rows }: SweepJob): ReportedTasks {
  const layout = tidyLayout(plan.market, rows);
  const summarise = pointSummariser(plan);
  const csvOf = (point: SweepPoint, index: number): string =>
    layout
      .groupsOf(point.result, leadCells(plan, point, index))
      .map(csvRows)
      .join("");
  return {
    ...sweepTasks(plan, options, (point, index) => ({
      summary: summarise(point, index),
      csv: wants.csv ? csvOf(point, index) : "",
      json: wants.json ? JSON.stringify(point) : "",
      point: wants.point ? point : undefined,
    })),
    edge: {
      name: "edge",
      perform(value, shouldStop) {
        const { result } = solveAlongAxis(plan, value, { ...options, shouldStop });
        return summarise({ label: "", values: { [thresholdAxis(plan)!.target]: value }, result }, BESIDE_THRESHOLD);
      },
    },
  };
}
