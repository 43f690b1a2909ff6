/**
 * Solves x = map(x) where plain steps cycle or crawl. It follows the flow `x' = map(x) − x` by implicit Euler steps,
 * which no stiffness upsets, and lengthens them until they are Newton's (Kelley and Keyes 1998). The map may have kinks.
 */

import type { Budget } from "../budget.js";
import { factor } from "../linear/linear-system.js";
import { EXACT, HALF_THE_DIGITS, SOLVED } from "../tolerances.js";
import type { Vector } from "../vectors.js";
import { maxNorm } from "../vectors.js";
import type { Step } from "./fixed-point.js";
import { stepOf } from "./fixed-point.js";

/** How long a step follows the flow, in plain steps. The shortest is always taken, and so crosses any kink. */
const DURATION = { shortest: 0.1, first: 1, longest: 1e12, factor: 4 };
/** After a slight correction the derivatives are used again, and after a small one the next step is longer. */
const CORRECTION = { slight: 0.1, small: 0.25, most: 0.75 };
/** No coordinate moves by more than this part of its size. */
const LONGEST_MOVE = 0.5;
const MOST_STEPS = 120;
/** A poll also counts against a limit on steps, so a small system, whose steps are cheap, polls seldom. */
const COORDINATES_A_POLL = 300;

export interface Flow {
  map(this: void, x: Float64Array): Float64Array;
  /** What a change in each coordinate is measured against. */
  sizesAt(this: void, x: Float64Array): Vector;
  /** The nearest point at which the map has a meaning. */
  confined(this: void, x: Float64Array): Float64Array;
  /** Whether a point is so far out that no answer is wanted there. */
  hasRunAway(this: void, x: Float64Array): boolean;
}

/** The derivatives of the residual among the coordinates that move, with each measured against its size. */
interface Linearisation {
  readonly moving: readonly number[];
  readonly columns: readonly (readonly number[])[];
}

interface Trial {
  readonly step: Step;
  /** What another round of Newton's method would add to the step, as a part of its length. */
  readonly correction: number;
}

/** Returns the step with the least residual, also once the budget is spent. */
export function implicitFixedPoint(flow: Flow, start: Float64Array, budget?: Budget): Step {
  let here = stepOf(flow.map, start, flow.sizesAt);
  let best = here;
  let duration = DURATION.first;
  let kept: Linearisation | null = null;
  const isGood = (trial: Trial | null): boolean =>
    trial !== null && (trial.correction < CORRECTION.most || trial.step.norm < here.norm);
  const stepsAPoll = Math.ceil(COORDINATES_A_POLL / start.length);
  for (let count = 1; count <= MOST_STEPS && here.norm > EXACT; count++) {
    if (count % stepsAPoll === 0 && budget?.isSpent()) break;
    const linearisation: Linearisation = kept ?? linearised(flow, here);
    let trial = implicitStep(flow, here, linearisation, duration);
    if (kept && trial && !(trial.correction < CORRECTION.small)) {
      kept = null;
      continue;
    }
    while (!isGood(trial) && duration > DURATION.shortest) {
      duration /= DURATION.factor;
      trial = implicitStep(flow, here, linearisation, duration);
    }
    const { step, correction } = trial ?? { step: plainStep(flow, here), correction: Infinity };
    const isAtRounding = best.norm <= SOLVED && step.norm >= best.norm;
    if (isAtRounding || !Number.isFinite(step.norm) || flow.hasRunAway(step.from)) break;
    if (correction < CORRECTION.small) duration = Math.min(duration * DURATION.factor, DURATION.longest);
    kept = correction < CORRECTION.slight ? linearisation : null;
    here = step;
    if (here.norm < best.norm) best = here;
  }
  return best;
}

/** A coordinate that is 0, and that the map leaves there, is idle and left out. */
function linearised({ map }: Flow, { from, image, sizes }: Step): Linearisation {
  const moving = [...from.keys()].filter((i) => from[i] !== 0 || image[i] !== 0);
  const columns = moving.map((j) => {
    // The difference is taken on the side to which the coordinate is moving, in case it stands on a kink.
    const nudge = image[j] < from[j] ? -HALF_THE_DIGITS : HALF_THE_DIGITS;
    const nudged = map(from.with(j, from[j] + nudge * sizes[j]));
    return moving.map((i) => (nudged[i] - image[i]) / (nudge * sizes[i]) - (i === j ? 1 : 0));
  });
  return { moving, columns };
}

/** Null if the step is too long to be tried. */
function implicitStep(
  { map, sizesAt, confined }: Flow,
  { from, residual, sizes }: Step,
  { moving, columns }: Linearisation,
  duration: number,
): Trial | null {
  const solve = factor(moving.map((_, a) => columns.map((column, b) => (a === b ? 1 / duration : 0) - column[a])));
  const moves = solve?.(moving.map((i) => residual[i]));
  if (!solve || !moves || !(maxNorm(moves) <= LONGEST_MOVE)) return null;
  const to = from.slice();
  moving.forEach((i, a) => (to[i] += moves[a] * sizes[i]));
  const step = stepOf(map, confined(to), sizesAt);
  // An exact implicit step would end where the flow is its own move over its duration.
  const defects = moving.map((i) => (step.image[i] - step.from[i] - (step.from[i] - from[i]) / duration) / sizes[i]);
  return { step, correction: maxNorm(solve(defects)) / maxNorm(moves) };
}

function plainStep({ map, sizesAt }: Flow, { from, image }: Step): Step {
  const to = from.map((x, i) => x + DURATION.shortest * (image[i] - x));
  return stepOf(map, to, sizesAt);
}
