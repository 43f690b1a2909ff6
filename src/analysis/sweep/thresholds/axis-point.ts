/** What the search for thresholds needs to know of the market at one value of the axis. */

import type { Market } from "../../../games/kinds.js";
import { kindOf } from "../../../games/kinds.js";
import type { Equilibrium, Solution } from "../../../model/solution.js";
import { hasWarning } from "../../../model/warnings.js";
import { SMALLEST_JUMP } from "../../../numeric/tolerances.js";
import { maxNorm } from "../../../numeric/vectors.js";
import { isInvalid } from "../../solve/invalid.js";
import { type Solved } from "../../study/solve-entry.js";
import { activeSetOf, slacksOf } from "./active-set.js";

/** One equilibrium, as it is followed along the axis. */
export interface Branch {
  readonly activeSet: string;
  readonly price: number;
  /** The decisions. Kept only where they could jump with no change in the active set. */
  readonly point: readonly number[] | null;
}

export interface AxisPoint {
  readonly at: number;
  /** `unknown` if the list of equilibria is incomplete: nothing may be inferred from it. */
  readonly state: "listed" | "infeasible" | "invalid" | "unknown";
  /** One for each equilibrium, sorted by the active set so that two which merely cross in price keep their order. */
  readonly branches: readonly Branch[];
  /** Which stretch of demand each equilibrium is on. It changes at a jump that leaves the active set as it was. */
  readonly stretches: string;
  /** Null unless the equilibrium is unique. */
  readonly slacks: readonly number[] | null;
  /** The work of solving, in rough microseconds. It is counted, not timed, so that every run agrees. */
  readonly effort: number;
}

const EFFORT = { solve: 50, row: 2, link: 20, box: 10 };

function stretchesOf(market: Market, equilibria: readonly Equilibrium[]): string {
  const stretches = equilibria.map(({ point }) => kindOf(market).jumps?.stretchesAt?.(market, point).join() ?? "");
  return stretches.sort().join(";");
}

/** Where no search could be complete, the equilibrium that the local method finds is followed along the axis. */
function isFollowed({ warnings }: Solution): boolean {
  return hasWarning(warnings, "uniqueness-unproven");
}

function stateOf(result: Solution): AxisPoint["state"] {
  if (isInvalid(result)) return "invalid";
  if (result.status === "infeasible") return "infeasible";
  return result.complete || isFollowed(result) ? "listed" : "unknown";
}

function effortOf({ market, result: { equilibria, search } }: Solved): number {
  return (
    EFFORT.solve +
    EFFORT.row * market.firms.length * (1 + equilibria.length) +
    EFFORT.link * (equilibria.at(0)?.links?.length ?? 0) +
    EFFORT.box * search.boxes
  );
}

function byActiveSet(a: Branch, b: Branch): number {
  if (a.activeSet === b.activeSet) return 0;
  return a.activeSet < b.activeSet ? -1 : 1;
}

export function axisPointOf(at: number, solved: Solved): AxisPoint {
  const { market, result } = solved;
  const { equilibria } = result;
  const effort = effortOf(solved);
  const state = stateOf(result);
  if (state !== "listed") return { at, state, branches: [], stretches: "", slacks: null, effort };
  const canJump = kindOf(market).jumps?.canJump(market) ?? false;
  const branches = equilibria.map((equilibrium) => ({
    activeSet: activeSetOf(equilibrium),
    price: equilibrium.price,
    point: canJump ? equilibrium.point : null,
  }));
  return {
    at,
    state,
    branches: branches.sort(byActiveSet),
    stretches: canJump ? stretchesOf(market, equilibria) : "",
    slacks: equilibria.length === 1 ? slacksOf(equilibria[0]) : null,
    effort,
  };
}

/** Whether there are as many equilibria, with the same limits binding. */
export function isSameRegime(a: AxisPoint, b: AxisPoint): boolean {
  if (a.state !== b.state || a.branches.length !== b.branches.length) return false;
  return a.branches.every(({ activeSet }, index) => activeSet === b.branches[index].activeSet);
}

function distance(a: readonly number[], b: readonly number[]): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i] - b[i]));
  return most;
}

/** Within one regime, the furthest that an equilibrium of `a` lies from any of `b`; 0 if that is too small to matter. */
export function movement(a: AxisPoint, b: AxisPoint): number {
  let furthest = 0;
  for (const { activeSet, point } of a.branches) {
    if (!point) continue;
    const nearest = b.branches.reduce(
      (least, other) =>
        other.activeSet === activeSet ? Math.min(least, distance(point, other.point ?? point)) : least,
      Infinity,
    );
    if (nearest > SMALLEST_JUMP * maxNorm(point)) furthest = Math.max(furthest, nearest);
  }
  return furthest;
}
