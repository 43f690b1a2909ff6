/** Nothing is reported as an equilibrium until it has passed here. */

import type { FirmDeviation, Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { generalMviOf } from "../../mvi/general/from-formulas.js";
import { minimisePieces } from "../../mvi/inner/one-variable.js";
import { valueIn } from "../../mvi/pieces/piece.js";
import type { Budget } from "../../numeric/budget.js";
import { CERTIFIED_TOLERANCE, PRECISION_OF_ALLOWED, SCALE_FLOOR } from "../../numeric/tolerances.js";
import { sum } from "../../numeric/vectors.js";
import { listed } from "../../words/phrases.js";
import { areLinear, linearConstraints } from "../constraints.js";
import type { Deviation, Game, ReplyRequest } from "../game.js";
import { generalReplier, type Replier, separableReplier } from "./replies.js";
import { smallFirmsAreContent } from "./small-firms.js";

export interface Standard {
  readonly budget: Budget;
  /** The gap allowed, in money. By default each firm may gain a tiny fraction of its own turnover. */
  readonly allowance?: number;
  /** A gain refutes the point only if it exceeds what is allowed by this much. A smaller excess leaves it undecided. */
  readonly leeway?: number;
  /** Asks for every firm's best reply, even once the point has failed. */
  readonly onFirm?: (deviation: FirmDeviation) => void;
}

export interface Certificate {
  readonly verdict: "equilibrium" | "local" | "refuted" | "undecided";
  /** The firms of which only a local best reply is known. */
  readonly localFirms: readonly string[];
  /** Whether it is proven that no firm gains by deviating alone. */
  readonly isNash: boolean;
  readonly maxGain: number;
  readonly gap: number;
  /** The deviation that shows the point to be no Nash equilibrium. */
  readonly deviation?: FirmDeviation;
}

/** Computes each firm's globally best deviation from a feasible point and, under shared constraints, the joint one. */
export function certify(game: Game, point: Point, standard: Standard): Certificate {
  const { budget, allowance, leeway = 0, onFirm } = standard;
  const deviationOf = game.objectives.deviationsAt(point);
  const reply = replierOf(game, point);
  const isShared = game.constraints.length > 0;
  let [maxGain, gap, turnover] = [0, 0, 0];
  let isProven = true;
  const localFirms: string[] = [];
  let refutation: FirmDeviation | undefined;
  const ask = (allowed: number): ReplyRequest => ({
    budget,
    precision: PRECISION_OF_ALLOWED * allowed,
    enough: onFirm ? Infinity : 2 * allowed + leeway,
  });

  const mayShortcut = !isShared && !onFirm;
  const isContent = mayShortcut ? game.objectives.contentAt?.(point) : undefined;
  for (const owner of game.owners) {
    if (isContent?.(owner)) continue;
    const deviation = deviationOf(owner);
    if (mayShortcut && isPlainlyBest(deviation, point[owner.rows[0]])) continue;
    const scale = deviation.turnover(owner.rows.map((row) => point[row]));
    const { gain, decisions, proven, isLocalBest } = reply(
      [owner],
      [deviation],
      ask(allowance ?? CERTIFIED_TOLERANCE * scale),
    );
    const allowed = allowance ?? CERTIFIED_TOLERANCE * (gain > 0 ? scale + deviation.turnover(decisions) : scale);
    const best = { firm: owner.name, gain, bestResponse: decisions };
    if (gain > allowed + leeway) refutation ??= best;
    if (!proven && isLocalBest) localFirms.push(owner.name);
    isProven &&= (proven || isLocalBest === true) && gain <= allowed;
    maxGain = Math.max(maxGain, gain);
    gap += gain;
    turnover += scale;
    onFirm?.(best);
    if (!onFirm && (refutation || (budget.reason !== null && !isProven))) break;
  }

  const isNash = isProven && localFirms.length === 0;
  let isRefuted = refutation !== undefined;
  const allowed = allowance ?? (isShared ? CERTIFIED_TOLERANCE * turnover : Infinity);
  if (isShared && (onFirm || !isRefuted)) {
    const joint = reply(game.owners, game.owners.map(deviationOf), ask(allowed));
    gap = Math.max(joint.gain, maxGain);
    isProven &&= joint.proven;
  }
  isRefuted ||= gap > allowed + leeway;
  isProven &&= gap <= allowed;
  if (isProven && isShared && allowance === undefined && areLinear(game.constraints)) {
    const areContent = smallFirmsAreContent(game, point, budget);
    [isProven, isRefuted] = [areContent === true, areContent === false];
  }
  const verdict = isRefuted ? "refuted" : !isProven ? "undecided" : localFirms.length > 0 ? "local" : "equilibrium";
  return { verdict, localFirms, isNash, maxGain, gap, deviation: refutation };
}

export function localOnly(firms: readonly string[]): Warning {
  const message = `This is not certified: no global proof was found for the best reply of ${listed(firms)}. Its first- and second-order conditions hold, and neither a scan of each price alone nor starts from many points found anything better.`;
  return { code: "local-only", message };
}

/** A firm with one decision that gains exactly nothing needs no tolerance, whatever its game, conduct or cost. */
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
  const byOwner = game.owners.map(game.accounts.rowsAt(point));
  const profits = byOwner.map((accounts) => sum(accounts.map(({ price, quantity, cost }) => price * quantity - cost)));
  const turnover = sum(byOwner.flat().map(({ price, quantity, cost }) => Math.abs(price * quantity) + Math.abs(cost)));
  return Math.max(sum(profits.map(Math.abs)), SCALE_FLOOR * turnover) || 0;
}
