/**
 * Solves x = map(x) by Anderson's acceleration (Walker and Ni 2011): each step mixes the last few, to cancel their
 * residuals.
 */

import type { Budget } from "../budget.js";
import { noteWork, WORK_OF_A_ROW } from "../budget.js";
import { factor } from "../linear/linear-system.js";
import { EXACT, ROUNDING, SOLVED } from "../tolerances.js";
import type { Vector } from "../vectors.js";
import { denseDot, maxNorm } from "../vectors.js";

/** How many past steps are mixed. */
const DEPTH = 6;
/** While plain steps shrink the residual by this factor, mixing would cost more than it saves. */
const FAST = 0.2;
/** A mixed step that leaves a residual this many times the last has crossed a kink, and is taken back. */
const SETBACK = 2;
/**
 * Two steps in a row that differ by less than this part are on a plateau, where mixing has nothing to go by. @heuristic
 */
const STEADY = 0.001;
/** A stride has left the plateau once the step at its end differs by this part. */
const OFF_THE_PLATEAU = 0.5;
const MOST_STEPS = 6000;
/** A poll also counts against a limit on steps, of which an iteration that ends promptly should use few. */
const STEPS_A_POLL = 16;
/** After so many steps with no new best residual, rounding has had the last word, or there is no fixed point. */
const PATIENCE = 200;
/** The same, once the residual is down to rounding. */
const PATIENCE_AT_ROUNDING = 2;
/**
 * Added to the diagonal of the mixture's normal equations, as a part of it, since past steps may be nearly parallel.
 * @heuristic
 */
const RIDGE = 1e-11;

export interface Step {
  readonly from: Float64Array;
  readonly image: Float64Array;
  readonly residual: Float64Array;
  readonly norm: number;
  readonly sizes: Vector;
}

export function stepOf(
  map: (x: Float64Array) => Float64Array,
  from: Float64Array,
  sizesAt: (x: Float64Array) => Vector,
): Step {
  noteWork(WORK_OF_A_ROW * from.length);
  const image = map(from);
  const sizes = sizesAt(image);
  const residual = new Float64Array(from.length);
  let norm = 0;
  for (let i = 0; i < from.length; i++) {
    residual[i] = (image[i] - from[i]) / sizes[i];
    norm = Math.max(norm, Math.abs(residual[i]));
  }
  return { from, image, residual, norm, sizes };
}

interface Settings {
  /** Steps are mixed only once the residual is below this. */
  readonly mixesWithin?: number;
  readonly patience?: number;
  readonly mostSteps?: number;
  /** Once it is spent, the best so far is returned, whose residual tells that it is not solved. */
  readonly budget?: Budget | undefined;
}

/** Returns the image with the least residual. Each coordinate is measured against its entry of `sizesAt`. */
export function fixedPoint(
  map: (x: Float64Array) => Float64Array,
  start: Float64Array,
  sizesAt: (x: Float64Array) => Vector,
  { mixesWithin = Infinity, patience = PATIENCE, mostSteps = MOST_STEPS, budget }: Settings = {},
): Step {
  const stepFrom = (x: Float64Array): Step => stepOf(map, x, sizesAt);
  let history = [stepFrom(start)];
  let [best] = history;
  let sinceBest = 0;
  for (let count = 0; count < mostSteps && best.norm > EXACT; count++) {
    if (sinceBest >= (best.norm < ROUNDING ? PATIENCE_AT_ROUNDING : patience)) break;
    if (!Number.isFinite(history[0].norm)) break;
    if ((count + 1) % STEPS_A_POLL === 0 && budget?.isSpent()) break;
    history = advance(history, stepFrom, mixesWithin);
    sinceBest++;
    if (history[0].norm < best.norm) {
      best = history[0];
      sinceBest = 0;
    }
  }
  return best;
}

/**
 * The history, newest first, after one more step: a stride on a plateau, a mixture where progress is slow, or else a
 * plain step.
 */
function advance(history: readonly Step[], stepFrom: (x: Float64Array) => Step, mixesWithin: number): Step[] {
  const [last, before] = history;
  if (!before) return [stepFrom(last.image), last];

  const isOnPlateau = last.norm > SOLVED && changeBetween(last, before) < STEADY;
  const beyond = isOnPlateau ? stride(last, stepFrom) : null;
  if (beyond) return [beyond];

  const isSlow = last.norm < mixesWithin && last.norm > FAST * before.norm;
  const mixture = isSlow ? mixtureOf(history) : null;
  if (!mixture) return [stepFrom(last.image), ...history.slice(0, DEPTH)];
  const mixed = stepFrom(mixture);
  return mixed.norm < SETBACK * last.norm ? [mixed, ...history.slice(0, DEPTH)] : [stepFrom(last.image), last];
}

/** How far another step's move differs from this one's, as a part of this one's. */
function changeBetween(step: Step, other: Step): number {
  let change = 0;
  for (let i = 0; i < step.image.length; i++) {
    const otherMove = (other.image[i] - other.from[i]) / step.sizes[i];
    change = Math.max(change, Math.abs(otherMove - step.residual[i]));
  }
  return change / step.norm;
}

/**
 * Crosses a plateau, such as the long climb of a price while its product has the whole market. The move is doubled for
 * as long as the map still asks for the same move at its end, and no coordinate goes further than its own size. Null if
 * it cannot be.
 */
function stride(step: Step, stepFrom: (x: Float64Array) => Step): Step | null {
  let furthest: Step | null = null;
  for (let length = 2; length * step.norm <= 1; length *= 2) {
    const tried = stepFrom(step.from.map((x, i) => x + length * (step.image[i] - x)));
    if (!(changeBetween(step, tried) < OFF_THE_PLATEAU)) break;
    furthest = tried;
  }
  return furthest;
}

/** The combination of the images whose residuals, combined alike, are least. */
function mixtureOf([last, ...older]: readonly Step[]): Float64Array | null {
  const differences = older.map(({ residual }) => last.residual.map((value, i) => value - residual[i]));
  const normal = differences.map((row, a) =>
    differences.map((other, b) => denseDot(row, other) * (a === b ? 1 + RIDGE : 1)),
  );
  const weights = factor(normal)?.(differences.map((row) => denseDot(row, last.residual)));
  if (!weights?.every(Number.isFinite)) return null;
  const moves = last.image.map((value, i) =>
    older.reduce((move, { image }, k) => move - weights[k] * (value - image[i]), 0),
  );
  // Where the residual hardly changes, the mixture lies almost at infinity. No coordinate goes further than its own
  // size.
  const length = Math.max(1, maxNorm(moves.map((move, i) => move / last.sizes[i])));
  return last.image.map((value, i) => value + moves[i] / length);
}
