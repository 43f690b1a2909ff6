/** Bounds on the prices of products that have no `max_price`, for the box that is searched. */

import { InputError } from "../../../../../model/errors/input-error.js";
import type { Point } from "../../../../../mvi/general/field.js";
import { noteWork, WORK_OF_A_ROW } from "../../../../../numeric/budget.js";
import { solveLinear } from "../../../../../numeric/linear/linear-system.js";
import { SLIVER } from "../../../../../numeric/tolerances.js";
import { dot, greatest, sum } from "../../../../../numeric/vectors.js";
import type { SharedConstraint } from "../../../../shared/data/constraints.js";
import { boundsFromConstraints, CLEARANCE, REMOTE, TOO_REMOTE } from "../../../../shared/mvi/derived-bounds.js";
import type { BertrandMarket } from "../data/market.js";
import type { Conditions } from "./first-order-conditions.js";

/** A row that exceeds its cross effects by less than this would give a needlessly distant bound. */
const LEAST_DOMINANCE = 0.05;

/** Each product's `max_price`, or a bound that neither an equilibrium nor a best reply can reach. */
export function priceCeilings(
  { firms }: BertrandMarket,
  conditions: Conditions,
  constraints: readonly SharedConstraint[],
  covering?: Point,
): number[] {
  const lower = firms.map((product) => product.min_price ?? 0);
  const given = firms.map((product) => product.max_price ?? Infinity);
  const scale = greatest(
    firms.map(
      (row, i) =>
        Math.abs(row.base_demand) / row.own_price_slope +
        Math.abs(row.marginal_cost) +
        Math.max(lower[i], covering?.[i] ?? 0),
    ),
  );
  const upper = given.map((price) => (price > REMOTE * scale ? Infinity : price));
  if (!upper.includes(Infinity)) return upper;

  const { pushedTo, allowed } = boundsFromConstraints(constraints, lower, upper);
  const floors = pushedTo.map((price, i) => Math.max(price, covering?.[i] ?? price));
  const cleared = (i: number): number => CLEARANCE * Math.max(allowed[i], covering?.[i] ?? 0, SLIVER * scale);
  const known = upper.map((price, i) => (price < Infinity ? price : cleared(i)));
  const open = [...known.keys()].filter((i) => known[i] === Infinity);
  const isPushed = open.some((i) => floors[i] === Infinity);
  const derived = isPushed ? known : (supersolution(conditions, open, { lower, upper: known, floors }) ?? known);
  const bounds = derived.map((price, i) => Math.min(price, given[i]));
  const row = bounds.findIndex((price) => price > TOO_REMOTE * (scale || 1));
  if (row < 0) return bounds;
  const state = given[row] === Infinity ? "has no max_price" : "has a max_price far beyond the market's prices";
  const reason = isPushed
    ? "the shared constraints could push prices up without limit"
    : "the cross effects or economies of scale outweigh the own-price slopes, so prices cannot be shown to stay bounded";
  throw new InputError({
    row,
    column: "max_price",
    cause: `This row ${state}, and ${reason}.`,
    remedy: "Give each product a max_price that it could really reach.",
  });
}

/**
 * A price above its floor has `(A p)_j ≤ b_j`. Keep A's negative entries off the diagonal, take the other terms at
 * their worst, and call the result `Z p ≤ c`. If Z is an M-matrix then `p ≤ floors + Z⁻¹ max(c − Z floors, 0)`.
 */
function supersolution(
  { own, cross, b }: Conditions,
  open: readonly number[],
  { lower, upper, floors }: Record<"lower" | "upper" | "floors", Point>,
): number[] | null {
  const Z = open.map((j) => {
    noteWork(WORK_OF_A_ROW * own.length);
    return Float64Array.from(open, (i) => (i === j ? own[j] : Math.min(cross[j][i], 0)));
  });
  const worst = upper.map((price, i) => (price === Infinity ? floors[i] : price));
  const excess = open.map((j) => {
    const others = cross[j].reduce((total, entry, i) => total + entry * (entry < 0 ? worst[i] : lower[i]), 0);
    return Math.max(b[j] - own[j] * worst[j] - others, 0);
  });
  // Z is an M-matrix exactly when some positive direction raises every row. All ones will often do.
  const direction = Z.every((row) => sum(row) > LEAST_DOMINANCE * greatest(row))
    ? open.map(() => 1)
    : solveLinear(
        Z,
        Z.map((row, k) => row[k]),
      );
  const rises = direction && Z.map((row) => dot(row, direction));
  if (!direction || !rises?.every((rise, k) => rise > 0 && direction[k] > 0)) return null;
  const step =
    greatest(excess.map((rest, k) => rest / rises[k])) ||
    greatest(open.map((i, k) => Math.abs(floors[i]) / direction[k])) ||
    1;
  const bounds = [...upper];
  open.forEach((i, k) => (bounds[i] = floors[i] + CLEARANCE * step * direction[k]));
  return bounds;
}
