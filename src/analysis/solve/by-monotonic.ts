/** Solving by the paper's method, which stops at its first solution. */

import { searchGeneral } from "../../brb/choose.js";
import type { Market } from "../../games/kinds.js";
import type { Game } from "../../games/roles/game.js";
import { lemmaOf, paperMviOf, reportedPoint } from "../../games/roles/game.js";
import { outcomesOf } from "../../games/shared/accounts/outcome.js";
import type { Certificate } from "../../games/shared/certificate/certify.js";
import { certify, marketSize } from "../../games/shared/certificate/certify.js";
import { brokenConstraints } from "../../games/shared/certificate/feasibility.js";
import type { FeasibilityTest } from "../../games/shared/mvi/infeasibility.js";
import { conflictAmong, generalTest, marketTest } from "../../games/shared/mvi/infeasibility.js";
import { leastOfG } from "../../games/shared/mvi/lemma.js";
import { InputError } from "../../model/errors/input-error.js";
import { pastLimit } from "../../model/size-limits.js";
import type { Equilibrium, MviPoint } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { generalMviOf } from "../../mvi/general/from-formulas.js";
import type { MonotonicProblem } from "../../mvi/general/problem.js";
import { monotonicityOf } from "../../mvi/general/tilt.js";
import type { Budget } from "../../numeric/budget.js";
import { FEASIBILITY_TOLERANCE } from "../../numeric/tolerances.js";
import { sum } from "../../numeric/vectors.js";
import type { Settings } from "./checked-options.js";
import { type Findings, UNDECIDED } from "./findings.js";

/** This method's points stop short of a constraint by far more than its tolerance on the gap, and it still binds. */
const BINDING = { tolerances: 100, atMost: 0.01 };

/** Halving a point tests it only if the lower bounds then leave no more than this part of its output. */
const MOST_LEFT_BY_HALVING = 0.75;

/** The method's formulas grow with the square of the number of rows, and its local solves with the cube. */
export const MOST_MONOTONIC_ROWS = 150;

/** One solution, by the paper's Algorithm 1. `entryFor` may still turn a point down. */
export function solveByMonotonic<Entry extends MviPoint>(
  problem: MonotonicProblem,
  settings: Settings,
  entryFor: (point: Point, gap: number) => Entry | null,
  feasibility: FeasibilityTest = generalTest(problem.mvi, settings.budget),
): Findings<Entry> {
  const { monotonicity, constraintNames } = problem;
  const { budget, onBox } = settings;
  if (monotonicity.tilt === null && !settings.polish) {
    throw new InputError({
      cause:
        "A slope is unbounded on the box, so no tilt makes the problem monotonic, and only polishing can find a solution.",
      remedy: "Allow polishing, or raise the lower bounds away from 0.",
    });
  }
  const equilibria: Entry[] = [];
  const accept = (point: Point, gap: number): boolean => {
    const entry = entryFor(point, gap);
    return entry !== null && equilibria.push(entry) > 0;
  };
  const conflict = conflictAmong(constraintNames, feasibility);
  const { boxes, open, finished } = conflict?.length
    ? { boxes: 0, open: [], finished: false }
    : searchGeneral(problem, { ...settings, accept }, { budget, onBox });
  const isOpen = !finished && open.length > 0;
  return {
    equilibria,
    count: equilibria.length,
    exhaustive: !finished && !isOpen,
    conflict,
    priceRange: null,
    boxes,
    stoppedBy: finished ? "first-solution" : isOpen ? budget.reason : null,
    warnings: isOpen && budget.reason === null ? [UNDECIDED] : [],
  };
}

/** The game's MVI, shifted by g_min and tilted. */
export function marketProblem(game: Game, budget: Budget): MonotonicProblem {
  if (game.lower.length > MOST_MONOTONIC_ROWS) {
    const cause = pastLimit(game.lower.length, "rows for the monotonic method", MOST_MONOTONIC_ROWS);
    throw new InputError({ column: "firms", cause, remedy: "Use the response method, with linear constraints only." });
  }
  const formulas = paperMviOf(game).formulas();
  const mvi = generalMviOf(formulas);
  // A huge cost that is paid at every point is part of profit but not of w, and must not loosen the tolerance.
  const size = (point: Point): number =>
    Math.min(marketSize(game, point), Math.abs(mvi.objective(point, point)) + mvi.size(point));
  return {
    mvi: { ...mvi, size },
    monotonicity: monotonicityOf(formulas, leastOfG(game, budget)),
    constraintNames: game.constraints.map(({ name }) => name),
  };
}

export function solveMarketByMonotonic(market: Market, game: Game, settings: Settings): Findings<Equilibrium> {
  const { budget, tolerance } = settings;
  const problem = marketProblem(game, budget);
  const { mvi } = problem;
  const passed = (point: Point): Certificate | null => {
    if (brokenConstraints(game.constraints, point, FEASIBILITY_TOLERANCE).length > 0) return null;
    const certificate = certify(game, point, { budget, allowance: tolerance * mvi.size(point) });
    return certificate.verdict === "equilibrium" ? certificate : null;
  };
  // Under curved demand profit, and so the tolerance, can grow without limit as output falls, until costs are lost in it.
  // Then every smaller point passes too, though there may be no equilibrium at all. The certificate's `isRunaway` proves that
  // where no constraint binds. This test is no proof, and only passes a point over, but it holds where one binds too.
  const isCurved = !lemmaOf(game).terms;
  const passesWhenHalved = (point: Point): boolean => {
    const halved = game.strategies.nearestAllowed(point.map((output) => output / 2));
    return isCurved && sum(halved) < MOST_LEFT_BY_HALVING * sum(point) && passed(halved) !== null;
  };
  const entryFor = (found: Point): Equilibrium | null => {
    const point = reportedPoint(game, found);
    const price = game.accounts.priceAt(point);
    const certificate = Number.isFinite(price) ? passed(point) : null;
    if (!certificate || passesWhenHalved(point)) return null;
    const { maxGain, gap } = certificate;
    return outcomesOf(
      game,
      [{ point, price, maxGain, gap }],
      Math.min(BINDING.tolerances * tolerance, BINDING.atMost),
    )[0];
  };
  const findings = solveByMonotonic(problem, settings, entryFor, marketTest(market, budget));
  return {
    ...findings,
    warnings: [...findings.warnings, ...game.commentary.warnings(findings.equilibria.map(({ point }) => point))],
  };
}
