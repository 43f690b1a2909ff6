/** What the search for thresholds needs to know of the market at one value of the axis. */
import type { Market } from "../../../games/kinds.js";
import { kindOf } from "../../../games/kinds.js";
import type { Equilibrium, LinkOutcome, Solution } from "../../../model/solution.js";
import { SMALLEST_JUMP } from "../../../numeric/tolerances.js";
import { maxNorm } from "../../../numeric/vectors.js";
import { isInvalid } from "../../solve/invalid.js";
import { type Solved } from "../../study/solve-entry.js";

/** One character for what holds a row or a constraint. */
export const HOLDS = {
  free: "-",
  capacity: "c",
  min_output: "m",
  min_if_running: "r",
  off: "o",
  min_price: "f",
  max_price: "p",
  min: "<",
  max: ">",
  full: "F",
  fullInReverse: "R",
  unused: "u",
  notBuying: "b",
} as const;

export interface Branch {
  /** A character of `HOLDS` for each row, then for each constraint, and among linked markets for each link and each market. */
  readonly holds: string;
  readonly price: number;
  /** Kept only where it could jump with no change in `holds`. */
  readonly point: readonly number[] | null;
}

export interface Probe {
  readonly at: number;
  /** `unknown` if the list of equilibria is incomplete: nothing may be inferred from it. */
  readonly state: "listed" | "infeasible" | "invalid" | "unknown";
  /** One for each equilibrium, sorted by `holds` so that two which merely cross in price keep their places. */
  readonly branches: readonly Branch[];
  /** Changes at a jump that leaves `holds` as it was. */
  readonly stretches: string;
  /** Where the equilibrium is unique, in the order of `holds`: each limit's shadow price, or a free row's output. */
  readonly margins: readonly number[] | null;
  /** The work of solving, in rough microseconds. It is counted, not timed, so that every run agrees. */
  readonly effort: number;
}

const EFFORT = { solve: 50, row: 2, link: 20, box: 10 };
/** A stretch that moves this much faster than its neighbours may hide a jump. */
const SUSPECT_SPEED = 1.1;

function stretchesOf(market: Market, equilibria: readonly Equilibrium[]): string {
  const stretches = equilibria.map(({ point }) => kindOf(market).jumps?.stretchesAt?.(market, point).join() ?? "");
  return stretches.sort().join(";");
}

/** A link that is full by a tie, with nothing to pay, holds nothing. */
function holdOf({ type, flow, shadowPrice }: LinkOutcome): string {
  if (shadowPrice) return flow < 0 ? HOLDS.fullInReverse : HOLDS.full;
  return type === "route" && flow === 0 ? HOLDS.unused : HOLDS.free;
}

function holdsOf({ rows, constraints, links, markets }: Equilibrium): string {
  return [
    ...rows.map(({ limit }) => HOLDS[limit ?? "free"]),
    ...constraints.map(({ binding }) => HOLDS[binding ?? "free"]),
    ...(links
      ? [...links.map(holdOf), ...markets.map(({ quantity }) => (quantity > 0 ? HOLDS.free : HOLDS.notBuying))]
      : []),
  ].join("");
}

function marginsOf({ rows, constraints, links, markets }: Equilibrium): number[] {
  const margins = rows.map(({ limit, shadowPrice, quantity }) => (limit === null ? quantity : (shadowPrice ?? 0)));
  return margins.concat(
    constraints.map(({ shadowPrice }) => shadowPrice),
    links
      ? [...links.map(({ shadowPrice, flow }) => shadowPrice || flow), ...markets.map(({ quantity }) => quantity)]
      : [],
  );
}

/** Where no search could be complete, the equilibrium that the local method finds is followed along the axis. */
function isFollowed({ warnings }: Solution): boolean {
  return warnings.some(({ code }) => code === "uniqueness-unproven");
}

export function probeOf(at: number, { market, result }: Solved): Probe {
  const { equilibria, status, complete, search } = result;
  const effort =
    EFFORT.solve +
    EFFORT.row * market.firms.length * (1 + equilibria.length) +
    EFFORT.link * (equilibria.at(0)?.links?.length ?? 0) +
    EFFORT.box * search.boxes;
  const state = isInvalid(result)
    ? "invalid"
    : status === "infeasible"
      ? status
      : complete || isFollowed(result)
        ? "listed"
        : "unknown";
  if (state !== "listed") return { at, state, branches: [], stretches: "", margins: null, effort };
  const keepsPoint = kindOf(market).jumps?.canJump(market) ?? false;
  const branches = equilibria
    .map((equilibrium) => ({
      holds: holdsOf(equilibrium),
      price: equilibrium.price,
      point: keepsPoint ? equilibrium.point : null,
    }))
    .sort((a, b) => Number(a.holds > b.holds) - Number(a.holds < b.holds));
  const stretches = keepsPoint ? stretchesOf(market, equilibria) : "";
  return { at, state, branches, stretches, margins: equilibria.length === 1 ? marginsOf(equilibria[0]) : null, effort };
}

/** Whether the same number of equilibria are held by the same limits. */
export function isSameRegime(a: Probe, b: Probe): boolean {
  if (a.state !== b.state || a.branches.length !== b.branches.length) return false;
  return a.branches.every(({ holds }, index) => holds === b.branches[index].holds);
}

function distance(a: readonly number[], b: readonly number[]): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i] - b[i]));
  return most;
}

/** Within one regime, the furthest that an equilibrium of `a` lies from any of `b`; 0 if that is too small to matter. */
export function movement(a: Probe, b: Probe): number {
  let furthest = 0;
  for (const { holds, point } of a.branches) {
    if (!point) continue;
    const nearest = b.branches.reduce(
      (least, other) => (other.holds === holds ? Math.min(least, distance(point, other.point ?? point)) : least),
      Infinity,
    );
    if (nearest > SMALLEST_JUMP * maxNorm(point)) furthest = Math.max(furthest, nearest);
  }
  return furthest;
}

function speed(a: Probe | undefined, b: Probe | undefined): number {
  return a && b && isSameRegime(a, b) ? movement(a, b) / (b.at - a.at) : 0;
}

/** Two probes in rising order, with the next one on each side where there is one. */
export interface Bracket {
  readonly before?: Probe;
  readonly low: Probe;
  readonly high: Probe;
  readonly after?: Probe;
}

export function bracketAt(probes: readonly Probe[], index: number): Bracket {
  return { before: probes[index - 1], low: probes[index], high: probes[index + 1], after: probes[index + 2] };
}

export function mayHoldThreshold({ before, low, high, after }: Bracket): boolean {
  if (!isSameRegime(low, high) || low.stretches !== high.stretches) return true;
  return speed(low, high) > SUSPECT_SPEED * Math.max(speed(before, low), speed(high, after));
}
