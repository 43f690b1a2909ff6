/** From what a search found to what may be claimed. */

import type { Concept, Method, MviPoint, Solution, Status, StopReason, Warning } from "../../model/solution.js";
import { warningOf } from "../../model/warnings.js";
import type { Budget } from "../../numeric/budget.js";
import type { Interval } from "../../numeric/interval.js";
import { listed } from "../../words/phrases.js";
import type { Rejected } from "./equilibrium-list.js";

export interface Findings<Entry> {
  readonly equilibria: readonly Entry[];
  /** How many were found, listed or not. */
  readonly count: number;
  /** Whether some of them are not certified. */
  readonly isLocal?: boolean;
  /** Whether every box was decided and every equilibrium listed. */
  readonly exhaustive: boolean;
  /** With nothing found: the names of constraints that conflict; empty if none do; null if that is not known. */
  readonly conflict: readonly string[] | null;
  readonly priceRange: Interval | null;
  readonly boxes: number;
  readonly stoppedBy: StopReason | null;
  readonly warnings: readonly Warning[];
  readonly running?: Solution["running"];
  /** The refuted point that came closest. */
  readonly nearestMiss?: Rejected | null;
}

/** Of a search that never began. */
export function nothingSearched(stoppedBy: StopReason | null): Findings<never> {
  return {
    equilibria: [],
    count: 0,
    exhaustive: false,
    conflict: null,
    priceRange: null,
    boxes: 0,
    stoppedBy,
    warnings: [],
  };
}

export function solutionOf<Entry extends MviPoint>(
  findings: Findings<Entry>,
  { method, concept, budget }: { method: Method; concept: Concept; budget: Budget },
): Solution<Entry> {
  const { equilibria, priceRange, boxes, stoppedBy, conflict, running } = findings;
  const status = statusOf(findings);
  const isBounded = priceRange !== null && Number.isFinite(priceRange.lo + priceRange.hi) && status !== "infeasible";
  return {
    status,
    concept,
    complete: status === "infeasible" || (findings.exhaustive && status !== "undecided"),
    priceRange: isBounded ? [priceRange.lo, priceRange.hi] : null,
    equilibria,
    ...(running && { running }),
    warnings: [...(conflict?.length ? [infeasible(conflict)] : []), ...findings.warnings],
    search: { method, boxes, milliseconds: budget.milliseconds, stoppedBy },
  };
}

function statusOf({ count, exhaustive, conflict, isLocal }: Findings<unknown>): Status {
  if (isLocal) return "local";
  if (count > 1) return "multiple";
  if (count === 1) return exhaustive ? "unique" : "found";
  if (conflict?.length) return "infeasible";
  return exhaustive && conflict !== null ? "none" : "undecided";
}

function infeasible(names: readonly string[]): Warning {
  const quoted = listed(names.map((name) => `"${name}"`));
  const subject =
    names.length === 1 ? `The constraint ${quoted} cannot be met` : `The constraints ${quoted} cannot be met together`;
  return warningOf("infeasible", `${subject} within the bounds on each variable.`);
}

export const UNDECIDED = warningOf(
  "undecided",
  "Part of the search could be neither resolved nor ruled out, so there may be equilibria that are not listed.",
);
