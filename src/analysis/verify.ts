/** The verb `verify`: whether a claimed point is an equilibrium, and what each firm gains by leaving it. */

import type { FormulaMvi } from "../games/bare-mvi/model.js";
import { bareProblem } from "../games/bare-mvi/problem.js";
import type { Market, Model } from "../games/kinds.js";
import { conceptIn, fitted, gameOf, isMarket, kindOf } from "../games/kinds.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import { isObserved, withFitWarnings } from "../games/shared/analyses/observed-model.js";
import { certify, localOnly, marketSize } from "../games/shared/certificate/certify.js";
import { brokenBounds, brokenConstraints } from "../games/shared/certificate/feasibility.js";
import { areLinear } from "../games/shared/data/constraints.js";
import { InputError } from "../model/errors/input-error.js";
import type { VerifyOptions } from "../model/options.js";
import { conceptOf } from "../model/rows.js";
import type { Concept, FirmDeviation, Verification } from "../model/solution.js";
import { hasCode, warningOf } from "../model/warnings.js";
import { isMet, type Point } from "../mvi/general/field.js";
import type { FunctionMvi } from "../mvi/general/from-functions.js";
import { allowedGap, hiddenGain } from "../mvi/general/gap.js";
import { width } from "../numeric/interval.js";
import { FEASIBILITY_TOLERANCE, PRECISION_OF_ALLOWED } from "../numeric/tolerances.js";
import { clamp, maxNorm } from "../numeric/vectors.js";
import { figure } from "../words/numbers.js";
import { listed } from "../words/phrases.js";
import { settingsOf } from "./solve/checked-options.js";
import { withTimeLeft } from "./solve/clock.js";
import { preparedInTime } from "./solve.js";

const UNDECIDED = warningOf(
  "undecided",
  "No better deviation was found, but the search for one did not finish, so the point is not proven either way.",
);

const UNDERSTATED = warningOf(
  "gain-understated",
  "The gains shown are lower bounds: some reply could be bettered by going further, perhaps without limit.",
);

const SINGLE_ONLY = warningOf(
  "single-deviations-only",
  "No firm gains by deviating alone, so this is a generalised Nash equilibrium. It is not the variational one: a joint move that meets the shared constraints raises the sum of the gains.",
);

/** Tests a claimed point, given in row order, against every deviation. It applies the same concept as `solve`. */
export function verify(
  model: Model | ObservedModel | FunctionMvi,
  point: readonly number[],
  options: VerifyOptions = {},
): Verification {
  if (!isMarket(model)) return verifyMvi(model, point, options);
  const { budget } = settingsOf(options);
  const verification = budget.attempt(() => {
    const market = fitted<Market>(model);
    return withFitWarnings(verifyMarket(market, point, withTimeLeft(options, budget)), market);
  });
  return verification ?? unverified(isObserved(model) ? conceptOf(model) : conceptIn(model));
}

export function unverified(concept: Concept): Verification {
  return { equilibrium: false, concept, feasible: true, maxGain: null, gap: null, firms: [], warnings: [UNDECIDED] };
}

