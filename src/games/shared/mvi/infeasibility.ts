/** Tells constraints that cannot be met from an equilibrium that does not exist. */

import { InputError } from "../../../model/errors/input-error.js";
import { monotonicField } from "../../../mvi/general/field.js";
import { generalMviOf } from "../../../mvi/general/from-formulas.js";
import type { GeneralMvi } from "../../../mvi/general/problem.js";
import type { Minimum } from "../../../mvi/inner/minimum.js";
import { minimiseMonotonic } from "../../../mvi/inner/monotonic.js";
import { minimiseSeparable } from "../../../mvi/inner/separable.js";
import { type Piecewise, quadraticPiece } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import type { Market } from "../../kinds.js";
import { gameOf } from "../../kinds.js";
import type { Game } from "../../roles/game.js";
import { paperMviOf } from "../../roles/game.js";
import { areLinear, linearConstraints } from "../data/constraints.js";

/** Looks for a point that meets the constraints with the given indices. */
export type FeasibilityTest = (indices: readonly number[]) => Pick<Minimum, "point" | "proven">;

const ANY_POINT = { precision: 0, enough: Infinity };

/** The market is built afresh each time, since a bound derived under one constraint need not hold without it. */
export function marketTest(market: Market, budget: Budget): FeasibilityTest {
  return (indices) => {
    try {
      const game = gameOf({ ...market, constraints: market.constraints?.filter((_, k) => indices.includes(k)) });
      if (!areLinear(game.constraints))
        return generalTest(generalMviOf(paperMviOf(game).formulas()), budget)([...indices.keys()]);
      return minimiseSeparable(
        { terms: domainsOf(game), constraints: linearConstraints(game.constraints) },
        { budget, ...ANY_POINT },
      );
    } catch (error) {
      if (error instanceof InputError) return { point: null, proven: false };
      throw error;
    }
  };
}

/** For each row, a function that is 0 wherever the row may go. */
function domainsOf(game: Game): Piecewise[] {
  const deviationOf = game.objectives.deviationsAt(game.lower);
  const domains = Array<Piecewise>(game.lower.length);
  for (const owner of game.owners) {
    const { terms } = deviationOf(owner);
    owner.rows.forEach((row, k) => (domains[row] = terms[k].map((piece) => quadraticPiece(piece, 0, 0, 0))));
  }
  return domains;
}

export function generalTest({ box, constraints }: GeneralMvi, budget: Budget): FeasibilityTest {
  const objective = monotonicField(box, () => 0);
  return (indices) =>
    minimiseMonotonic({ objective, box, constraints: indices.map((k) => constraints[k]) }, { budget, ...ANY_POINT });
}

/**
 * The names of constraints that cannot be met together, though any fewer of them can. Empty if all can be met, and
 * null if that could not be decided.
 */
export function conflictAmong(names: readonly string[], test: FeasibilityTest): string[] | null {
  let conflict = [...names.keys()];
  if (names.length === 0) return [];
  const whole = test(conflict);
  if (whole.point !== null) return [];
  if (!whole.proven) return null;
  for (const k of names.keys()) {
    const others = conflict.filter((index) => index !== k);
    // The bounds alone can always be met; and with no constraint left, the market may be another game.
    if (others.length === 0) break;
    const { point, proven } = test(others);
    if (point === null && proven) conflict = others;
  }
  return conflict.map((k) => names[k]);
}
