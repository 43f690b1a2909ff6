/** Nothing is reported as an equilibrium until it has passed here. */
import { CERTIFIED_TOLERANCE } from "../../model/options.js";
import type { FirmDeviation } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { generalMviOf } from "../../mvi/general/from-formulas.js";
import type { Budget } from "../../numeric/budget.js";
import { sum } from "../../numeric/vectors.js";
import { areLinear, linearConstraints } from "../constraints.js";
import type { Game } from "../game.js";
import { generalReplier, type Replier, type Request, separableReplier } from "./replies.js";

export interface Standard {
  readonly budget: Budget;
  /** The gap allowed, in money. By default each firm may gain a tiny fraction of its own turnover. */
  readonly allowance?: number;
  /** Asks for every firm's best reply, even once the point has failed. */
  readonly onFirm?: (deviation: FirmDeviation) => void;
}

export interface Certificate {
  readonly verdict: "equilibrium" | "refuted" | "undecided";
  /** Whether no firm gains by deviating alone. */
  readonly isNash: boolean;
  readonly maxGain: number;
  readonly gap: number;
}

/** Computes each firm's globally best deviation from a feasible point and, under shared constraints, the joint one. */
export function certify(game: Game, point: Point, { budget, allowance, onFirm }: Standard): Certificate {
  const deviationOf = game.deviationsAt(point);
  const reply = replierOf(game, point);
  let [maxGain, gap, turnover] = [0, 0, 0];
  let [isNash, proven] = [true, true];
  const ask = (allowed: number): Request => ({
    budget,
    precision: allowed / 4,
    enough: onFirm ? Infinity : 2 * allowed,
  });

  for (const owner of game.owners) {
    const deviation = deviationOf(owner);
    const own = deviation.turnover(owner.rows.map((row) => point[row]));
    // An idle firm has no turnover, so a sliver of its greatest stands in.
    const scale = own || 1e-4 * deviation.turnover(owner.rows.map((row) => game.upper[row]));
    const best = reply([owner], [deviation], ask(allowance ?? CERTIFIED_TOLERANCE * scale));
    const allowed =
      allowance ?? CERTIFIED_TOLERANCE * (best.gain > 0 ? scale + deviation.turnover(best.decisions) : scale);
    if (!(best.gain <= allowed)) isNash = false;
    proven &&= best.proven;
    maxGain = Math.max(maxGain, best.gain);
    gap += best.gain;
    turnover += scale;
    onFirm?.({ firm: owner.name, gain: best.gain, bestResponse: best.decisions });
    if (!isNash && !onFirm) return { verdict: "refuted", isNash, maxGain, gap };
  }

  const isShared = game.constraints.length > 0;
  const allowed = allowance ?? (isShared ? CERTIFIED_TOLERANCE * turnover : Infinity);
  if (isShared) {
    const joint = reply(game.owners, game.owners.map(deviationOf), ask(allowed));
    gap = Math.max(joint.gain, maxGain);
    proven &&= joint.proven;
  }
  const verdict = !isNash || !(gap <= allowed) ? "refuted" : proven ? "equilibrium" : "undecided";
  return { verdict, isNash, maxGain, gap };
}

export function replierOf(game: Game, point: Point): Replier {
  return areLinear(game.constraints)
    ? separableReplier(linearConstraints(game.constraints), point)
    : generalReplier(generalMviOf(game.formulas()), point);
}

/** The size of a market's values, of which `tolerance` is a fraction: total profit, or a little of turnover if more. */
export function marketSize(game: Game, point: Point): number {
  const accounts = game.accountsAt(point);
  const profits = game.owners.map(({ rows }) =>
    sum(rows.map((row) => accounts[row].price * accounts[row].quantity - accounts[row].cost)),
  );
  const turnover = sum(accounts.map(({ price, quantity, cost }) => Math.abs(price * quantity) + Math.abs(cost)));
  return Math.max(sum(profits.map(Math.abs)), 1e-3 * turnover) || 0;
}
