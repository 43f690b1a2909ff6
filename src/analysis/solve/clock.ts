/** A verb has one clock, however many markets it fits and solves. Its stages are each given a part of the time left. */

import { InputError } from "../../model/errors/input-error.js";
import type { SolveOptions } from "../../model/options.js";
import type { Budget } from "../../numeric/budget.js";

/** So that a search which would never end leaves time for the stages after it. */
const PART_BEFORE_OTHERS = 0.5;

/** The options for a stage that may take all the time that is left. */
export function withTimeLeft(options: SolveOptions, clock: Budget): SolveOptions {
  return within(options, clock, clock.secondsLeft);
}

/** The options for a stage that others follow. */
export function withPartOfTimeLeft(options: SolveOptions, clock: Budget): SolveOptions {
  return within(options, clock, PART_BEFORE_OTHERS * clock.secondsLeft);
}

/** For a caller that has nothing to give without the market. */
export function fitInTime<Fitted>(clock: Budget, fit: () => Fitted): Fitted {
  const whole = clock.attempt(() => ({ fitted: fit() }));
  if (!whole) throw new StoppedFit();
  return whole.fitted;
}

export class StoppedFit extends InputError {
  constructor() {
    super({
      cause: "The work was stopped before demand had been fitted to the observations.",
      remedy: "Give it longer.",
    });
  }
}

/** A stop goes through the clock, so that it holds for every later stage. A time limit must be above 0. */
function within(options: SolveOptions, clock: Budget, seconds: number): SolveOptions {
  const shouldStop = options.shouldStop && ((): boolean => clock.isSpent() && clock.reason === "interrupted");
  return { ...options, timeLimit: Math.max(seconds, Number.MIN_VALUE), shouldStop };
}
