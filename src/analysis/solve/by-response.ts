/** Solving by the `response` method, which looks for every equilibrium. */

import { searchStructured } from "../../brb/choose.js";
import type { Control } from "../../brb/loop.js";
import type { Market } from "../../games/kinds.js";
import { kindOf } from "../../games/kinds.js";
import type { Game } from "../../games/roles/game.js";
import { localOnly } from "../../games/shared/certificate/certify.js";
import { conflictAmong, marketTest } from "../../games/shared/mvi/infeasibility.js";
import type { Equilibrium } from "../../model/solution.js";
import { warningOf } from "../../model/warnings.js";
import { Budget } from "../../numeric/budget.js";
import type { Interval } from "../../numeric/interval.js";
import { hull } from "../../numeric/interval.js";
import type { Settings } from "./checked-options.js";
import { EquilibriumList } from "./equilibrium-list.js";
import { type Findings, nothingSearched, UNDECIDED } from "./findings.js";
import { equilibriaOf } from "./lazy-accounts.js";

const CONTINUUM = warningOf(
  "continuum",
  "The equilibria form a continuum: there are infinitely many. Those listed stand for it, and include its lowest and highest price.",
);

const UNPROVEN = warningOf(
  "uniqueness-unproven",
  "No theorem or full search covers this market. Starts from several points found no other equilibrium.",
);

const NO_TRADE = warningOf(
  "no-trade",
  "No firm gains by entering an empty market, but isoelastic demand has no price at zero output, so that point is not listed.",
);

const IGNORED = warningOf(
  "option-ignored",
  "Tolerance, branching and polishing apply only to the monotonic method, and the response method was used.",
);

/** Every equilibrium, by the `response` parts. */
export function solveByResponse(market: Market, game: Game, settings: Settings): Findings<Equilibrium> {
  const { maxEquilibria, budget, onBox, tunesMonotonic } = settings;
  const formulation = budget.attempt(() => game.formulations.response(budget));
  if (formulation === null) return unsearched(game, budget);
  const list = new EquilibriumList(game, formulation, maxEquilibria, budget);
  const control: Control = { budget, onBox: onBox && ((box) => onBox({ ...box, ...formulation.cornersOf(box) })) };
  // A search that is given up midway has ruled nothing out, but what it handed to the list has been certified.
  const ending = budget.attempt(() => searchStructured(formulation.mvi, list, control));
  const { boxes, open } = ending ?? { boxes: 0, open: [] };
  const { kept, count, hasContinuum, isOverfull } = list;
  kept.sort((a, b) => a.price - b.price);

  const isLocal = list.localFirms.size > 0;
  const exhaustive = ending !== null && open.length === 0 && !isOverfull && !isLocal && !hasContinuum;
  const stoppedBy = exhaustive ? null : (budget.reason ?? (isOverfull ? "max-equilibria" : null));
  const ranges = [...open.map((region) => list.priceRange(region)), ...(list.prices ? [list.prices] : [])];
  if (!ending) ranges.push(anyPriceIn(game));
  const conflict = count > 0 ? [] : budget.attempt(() => conflictIn(market, game, budget));

  const warnings = game.commentary.warnings(kept.map(({ point }) => point));
  if (tunesMonotonic) warnings.push(IGNORED);
  if (hasContinuum) warnings.unshift(CONTINUUM);
  else if (list.hasUnpriced) warnings.unshift(NO_TRADE);
  else if (!exhaustive && stoppedBy === null && !conflict?.length)
    warnings.unshift(formulation.mvi.structure === "nonlinear" && count > 0 ? UNPROVEN : UNDECIDED);
  if (isLocal) warnings.unshift(localOnly([...list.localFirms]));
  const corners = open.map((region) => () => formulation.cornersOf(region.corners()));
  return {
    running:
      ending && count > 1 && kindOf(market).decision.measure === "quantity" ? list.running.result(corners) : undefined,
    isLocal,
    equilibria: equilibriaOf(game, kept),
    count,
    exhaustive,
    conflict,
    priceRange: ranges.length > 0 ? ranges.reduce(hull) : null,
    boxes,
    stoppedBy,
    warnings,
    nearestMiss: list.nearestMiss,
  };
}

/** The names of limits that cannot be met together. Empty if all can be, and null if that is not decided. */
function conflictIn(market: Market, game: Game, budget: Budget): string[] | null {
  if (game.strategies.conflict) return game.strategies.conflict(budget);
  const names = game.constraints.map(({ name }) => name);
  return conflictAmong(names, marketTest(market, budget));
}

function anyPriceIn(game: Game): Interval {
  return game.accounts.priceRange({ total: null, corners: () => game });
}

/** Time ran out before the search could start. */
function unsearched(game: Game, budget: Budget): Findings<Equilibrium> {
  const priceRange = anyPriceIn(game);
  const warnings = [...(budget.reason === null ? [UNDECIDED] : []), ...game.commentary.warnings([])];
  return { ...nothingSearched(budget.reason), priceRange, warnings };
}
