/** Nothing is reported as an equilibrium until it has passed here. */

import type { Owner } from "../../../model/rows.js";
import type { FirmDeviation, Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import type { Point } from "../../../mvi/general/field.js";
import { generalMviOf } from "../../../mvi/general/from-formulas.js";
import { minimisePieces } from "../../../mvi/inner/one-variable.js";
import { valueIn } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import { CERTIFIED_TOLERANCE, PRECISION_OF_ALLOWED, SCALE_FLOOR } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { listed } from "../../../words/phrases.js";
import type { Game, StrategicForm } from "../../roles/game.js";
import { paperMviOf } from "../../roles/game.js";
import type { Deviation, Reply, ReplyRequest } from "../../roles/objectives.js";
import { areLinear, linearConstraints } from "../data/constraints.js";
import { allowanceForMove, allowanceOf } from "./allowance.js";
import { generalReplier, type Replier, separableReplier } from "./replies.js";
import { smallFirmsGainNothing } from "./small-firms.js";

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
  /** Whether every search for a deviation finished, and none was cut short by a bound. If not, the gains are lower bounds. */
  readonly isExact: boolean;
  /** The deviation that shows the point to be no Nash equilibrium. */
  readonly deviation?: FirmDeviation;
}

/** Any gain that is well past what is allowed ends the search, unless the best is wanted. */
function requestFor(allowed: number, { budget, leeway = 0, onFirm }: Standard): ReplyRequest {
  const size = Number.isFinite(allowed) ? allowed : 0;
  return { budget, precision: PRECISION_OF_ALLOWED * size, enough: onFirm ? Infinity : 2 * size + leeway };
}

/**
 * Computes each firm's globally best deviation from a point and, under shared constraints, the joint one.
 *
 * It assumes that the point is feasible, and that the game's bounds cut off no deviation that matters. It assumes nothing of
 * the numbers: a point passes only by a comparison that holds, so one that meets an infinity or a NaN stays undecided.
 */
export function certify(game: StrategicForm, point: Point, standard: Standard): Certificate {
  const alone = certifyAlone(game, point, standard);
  const together = certifyTogether(game, point, standard, alone);
  const { localFirms, maxGain, deviation } = alone;
  const isNash = alone.isProven && localFirms.length === 0;
  const figures = {
    localFirms,
    isNash,
    maxGain,
    gap: together.gap,
    isExact: alone.isExact && together.isExact,
    deviation,
  };
  if (deviation || together.isRefuted) return { verdict: "refuted", ...figures };
  // That proof is of this point alone, so it leaves no leeway. Nor does it say how much is gained.
  if (game.objectives.isRunaway?.(point))
    return { ...figures, verdict: standard.leeway ? "undecided" : "refuted", isNash: false, isExact: false };
  if (!alone.isProven || !together.isProven) return { verdict: "undecided", ...figures };
  return { verdict: localFirms.length > 0 ? "local" : "equilibrium", ...figures };
}

/** What the firms' single deviations show. */
interface Alone extends Pick<Certificate, "localFirms" | "maxGain" | "gap" | "isExact" | "deviation"> {
  /** Whether every firm's reply is best, at least locally, and gains no more than is allowed. */
  readonly isProven: boolean;
  /** Of all the firms, where there are shared constraints. */
  readonly turnover: number;
}

/** One firm's best reply, judged. */
interface Trial {
  readonly owner: Owner;
  readonly reply: Reply;
  readonly best: FirmDeviation;
  readonly turnover: number;
  /** Whether it is best, at least locally, and gains no more than is allowed. */
  readonly passes: boolean;
  /** Whether it gains more than is allowed, and whether by so much as to refute the point. */
  readonly gains: boolean;
  readonly refutes: boolean;
}

function certifyAlone(game: StrategicForm, point: Point, standard: Standard): Alone {
  const trials: Trial[] = [];
  const isWhole = standard.budget.attempt(() => tryEachFirm(game, point, standard, trials)) ?? false;
  // Long searches come last, so that one which runs out of time cannot keep another firm from its local tests.
  if (isWhole && trials.every(({ passes }) => passes)) searchForProofs(game, point, standard, trials);
  const gains = trials.map(({ reply }) => reply.gain);
  return {
    isProven: isWhole && trials.every(({ passes }) => passes),
    isExact: isWhole && trials.every(({ owner, reply }) => isExactReply(game, point, [owner], reply)),
    localFirms: trials.filter(({ reply }) => !reply.proven && reply.isLocalBest).map(({ owner }) => owner.name),
    maxGain: Math.max(0, greatest(gains)),
    gap: Math.min(sum(gains), Number.MAX_VALUE),
    turnover: sum(trials.map(({ turnover }) => turnover)),
    deviation: trials.find(({ refutes }) => refutes)?.best,
  };
}

/** Adds a trial for each firm that needs one. False if it ended before the last firm. */
function tryEachFirm(game: StrategicForm, point: Point, standard: Standard, trials: Trial[]): boolean {
  const { budget, onFirm } = standard;
  const deviationOf = game.objectives.deviationsAt(point);
  const tryFirm = trierOf(game, point, standard, !onFirm);
  const mayShortcut = game.constraints.length === 0 && !onFirm;
  const isProvenBest = mayShortcut ? game.objectives.isBestAt?.(point) : undefined;
  for (const owner of game.owners) {
    if (isProvenBest?.(owner)) continue;
    const deviation = deviationOf(owner);
    if (mayShortcut && isPlainlyBest(deviation, point[owner.rows[0]])) continue;
    const trial = tryFirm(owner, deviation);
    trials.push(trial);
    onFirm?.(trial.best);
    if (!onFirm && (trial.refutes || (budget.reason !== null && !trial.passes))) return false;
  }
  return true;
}

