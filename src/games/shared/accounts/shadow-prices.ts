/** The shadow prices of the shared constraints at an equilibrium. */

import type { MarketBase } from "../../../model/market.js";
import type { Equilibrium } from "../../../model/solution.js";
import { formulaField, type Point } from "../../../mvi/general/field.js";
import { ConvexProgram, type Ramp } from "../../../numeric/convex/convex-program.js";
import { combine, sparseForm } from "../../../numeric/linear/linear-constraint.js";
import { SHADOW_PRICE_ROOM } from "../../../numeric/tolerances.js";
import { maxNorm } from "../../../numeric/vectors.js";
import type { Shadows } from "../../roles/accounts.js";
import type { Game } from "../../roles/game.js";
import type { Incentive } from "../../roles/objectives.js";
import { type SharedConstraint, sharedConstraints, slackOf } from "../data/constraints.js";

/**
 * Which constraints bind, and what room in each is worth. Give each binding one a sliver of room, and let every
 * decision move a little at its marginal profit: the duals of that linear program are the multipliers. Where those
 * are not unique it gives the least, which is the worth of more room.
 */
export function shadowsAt(game: Game, point: Point, closeness: number): Shadows {
  const { constraints } = game;
  const states = constraints.map((constraint) => {
    const value = constraint.value(point);
    const slack = slackOf(constraint, point, closeness);
    return { constraint, value, atMin: value <= constraint.min + slack, atMax: value >= constraint.max - slack };
  });
  const binding = states.filter(({ atMin, atMax }) => atMin || atMax);
  const rows = binding.map(({ constraint, atMin, atMax }) => {
    const form = gradientOf(constraint, point);
    const sliver = SHADOW_PRICE_ROOM * maxNorm(form.weights);
    return { ...form, min: atMin ? -sliver : -Infinity, max: atMax ? sliver : Infinity };
  });
  const multipliers = rows.length > 0 ? (new ConvexProgram(movesAt(game, point), rows).solve()?.multipliers ?? []) : [];
  return {
    constraints: states.map((state) => {
      const k = binding.indexOf(state);
      const multiplier = multipliers[k] ?? 0;
      const side = state.atMax && (!state.atMin || multiplier >= 0) ? "max" : "min";
      return {
        name: state.constraint.name,
        value: state.value,
        binding: k < 0 ? null : side,
        shadowPrice: Math.abs(multiplier),
      };
    }),
    charges: combine(rows, multipliers, point.length),
  };
}

/** What the shared constraints charge for a unit of each row's decision, at the shadow prices of an equilibrium. */
export function chargesAt(market: MarketBase, { point, constraints }: Equilibrium): Float64Array {
  const gradients = sharedConstraints(market).map((constraint) => gradientOf(constraint, point));
  const multipliers = constraints.map(({ binding, shadowPrice }) => (binding === "min" ? -shadowPrice : shadowPrice));
  return combine(gradients, multipliers, point.length);
}

function gradientOf(constraint: SharedConstraint, point: Point): ReturnType<typeof sparseForm> {
  if (constraint.linear) return constraint.linear;
  const gradient = formulaField(constraint.expression(), point.length)().gradient(point);
  return sparseForm(gradient.map((slope) => (Number.isFinite(slope) ? slope : 0)));
}

function movesAt(game: Game, point: Point): Ramp[][] {
  const incentivesOf = game.objectives.incentivesAt(point);
  const moves = Array<Ramp[]>(point.length);
  for (const owner of game.owners)
    incentivesOf(owner).forEach((incentive, k) => (moves[owner.rows[k]] = smallMoves(incentive)));
  return moves;
}

/** The loss from a step of up to one unit either way. */
function smallMoves({ below, above, floor, ceiling }: Incentive): Ramp[] {
  const down = floor === null && Number.isFinite(below) ? [{ lo: -1, hi: 0, slope: -below, curvature: 0 }] : [];
  const up = ceiling === null && Number.isFinite(above) ? [{ lo: 0, hi: 1, slope: -above, curvature: 0 }] : [];
  return down.length + up.length > 0 ? [...down, ...up] : [{ lo: 0, hi: 0, slope: 0, curvature: 0 }];
}
