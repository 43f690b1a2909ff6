/** The verb `solve`: from a model to its certified equilibria, by whichever method can take it. */

import type { FormulaMvi } from "../games/bare-mvi/model.js";
import { bareProblem } from "../games/bare-mvi/problem.js";
import type { Market, Model } from "../games/kinds.js";
import { conceptIn, fitted, gameOf, isMarket, kindOf, validateModel } from "../games/kinds.js";
import { withTies } from "../games/shared/accounts/tied-figures.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import { isObserved, observedPoint, withFitWarnings } from "../games/shared/analyses/observed-model.js";
import { areLinear } from "../games/shared/data/constraints.js";
import { InputError } from "../model/errors/input-error.js";
import type { SolveOptions, VerifyOptions } from "../model/options.js";
import { conceptOf } from "../model/rows.js";
import type { Concept, MviPoint, Solution } from "../model/solution.js";
import type { FunctionMvi } from "../mvi/general/from-functions.js";
import { benchmarkRules, benchmarksOf } from "./solve/benchmarks.js";
import { solveByMonotonic, solveMarketByMonotonic } from "./solve/by-monotonic.js";
import { solveByResponse } from "./solve/by-response.js";
import { type Settings, settingsOf } from "./solve/checked-options.js";
import { withPartOfTimeLeft, withTimeLeft } from "./solve/clock.js";
import { nothingSearched, solutionOf } from "./solve/findings.js";
import { heldToObserved } from "./solve/observed-point.js";
import { whyNone } from "./solve/why-none.js";

/** Finds the equilibria of a market, each with its certificate. Throws an `InputError` if the market is invalid. */
export function solve(market: Market | ObservedModel, options?: SolveOptions): Solution;
/** Finds one solution of an MVI, or proves that it has none. */
export function solve(model: Model | FunctionMvi, options?: SolveOptions): Solution<MviPoint>;
export function solve(model: Model | ObservedModel | FunctionMvi, options: SolveOptions = {}): Solution<MviPoint> {
  const settings = settingsOf(options);
  const clock = settings.budget;
  if (isObserved(model)) {
    const market = clock.attempt(() => fitted<Market>(model));
    return market ? solveWithBenchmarks(market, options, settings) : unstarted(conceptOf(model), settings);
  }
  if (isMarket(model)) return solveWithBenchmarks(model, options, settings);
  if (options.benchmarks)
    throw new InputError({
      column: "benchmarks",
      cause: "A bare MVI has no benchmarks.",
      remedy: "Leave the option out.",
    });
  return solveMvi(model, settings);
}

function solveWithBenchmarks(given: Market, options: SolveOptions, settings: Settings): Solution {
  const clock = settings.budget;
  const market = preparedInTime(given, withTimeLeft(options, clock));
  if (!market) return unstarted(conceptIn(given), settings);
  if (options.benchmarks) benchmarkRules(market);
  const own = options.benchmarks ? settingsOf(withPartOfTimeLeft(options, clock)) : settings;
  const found = solveMarket(market, own);
  const observed = observedPoint(given);
  const solution = observed ? heldToObserved(found, market, observed, own.budget) : found;
  if (!options.benchmarks) return solution;
  const alone = { ...options, benchmarks: false, onBox: undefined };
  const solveOther = (other: Market): Solution => solve(other, withPartOfTimeLeft(alone, clock));
  return { ...solution, benchmarks: benchmarksOf(market, solution, solveOther, clock) };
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

/** Of a market that was still being fitted or set up when the work was stopped. */
export function unstarted(
  concept: Concept,
  { budget, method = "response" }: Pick<Settings, "budget" | "method">,
): Solution {
  const stoppedBy = (budget.isSpent() && budget.reason) || "interrupted";
  return solutionOf(nothingSearched(stoppedBy), { method, concept, budget });
}

function solveMarket(market: Market, settings: Settings): Solution {
  const { budget } = settings;
  const game = budget.attempt(() => gameOf(market));
  if (!game) return withFitWarnings(unstarted(conceptIn(market), settings), market);
  const obstacle = areLinear(game.constraints) ? game.formulations.needsMonotonic : "A constraint that is not linear";
  if (obstacle && settings.method === "response") throw needsMonotonic(obstacle);
  const method = settings.method ?? (obstacle ? "monotonic" : "response");
  const findings =
    method === "response"
      ? solveByResponse(market, game, settings)
      : (budget.attempt(() => solveMarketByMonotonic(market, game, settings)) ?? nothingSearched(budget.reason));
  const { equilibria, warnings } = withTies(game, findings.equilibria, budget);
  const solution = solutionOf({ ...findings, equilibria }, { method, concept: conceptIn(market), budget });
  const caveats = solution.status === "none" ? whyNone(market, game, findings.nearestMiss) : warnings;
  return withFitWarnings({ ...solution, warnings: [...caveats, ...solution.warnings] }, market);
}

function solveMvi(model: FormulaMvi | FunctionMvi, settings: Settings): Solution<MviPoint> {
  if (settings.method === "response") throw needsMonotonic("A bare MVI");
  const { budget } = settings;
  const problem = bareProblem(model, budget);
  const findings = budget.attempt(() => solveByMonotonic(problem, settings, (point, gap) => ({ point, gap })));
  const concept = conceptOf(problem.mvi);
  return solutionOf(findings ?? nothingSearched(budget.reason), { method: "monotonic", concept, budget });
}

function needsMonotonic(what: string): InputError {
  return new InputError({
    column: "method",
    cause: `${what} needs the monotonic method.`,
    remedy: "Leave the method out.",
  });
}