/** Tries again each firm whose search was deferred. One that is stopped keeps its first trial, unless it found a gain. */
function searchForProofs(game: StrategicForm, point: Point, standard: Standard, trials: Trial[]): void {
  const { budget } = standard;
  for (const [k, { owner, reply }] of trials.entries()) {
    if (!reply.isSearchLeft || budget.isSpent()) continue;
    const deviation = game.objectives.deviationsAt(point)(owner);
    const again = budget.attempt(() => trierOf(game, point, standard, false)(owner, deviation));
    if (again && (budget.reason === null || again.passes || again.gains)) trials[k] = again;
    if (trials[k].refutes) return;
  }
}

function trierOf(
  game: StrategicForm,
  point: Point,
  standard: Standard,
  defersSearch: boolean,
): (owner: Owner, deviation: Deviation) => Trial {
  const { allowance, leeway = 0 } = standard;
  const replier = replierOf(game, point);
  return (owner, deviation) => {
    const turnover = deviation.turnover(owner.rows.map((row) => point[row]));
    const request = { ...requestFor(allowance ?? CERTIFIED_TOLERANCE * turnover, standard), defersSearch };
    const reply = replier([owner], [deviation], request);
    const { gain, decisions, proven, isLocalBest = false } = reply;
    const { accepts, refutesAbove } =
      allowance === undefined
        ? allowanceForMove(turnover, gain > 0 ? deviation.turnover(decisions) : 0)
        : allowanceOf(allowance);
    return {
      owner,
      reply,
      best: { firm: owner.name, gain, bestResponse: decisions },
      turnover,
      passes: (proven || isLocalBest) && gain <= accepts,
      gains: gain > accepts,
      refutes: gain > refutesAbove + leeway,
    };
  };
}

/** What the test of the gap shows. */
interface Together extends Pick<Certificate, "gap" | "isExact"> {
  readonly isProven: boolean;
  readonly isRefuted: boolean;
}

/** With no shared constraints the gap is the sum of the single gains, which only a given allowance limits. */
function certifyTogether(game: StrategicForm, point: Point, standard: Standard, alone: Alone): Together {
  const { budget, allowance, leeway = 0, onFirm } = standard;
  const isShared = game.constraints.length > 0;
  if (!isShared && allowance === undefined) return { gap: alone.gap, isExact: true, isProven: true, isRefuted: false };
  const allowed = allowance ?? CERTIFIED_TOLERANCE * alone.turnover;
  const { accepts, refutesAbove } = allowanceOf(allowed);
  const judged = (gap: number, proven: boolean): Together => ({
    gap,
    isExact: true,
    isProven: proven && gap <= accepts,
    isRefuted: gap > refutesAbove + leeway,
  });
  if (!isShared || (alone.deviation && !onFirm)) return judged(alone.gap, true);

  const deviations = game.owners.map(game.objectives.deviationsAt(point));
  const found = replierOf(game, point)(game.owners, deviations, requestFor(allowed, standard));
  const joint = {
    ...judged(Math.max(found.gain, alone.maxGain), found.proven),
    isExact: isExactReply(game, point, game.owners, found),
  };
  if (!joint.isProven || !alone.isProven || allowance !== undefined || !areLinear(game.constraints)) return joint;
  const gainNothing = smallFirmsGainNothing(game, point, budget);
  return { ...joint, isProven: gainNothing === true, isRefuted: gainNothing === false };
}

function isExactReply({ objectives }: StrategicForm, point: Point, owners: readonly Owner[], reply: Reply): boolean {
  if (!reply.proven || reply.gain === 0) return reply.proven;
  const left = [...reply.decisions];
  return !owners.some((owner) => objectives.isCutShort?.(point, owner, left.splice(0, owner.rows.length)));
}

export function localOnly(firms: readonly string[]): Warning {
  const message = `This is not certified: no global proof was found for the best reply of ${listed(firms)}. Its first- and second-order conditions hold, and neither a scan of each price alone nor starts from many points found anything better.`;
  return warningOf("local-only", message);
}

/** A firm with one decision that gains exactly nothing needs no tolerance, whatever its game, conduct or cost. */
function isPlainlyBest({ terms }: Deviation, decision: number): boolean {
  if (terms.length !== 1) return false;
  const loss = valueIn(terms[0], decision);
  return Number.isFinite(loss) && minimisePieces(terms[0], 0).bound >= loss;
}

export function replierOf(game: StrategicForm, point: Point): Replier {
  const reply = areLinear(game.constraints)
    ? separableReplier(linearConstraints(game.constraints), point)
    : generalReplier(generalMviOf(paperMviOf(game).formulas()), point);
  return (owners, deviations, request) => withFiniteGain(reply(owners, deviations, request));
}

/** A gain that overflows is at least the largest number. One that could not be computed proves nothing. */
function withFiniteGain(reply: Reply): Reply {
  if (Number.isFinite(reply.gain)) return reply;
  return { gain: reply.gain > 0 ? Number.MAX_VALUE : 0, decisions: reply.decisions, proven: false };
}

/** The size of a market's values, of which `tolerance` is a fraction: total profit, or a little of turnover if more. 0 if it has none. */
export function marketSize(game: Game, point: Point): number {
  const byOwner = game.owners.map(game.accounts.rowsAt(point));
  const profits = byOwner.map((accounts) => sum(accounts.map(({ price, quantity, cost }) => price * quantity - cost)));
  const turnover = sum(byOwner.flat().map(({ price, quantity, cost }) => Math.abs(price * quantity) + Math.abs(cost)));
  const size = Math.max(sum(profits.map(Math.abs)), SCALE_FLOOR * turnover);
  return Number.isFinite(size) ? size : 0;
}