function verifyMarket(given: Market, claimed: Point, options: VerifyOptions): Verification {
  const { budget, tolerance } = settingsOf(options);
  const market = preparedInTime(given, options);
  requirePoint(claimed, given.firms.length);
  const concept = conceptIn(given);
  const undecided = unverified(concept);
  if (!market) return undecided;
  const game = gameOf(market, claimed);
  const isLoose = options.tolerance !== undefined || !areLinear(game.constraints);
  const slack = isLoose ? Math.max(tolerance, FEASIBILITY_TOLERANCE) : FEASIBILITY_TOLERANCE;
  const violations = [
    ...brokenBounds(game, claimed, slack, kindOf(market).decision.noun),
    ...brokenConstraints(game.constraints, claimed, slack),
  ];
  if (!game.strategies.completed) violations.push(...(game.strategies.violationsAt?.(claimed, slack) ?? []));
  if (violations.length > 0) return infeasible(concept, violations);
  const whole = game.strategies.completed
    ? game.strategies.completed(claimed, slack, budget)
    : { point: game.strategies.actedOn?.(claimed) ?? claimed };
  if (!whole) return undecided;
  if ("violations" in whole) return infeasible(concept, whole.violations);

  const point = game.strategies.nearestAllowed(whole.point);
  const firms: FirmDeviation[] = [];
  const allowance = (isLoose && tolerance * marketSize(game, point)) || undefined;
  const { verdict, localFirms, isNash, isExact, maxGain, gap } = certify(game, point, {
    budget,
    allowance,
    onFirm: (firm) => firms.push(firm),
  });
  const warnings = game.commentary.warnings([point]).filter((warning) => !hasCode(warning, "surplus-undefined"));
  if (verdict === "refuted" && !isExact) warnings.unshift(UNDERSTATED);
  if (verdict === "local") warnings.unshift(UNDECIDED, localOnly(localFirms));
  if (verdict === "undecided") warnings.unshift(UNDECIDED);
  if (verdict === "refuted" && isNash && game.constraints.length > 0) warnings.unshift(SINGLE_ONLY);
  return { equilibrium: verdict === "equilibrium", concept, feasible: true, maxGain, gap, firms, warnings };
}

function verifyMvi(model: FormulaMvi | FunctionMvi, claimed: Point, options: VerifyOptions): Verification {
  const { budget, tolerance } = settingsOf(options);
  const { mvi, constraintNames } = bareProblem(model, budget);
  requirePoint(claimed, mvi.box.length);
  const concept = conceptOf(mvi);
  const point = claimed.map((x, i) => clamp(x, mvi.box[i].lo, mvi.box[i].hi));
  // One variable's size excuses another's excess only up to that one's own range.
  const slackOf = (i: number): number =>
    tolerance * Math.max(Math.abs(point[i]), Math.min(maxNorm(point), width(mvi.box[i])));
  const outside = claimed.flatMap((x, i) =>
    Math.abs(x - point[i]) > slackOf(i) ? [`x${i + 1} is ${figure(x)}, outside its bounds`] : [],
  );
  const broken = mvi.constraints.flatMap((constraint, k) =>
    isMet(constraint, point, tolerance) ? [] : [`${constraintNames[k]} is not met`],
  );
  if (outside.length + broken.length > 0) return infeasible(concept, [...outside, ...broken]);

  const undecided = unverified(concept);
  const allowed = allowedGap(mvi, point, tolerance);
  if (allowed === null) return undecided;
  const best = mvi.solveInner(point, { budget, start: point, precision: PRECISION_OF_ALLOWED * allowed });
  const gap = Math.max(0, mvi.objective(point, point) - best.value);
  if (!Number.isFinite(gap)) return undecided;
  if (gap > allowed) return { ...undecided, gap, warnings: [] };
  const hidden = hiddenGain(mvi, point, { tolerance, budget });
  if (hidden?.reply) return { ...undecided, gap: Math.max(gap, hidden.gain), warnings: [] };
  return best.proven && !hidden ? { ...undecided, equilibrium: true, gap, warnings: [] } : { ...undecided, gap };
}

function requirePoint(point: Point, size: number): void {
  if (Array.isArray(point) && point.length === size && point.every(Number.isFinite)) return;
  const cause = `The point is not a list of ${size} finite numbers.`;
  throw new InputError({ column: "point", cause, remedy: "Give one number for each row, in row order." });
}

function infeasible(concept: Concept, violations: readonly string[]): Verification {
  const warnings = [warningOf("infeasible", `The point is not feasible: ${listed(violations)}.`)];
  return { equilibrium: false, concept, feasible: false, maxGain: null, gap: null, firms: [], warnings };
}
