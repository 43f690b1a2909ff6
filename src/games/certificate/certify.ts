/** Nothing is reported as an equilibrium until it has passed here. */
import { CERTIFIED_TOLERANCE } from "../../model/options.js";
import type { FirmDeviation } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { generalMviOf } from "../../mvi/general/from-formulas.js";
import { minimisePieces } from "../../mvi/inner/one-variable.js";
import { valueIn } from "../../mvi/pieces/piece.js";
import type { Budget } from "../../numeric/budget.js";
import { sum } from "../../numeric/vectors.js";
import { areLinear, linearConstraints } from "../constraints.js";
import type { Deviation, Game } from "../game.js";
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
  const isShared = game.constraints.length > 0;
  let [maxGain, gap, turnover] = [0, 0, 0];
  let [isNash, proven] = [true, true];
  const ask = (allowed: number): Request => ({
    budget,
    precision: allowed / 4,
    enough: onFirm ? Infinity : 2 * allowed,
  });

  for (const owner of game.owners) {
    const deviation = deviationOf(owner);
    if (!isShared && !onFirm && isPlainlyBest(deviation, point[owner.rows[0]])) continue;
    const scale = deviation.turnover(owner.rows.map((row) => point[row]));
    const best = reply([owner], [deviation], ask(allowance ?? CERTIFIED_TOLERANCE * scale));
    const allowed =
      allowance ?? CERTIFIED_TOLERANCE * (best.gain > 0 ? scale + deviation.turnover(best.decisions) : scale);
    if (!(best.gain <= allowed)) isNash = false;
    proven &&= best.proven;
    maxGain = Math.max(maxGain, best.gain);
    gap += best.gain;
    turnover += scale;
    onFirm?.({ firm: owner.name, gain: best.gain, bestResponse: best.decisions });
    if (!onFirm && !(isNash && proven)) return { verdict: isNash ? "undecided" : "refuted", isNash, maxGain, gap };
  }

  const allowed = allowance ?? (isShared ? CERTIFIED_TOLERANCE * turnover : Infinity);
  if (isShared) {
    const joint = reply(game.owners, game.owners.map(deviationOf), ask(allowed));
    gap = Math.max(joint.gain, maxGain);
    proven &&= joint.proven;
  }
  const verdict = !isNash || !(gap <= allowed) ? "refuted" : proven ? "equilibrium" : "undecided";
  return { verdict, isNash, maxGain, gap };
}

/** Most firms have one decision and gain exactly nothing, which needs no tolerance. */
function isPlainlyBest({ terms }: Deviation, decision: number): boolean {
  return terms.length === 1 && minimisePieces(terms[0], 0).bound >= valueIn(terms[0], decision);
}

export function replierOf(game: Game, point: Point): Replier {
  return areLinear(game.constraints)
    ? separableReplier(linearConstraints(game.constraints), point)
    : generalReplier(generalMviOf(game.formulas()), point);
}

/** The size of a market's values, of which `tolerance` is a fraction: total profit, or a little of turnover if more. */
export function marketSize(game: Game, point: Point): number {
  const byOwner = game.owners.map(game.accountsAt(point));
  const profits = byOwner.map((accounts) => sum(accounts.map(({ price, quantity, cost }) => price * quantity - cost)));
  const turnover = sum(byOwner.flat().map(({ price, quantity, cost }) => Math.abs(price * quantity) + Math.abs(cost)));
  return Math.max(sum(profits.map(Math.abs)), 1e-3 * turnover) || 0;
}
