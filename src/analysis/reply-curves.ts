/** The best-reply curves of a duopoly, for its chart. */

import type { Market } from "../games/kinds.js";
import { conceptIn, gameOf, kindOf } from "../games/kinds.js";
import type { Game } from "../games/roles/game.js";
import { replierOf } from "../games/shared/certificate/certify.js";
import { brokenConstraints } from "../games/shared/certificate/feasibility.js";
import type { Owner } from "../model/rows.js";
import { totalOver } from "../model/rows.js";
import { Budget } from "../numeric/budget.js";
import { FEASIBILITY_TOLERANCE, SAFE_MARGIN } from "../numeric/tolerances.js";
import { greatest, sum } from "../numeric/vectors.js";
import { prepared } from "./solve.js";

interface CurvePoint {
  readonly rival: number;
  readonly own: number;
}

export interface ReplyCurve {
  readonly firm: string;
  /** The curve, broken wherever the best reply jumps. */
  readonly segments: CurvePoint[][];
}

const STEPS = 120;
const SECONDS_A_CURVE = 5;
/** A step that moves the reply by this part of its range may hold a jump. */
const STEEP_STEP = 0.01;
const MOST_BISECTIONS = 10;

/**
 * Each firm's best reply to the other, in total output or in price. Null unless there are two firms, and one number
 * says all that a firm needs to know of its rival.
 */
export function replyCurves(market: Market): ReplyCurve[] | null {
  if (conceptIn(market) === "stackelberg" || kindOf(market).presentation.linkNames) return null;
  const game = gameOf(prepared(market));
  const { owners } = game;
  const needsRows = kindOf(market).decision.measure === "price" || game.constraints.length > 0;
  if (owners.length !== 2 || greatest(game.upper) === Infinity || (needsRows && market.firms.length > 2)) return null;
  return owners.map((owner, k) => ({ firm: owner.name, segments: curveOf(game, owner, owners[1 - k]) }));
}

function curveOf(game: Game, owner: Owner, rival: Owner): CurvePoint[][] {
  const budget = new Budget(SECONDS_A_CURVE);
  const from = totalOver(rival, game.lower);
  const to = totalOver(rival, game.upper);
  const least = totalOver(owner, game.lower);
  const most = totalOver(owner, game.upper);
  const replyTo = (level: number): CurvePoint | null => {
    const start = feasibleStart(game, owner, game.lower.with(rival.rows[0], game.lower[rival.rows[0]] + level - from));
    if (!start) return null;
    const deviation = game.objectives.deviationsAt(start)(owner);
    const precision = SAFE_MARGIN * deviation.turnover(owner.rows.map((row) => game.upper[row]));
    const { decisions } = replierOf(game, start)([owner], [deviation], { budget, precision, enough: Infinity });
    return { rival: level, own: sum(decisions) };
  };

  const segments: CurvePoint[][] = [[]];
  // A steep step is bisected: either it flattens out, or it is a jump, whose two ends are then known closely.
  const extend = (last: CurvePoint | null, level: number, depth: number): CurvePoint | null => {
    const next = replyTo(level);
    const isSteep = last && next && Math.abs(next.own - last.own) > STEEP_STEP * (most - least);
    if (isSteep && depth < MOST_BISECTIONS)
      return extend(extend(last, (last.rival + level) / 2, depth + 1), level, depth + 1);
    if (isSteep || !next) segments.push([]);
    if (next) segments[segments.length - 1].push(next);
    return next;
  };
  let last: CurvePoint | null = null;
  for (let step = 0; step <= STEPS; step++) last = extend(last, from + ((to - from) * step) / STEPS, 0);
  return segments.filter((segment) => segment.length > 0);
}

/** The point with the owner's decision moved, if need be, to meet the shared constraints. */
function feasibleStart(game: Game, { rows: [row] }: Owner, point: number[]): number[] | null {
  const onBounds = game.constraints.flatMap((constraint) => {
    const base = constraint.value(point);
    const slope = constraint.value(point.with(row, point[row] + 1)) - base;
    return constraint.linear
      ? [constraint.min, constraint.max].map((bound) => point[row] + (bound - base) / slope)
      : [];
  });
  const grid = Array.from(
    { length: STEPS + 1 },
    (_, k) => game.lower[row] + ((game.upper[row] - game.lower[row]) * k) / STEPS,
  );
  for (const decision of [...onBounds.filter(Number.isFinite), ...grid]) {
    const moved = point.with(row, game.strategies.nearestAllowed(point.with(row, decision))[row]);
    if (brokenConstraints(game.constraints, moved, FEASIBILITY_TOLERANCE).length === 0) return moved;
  }
  return null;
}
