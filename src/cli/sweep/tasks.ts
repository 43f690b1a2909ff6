/** The pieces of a sweep's work, which run the same on any thread. */

import type { Located } from "../../analysis/sweep/locate.js";
import { type GeneralScenario, type Plan, planSweep } from "../../analysis/sweep/plan.js";
import type { Probe } from "../../analysis/sweep/probe.js";
import { solvePoint } from "../../analysis/sweep/sweep.js";
import { type Assignment, searchBracket, solveAlongAxis, thresholdAxis } from "../../analysis/sweep/thresholds.js";
import type { Market } from "../../model/market.js";
import type { SolveOptions } from "../../model/options.js";
import type { SweepPoint } from "../../model/studies.js";
import { tidyLayout } from "../../report/content/ledgers.js";
import { leadCells } from "../../report/content/sweep/points.js";
import { type Digest, digesterFor, EDGE } from "../../report/content/sweep/summary.js";
import { csvRows } from "../../report/formats/csv.js";

/** Plain data, so that it can be sent to a worker. */
export interface Job {
  readonly market: Market;
  readonly scenario: GeneralScenario;
  readonly options: Omit<SolveOptions, "shouldStop" | "onBox">;
  /** The forms in which each point is wanted. Text is made where the point is solved, since it is cheap to pass. */
  readonly wants: { readonly csv: boolean; readonly json: boolean; readonly point: boolean };
  readonly plants: boolean;
}

export interface PointOutput {
  readonly digest: Digest;
  readonly probe?: Probe;
  readonly csv: string;
  readonly json: string;
  readonly point?: SweepPoint;
}

interface Signatures {
  point: { input: number; output: PointOutput };
  bracket: { input: Assignment; output: Located };
  edge: { input: number; output: Digest };
}

export type TaskName = keyof Signatures;
export type InputOf<Name extends TaskName> = Signatures[Name]["input"];
export type OutputOf<Name extends TaskName> = Signatures[Name]["output"];
export type Tasks = { [Name in TaskName]: (input: InputOf<Name>, shouldStop?: () => boolean) => OutputOf<Name> };

export function tasksFor(job: Job, plan: Plan = planSweep(job.market, job.scenario, job.options)): Tasks {
  const { options, wants } = job;
  const layout = tidyLayout(plan.market, job.plants);
  const digestOf = digesterFor(plan);
  return {
    point(index, shouldStop) {
      const { point, probe } = solvePoint(plan, index, { ...options, shouldStop });
      return {
        digest: digestOf(point, index),
        probe,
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
      return digestOf({ label: "", values: { [thresholdAxis(plan)?.target ?? ""]: value }, result }, EDGE);
    },
  };
}
