/** What an equilibrium leaves open where plants tie, and the warning that says so. */

import type { Equilibrium, TiedFigure, Warning } from "../../../model/solution.js";
import { spanOf } from "../../../model/span.js";
import { warningOf } from "../../../model/warnings.js";
import type { Point } from "../../../mvi/general/field.js";
import { Budget } from "../../../numeric/budget.js";
import { COARSEST_GAIN } from "../../../numeric/tolerances.js";
import { dot } from "../../../numeric/vectors.js";
import { formatRange } from "../../../words/numbers.js";
import { counted, listed } from "../../../words/phrases.js";
import type { Game } from "../../roles/game.js";
import type { Ties } from "../../roles/strategies.js";
import { sharedConstraints, weightedSums } from "../data/constraints.js";
import { outcomesOf } from "./outcome.js";

const MEASURE_NAMES: Readonly<Record<TiedFigure["measure"], (of: string | null) => string>> = {
  weightedSum: (of) => `total ${of}`,
  taxRevenue: () => "tax revenue",
  welfare: () => "welfare",
  profit: (of) => `${of}'s profit`,
};

const UNKNOWN_TIES: Ties = { points: [], isComplete: false };

export function withTies(
  game: Game,
  found: readonly Equilibrium[],
  budget: Budget,
): { equilibria: Equilibrium[]; warnings: Warning[] } {
  const tiesAt = ({ point }: Equilibrium): Ties | undefined => game.equivalence?.tiedWith?.(point, budget);
  const ties = budget.attempt(() => found.map(tiesAt)) ?? found.map(() => UNKNOWN_TIES);
  const equilibria = found.map((equilibrium, k) => withOpenFigures(game, equilibrium, ties[k]?.points ?? []));
  const message =
    "The search for plants that tie in cost was cut short. If some do, weighted sums and tax revenue could differ from those shown.";
  const unknown = ties.some((each) => each?.isComplete === false) ? [warningOf("ties-unknown", message)] : [];
  return { equilibria, warnings: [...tiedWarning(equilibria), ...unknown] };
}

function withOpenFigures(game: Game, equilibrium: Equilibrium, others: readonly Point[]): Equilibrium {
  if (others.length === 0) return equilibrium;
  const dispatches = [
    equilibrium,
    ...outcomesOf(
      game,
      others.map((point) => ({ ...equilibrium, point })),
      0,
    ),
  ];
  const open = (
    measure: TiedFigure["measure"],
    of: string | null,
    read: (dispatch: Equilibrium) => number | null,
  ): TiedFigure[] => {
    const span = spanOf(dispatches.map(read));
    return span && span.high - span.low > COARSEST_GAIN * Math.max(-span.low, span.high)
      ? [{ measure, of, ...span }]
      : [];
  };
  const tied = [
    ...weightedSums(game.market, sharedConstraints(game.market)).flatMap(({ name, weights }) =>
      open("weightedSum", name, ({ point }) => dot(weights, point)),
    ),
    ...open("taxRevenue", null, ({ taxRevenue }) => taxRevenue),
    ...open("welfare", null, ({ welfare }) => welfare),
    ...game.owners.flatMap(({ name }, k) => open("profit", name, ({ firms }) => firms[k].profit)),
  ];
  return { ...equilibrium, tied };
}

/** The values that a figure can take at an equilibrium: its own, and the ends of its range if that is open. */
export function withinTies<Value extends number | null>(
  value: Value,
  { tied }: Equilibrium,
  measure: string,
  of: string | null = null,
): (number | Value)[] {
  const open = tied.find((figure) => figure.measure === measure && figure.of === of);
  return open ? [open.low, open.high] : [value];
}

function tiedWarning(equilibria: readonly Equilibrium[]): Warning[] {
  const affected = equilibria.filter(({ tied }) => tied.length > 0);
  if (affected.length === 0) return [];
  const ranges = affected[0].tied.map(
    ({ measure, of, low, high }) => `${MEASURE_NAMES[measure](of)} from ${formatRange(low, high)}`,
  );
  const where = placeAmong(equilibria, affected);
  const message = `Plants tie in cost, so ${where} leaves open which of them run. It allows ${listed(ranges)}. The figures shown are for one of the ways.`;
  return [warningOf("tied", message)];
}

function placeAmong(equilibria: readonly Equilibrium[], affected: readonly Equilibrium[]): string {
  if (equilibria.length === 1) return "the equilibrium";
  const first = `equilibrium ${equilibria.indexOf(affected[0]) + 1}`;
  return affected.length === 1 ? first : `${first}, like ${counted(affected.length - 1, "other")},`;
}
