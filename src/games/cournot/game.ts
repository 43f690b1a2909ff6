import { InputError } from "../../model/errors/input-error.js";
import { totalOver } from "../../model/rows.js";
import { LIMITS, pastLimit } from "../../model/size-limits.js";
import type { Point } from "../../mvi/general/field.js";
import { isContinuous, isQuadratic, snap } from "../../mvi/pieces/piece.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { maxNorm, sum } from "../../numeric/vectors.js";
import { listed } from "../../words/phrases.js";
import type { Game } from "../roles/game.js";
import { repliesJump } from "../shared/accounts/warnings.js";
import { CournotAccounts } from "./accounts/accounts.js";
import { tiedDispatches } from "./accounts/tied-dispatch.js";
import { cournotWarnings } from "./accounts/warnings.js";
import { CournotObjectives } from "./certificate/objectives.js";
import { isCournot } from "./data/conduct.js";
import { isConvexCost } from "./data/cost.js";
import type { Industry } from "./data/industry.js";
import type { Foresight } from "./leaders/foresight.js";
import { foresightOf } from "./leaders/foresight.js";
import { cournotFormulas } from "./mvi/formulas.js";
import { formulateCournot } from "./mvi/formulation.js";
import { lemma10 } from "./mvi/lemma-10.js";
import { shareTies } from "./mvi/tie-break.js";

export function cournotGame(industry: Industry): Game {
  const { market, owners, names, lower, upper, constraints, players } = industry;
  const foresight = foresightOf(industry);
  const objectives = new CournotObjectives(industry, foresight);
  return {
    market,
    owners,
    names,
    lower,
    upper,
    constraints,
    objectives,
    accounts: new CournotAccounts(industry),
    strategies: { nearestAllowed: (point) => nearestAllowed(industry, point) },
    equivalence: {
      identity: (point) => (players.length === point.length ? point : players.map((owner) => totalOver(owner, point))),
      representative: (point) => shareTies(industry, point),
      tiedWith: (point, budget) => tiedDispatches(industry, point, budget),
    },
    formulations: {
      response: (budget) => formulateCournot(industry, foresight, budget),
      monotonic: () => ({ formulas: () => cournotFormulas(industry), lemma: () => lemma10(industry) }),
      needsMonotonic: industry.hasStakes ? whyStakesNeedMonotonic(industry) : undefined,
    },
    commentary: {
      warnings: (points) => cournotWarnings(industry, points),
      whyNone: () => whyNone(industry, foresight),
    },
  };
}

/** Under stakes the `response` parts need an affine F. Throws an `InputError` if the `monotonic` parts cannot take over. */
function whyStakesNeedMonotonic({ costs, commonDemand }: Industry): string | undefined {
  if (costs.length > LIMITS.matrixSize) {
    throw new InputError({
      column: "stakes",
      cause: pastLimit(costs.length, "rows under stakes", LIMITS.matrixSize),
      remedy: "Group the smallest firms together.",
    });
  }
  if (commonDemand?.line && costs.every(isQuadratic)) return undefined;
  const reason = "A stake beside isoelastic demand or a cost formula";
  const row = costs.findIndex((cost) => !isContinuous(cost));
  if (row < 0) return reason;
  const cause = `${reason} cannot be combined with a cost that jumps as a plant starts up, as this one does.`;
  throw new InputError({ row, cause, remedy: "Use linear demand and no formulas, or leave out the stakes." });
}

function nearestAllowed({ lower, upper, costs }: Industry, point: Point): number[] {
  const rounding = ROUNDING * maxNorm(point);
  const allowed = point.slice();
  for (let row = 0; row < point.length; row++) {
    // Most plants are exactly at a bound.
    if (point[row] !== lower[row] && point[row] !== upper[row]) allowed[row] = snap(costs[row], point[row], rounding);
  }
  return allowed;
}

function whyNone(industry: Industry, foresight: Foresight | null): string | null {
  const { commonDemand, owners, stances, costs, lower, upper, hasStakes } = industry;
  const sellers = owners.filter((owner) => totalOver(owner, upper) > 0);
  const faced = foresight?.residual ?? commonDemand;
  const areFree = sum(lower) === 0 && !hasStakes && sellers.length > 0 && stances.every(isCournot);
  const ofDemand = areFree || faced?.stretches ? faced?.whyNoEquilibrium(sellers.length) : null;
  const lumpy = sellers.filter(({ rows }) => rows.some((row) => !isConvexCost(costs[row])));
  const takers = lumpy.filter(({ rows }) => stances[rows[0]].conduct === 0).map(({ name }) => name);
  const ofTakers =
    takers.length > 0
      ? `A price-taker whose cost is not convex, as is that of ${listed(takers)}, may want to start a plant at the price without it, and to stop it at the price with it.`
      : null;
  return (
    ofTakers ??
    ofDemand ??
    repliesJump(
      lumpy.map(({ name }) => name),
      "fixed costs, minimum outputs or economies of scale",
      faced?.line !== null,
    )
  );
}
