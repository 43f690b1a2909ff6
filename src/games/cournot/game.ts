/** Puts a Cournot market's MVI, certificate and accounts together as a `Game`. */

import { totalOver } from "../../model/rows.js";
import type { Point } from "../../mvi/general/field.js";
import { snap } from "../../mvi/pieces/piece.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { maxNorm } from "../../numeric/vectors.js";
import type { OutsideThePaper, PaperMvi } from "../roles/formulations.js";
import type { Game } from "../roles/game.js";
import { CournotAccounts } from "./accounts/accounts.js";
import { tiedDispatches } from "./accounts/tied-dispatch.js";
import { cournotWarnings, whyNone } from "./accounts/warnings.js";
import { CournotObjectives } from "./certificate/objectives.js";
import type { Oligopoly } from "./data/oligopoly.js";
import { leadersGameOf } from "./leaders/choose.js";
import { formulateCournot, whyStakesNeedMonotonic } from "./mvi/formulation.js";
import { fitsLemma10, lemma10 } from "./mvi/lemma-10.js";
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
      monotonic: () => paperMvi(oligopoly),
      needsMonotonic: oligopoly.hasStakes ? whyStakesNeedMonotonic(oligopoly) : undefined,
    },
    commentary: {
      warnings: (points) => cournotWarnings(oligopoly, points),
      whyNone: () => whyNone(oligopoly, leadersGame),
    },
  };
}

function paperMvi(oligopoly: Oligopoly): PaperMvi | OutsideThePaper {
  if (!fitsLemma10(oligopoly))
    return { refusal: "The monotonic method takes no leaders, demand curves or price caps." };
  return { formulas: () => cournotFormulas(oligopoly), lemma: () => lemma10(oligopoly) };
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
