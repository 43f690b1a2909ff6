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
import type { Oligopoly } from "./data/oligopoly.js";
import type { LeadersGame } from "./leaders/choose.js";
import { leadersGameOf } from "./leaders/choose.js";
import { formulateCournot } from "./mvi/formulation.js";
import { lemma10 } from "./mvi/lemma-10.js";
import { cournotFormulas } from "./mvi/monotonic-formulas.js";
import { shareTies } from "./mvi/tie-break.js";

export function cournotGame(oligopoly: Oligopoly): Game {
  const { market, owners, names, lower, upper, constraints, players } = oligopoly;
  const leadersGame = leadersGameOf(oligopoly);
  const objectives = new CournotObjectives(oligopoly, leadersGame);
  return {
    market,
    owners,
    names,
    lower,
    upper,
    constraints,
    objectives,
    accounts: new CournotAccounts(oligopoly),
    strategies: { nearestAllowed: (point) => nearestAllowed(oligopoly, point) },
    equivalence: {
      identity: (point) => (players.length === point.length ? point : players.map((owner) => totalOver(owner, point))),
      representative: (point) => shareTies(oligopoly, point),
      tiedWith: (point, budget) => tiedDispatches(oligopoly, point, budget),
    },
    formulations: {
      response: (budget) => formulateCournot(oligopoly, leadersGame, budget),
      monotonic: () => ({ formulas: () => cournotFormulas(oligopoly), lemma: () => lemma10(oligopoly) }),
      needsMonotonic: oligopoly.hasStakes ? whyStakesNeedMonotonic(oligopoly) : undefined,
    },
    commentary: {
      warnings: (points) => cournotWarnings(oligopoly, points),
      whyNone: () => whyNone(oligopoly, leadersGame),
    },
  };
}

/** Under stakes the `response` parts need an affine F. Throws an `InputError` if the `monotonic` parts cannot take over. */
function whyStakesNeedMonotonic({ costs, commonDemand }: Oligopoly): string | undefined {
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

function nearestAllowed({ lower, upper, costs }: Oligopoly, point: Point): number[] {
  const rounding = ROUNDING * maxNorm(point);
  const allowed = point.slice();
  for (let row = 0; row < point.length; row++) {
    // Most plants are exactly at a bound.
    if (point[row] !== lower[row] && point[row] !== upper[row]) allowed[row] = snap(costs[row], point[row], rounding);
  }
  return allowed;
}

function whyNone(oligopoly: Oligopoly, leadersGame: LeadersGame | null): string | null {
  const { commonDemand, owners, behaviours, costs, lower, upper, hasStakes } = oligopoly;
  const sellers = owners.filter((owner) => totalOver(owner, upper) > 0);
  const faced = leadersGame?.residual ?? commonDemand;
  const areFree = sum(lower) === 0 && !hasStakes && sellers.length > 0 && behaviours.every(isCournot);
  const ofDemand = areFree || faced?.stretches ? faced?.whyNoEquilibrium(sellers.length) : null;
  const nonconvex = sellers.filter(({ rows }) => rows.some((row) => !isConvexCost(costs[row])));
  const takers = nonconvex.filter(({ rows }) => behaviours[rows[0]].conduct === 0).map(({ name }) => name);
  const ofTakers =
    takers.length > 0
      ? `A price-taker whose cost is not convex, as is that of ${listed(takers)}, may want to start a plant at the price without it, and to stop it at the price with it.`
      : null;
  return (
    ofTakers ??
    ofDemand ??
    repliesJump(
      nonconvex.map(({ name }) => name),
      "fixed costs, minimum outputs or economies of scale",
      faced?.line !== null,
    )
  );
}
