/** The verb `solve`: from a model to its certified equilibria, by whichever method can take it. */

import type { FormulaMvi } from "../games/bare-mvi/model.js";
import { bareProblem } from "../games/bare-mvi/problem.js";
import type { Market, Model } from "../games/kinds.js";
import { conceptIn, fitted, gameOf, isMarket, kindOf, validateModel } from "../games/kinds.js";
import { withTies } from "../games/shared/accounts/tied-figures.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import { observedPoint, withFitWarnings } from "../games/shared/analyses/observed-model.js";
import { areLinear } from "../games/shared/data/constraints.js";
import { InputError } from "../model/errors/input-error.js";
import type { SolveOptions, VerifyOptions } from "../model/options.js";
import { conceptOf } from "../model/rows.js";
import type { MviPoint, Solution } from "../model/solution.js";
import type { FunctionMvi } from "../mvi/general/from-functions.js";
import { benchmarkRules, benchmarksOf } from "./solve/benchmarks.js";
import { solveByMonotonic, solveMarketByMonotonic } from "./solve/by-monotonic.js";
import { solveByResponse } from "./solve/by-response.js";
import { type Settings, settingsOf } from "./solve/checked-options.js";
import { nothingSearched, solutionOf } from "./solve/findings.js";
import { heldToObserved } from "./solve/observed-point.js";
import { whyNone } from "./solve/why-none.js";

/** Finds the equilibria of a market, each with its certificate. Throws an `InputError` if the market is invalid. */
export function solve(market: Market | ObservedModel, options?: SolveOptions): Solution;
/** Finds one solution of an MVI, or proves that it has none. */
export function solve(model: Model | FunctionMvi, options?: SolveOptions): Solution<MviPoint>;
export function solve(model: Model | ObservedModel | FunctionMvi, options: SolveOptions = {}): Solution<MviPoint> {
  const settings = settingsOf(options);
  const ready = fitted(model);
  if (!isMarket(ready)) {
    if (options.benchmarks)
      throw new InputError({
        column: "benchmarks",
        cause: "A bare MVI has no benchmarks.",
        remedy: "Leave the option out.",
      });
    return solveMvi(ready, settings);
  }
  const market = preparedInTime(ready, options);
  if (!market) return unstarted(ready, settings);
  if (options.benchmarks) benchmarkRules(market);
  const found = solveMarket(market, settings);
  const observed = observedPoint(ready);
  const solution = observed ? heldToObserved(found, market, observed, settings.budget) : found;
  if (!options.benchmarks) return solution;
  return {
    ...solution,
    benchmarks: benchmarksOf(
      market,
      solution,
      (other) => solve(other, { ...options, benchmarks: false, onBox: undefined }),
      () => settingsOf(options).budget,
    ),
  };
}

/** Validates a market, and turns what rests on another market's solution into plain figures. */
export function prepared(market: Market): Market {
  const ready = preparedInTime(market, {});
  if (ready) return ready;
  const cause = "This market rests on the solution of another, which was not found within the time limit.";
  throw new InputError({ cause, remedy: "Give the figures that rest on it directly." });
}

/** Null if the other market's search was stopped. */
export function preparedInTime(market: Market, { timeLimit, shouldStop }: VerifyOptions): Market | null {
  validateModel(market);
  const kind = kindOf(market);
  return kind.prepared ? kind.prepared(market, (other) => solve(other, { timeLimit, shouldStop })) : market;
}

function unstarted(market: Market, { budget, method = "response" }: Settings): Solution {
  const stoppedBy = (budget.isSpent() && budget.reason) || "interrupted";
  return solutionOf(nothingSearched(stoppedBy), { method, concept: conceptIn(market), budget });
}

function solveMarket(market: Market, settings: Settings): Solution {
  const game = gameOf(market);
  const obstacle = areLinear(game.constraints) ? game.formulations.needsMonotonic : "A constraint that is not linear";
  if (obstacle && settings.method === "response") throw needsMonotonic(obstacle);
  const method = settings.method ?? (obstacle ? "monotonic" : "response");
  const findings =
    method === "response" ? solveByResponse(market, game, settings) : solveMarketByMonotonic(market, game, settings);
  const { budget } = settings;
  const { equilibria, warnings } = withTies(game, findings.equilibria, budget);
  const solution = solutionOf({ ...findings, equilibria }, { method, concept: conceptIn(market), budget });
  const caveats = solution.status === "none" ? whyNone(market, game, findings.nearestMiss) : warnings;
  return withFitWarnings({ ...solution, warnings: [...caveats, ...solution.warnings] }, market);
}

function solveMvi(model: FormulaMvi | FunctionMvi, settings: Settings): Solution<MviPoint> {
  if (settings.method === "response") throw needsMonotonic("A bare MVI");
  const problem = bareProblem(model, settings.budget);
  const findings = solveByMonotonic(problem, settings, (point, gap) => ({ point, gap }));
  return solutionOf(findings, { method: "monotonic", concept: conceptOf(problem.mvi), budget: settings.budget });
}

function needsMonotonic(what: string): InputError {
  return new InputError({
    column: "method",
    cause: `${what} needs the monotonic method.`,
    remedy: "Leave the method out.",
  });
}
