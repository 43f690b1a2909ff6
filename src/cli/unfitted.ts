/** A command may be stopped while its model is still being fitted. It then has no market to report on. */

import { unstarted } from "../analysis/solve.js";
import type { MarketBase } from "../model/market.js";
import { conceptOf } from "../model/rows.js";
import type { Solution } from "../model/solution.js";
import type { Budget } from "../numeric/budget.js";

export class Unfitted extends Error {
  override readonly message = "Undecided: the command was stopped before demand had been fitted to the observations.";
  /** What a search that never began has found, for a command whose JSON can say that. */
  readonly solution: Solution | undefined;

  constructor(solution?: Solution) {
    super();
    this.solution = solution;
  }
}

/** Runs work that may fit the model, on the command's clock. */
export function fitOrStop<Result>(clock: Budget, model: Pick<MarketBase, "constraints">, work: () => Result): Result {
  const result = clock.attempt(work);
  if (result === null) throw new Unfitted(unstarted(conceptOf(model), { budget: clock }));
  return result;
}
