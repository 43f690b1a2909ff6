/** A plant's cost as a function of its output. */

import { derivative } from "../../../formula/differentiate.js";
import { findFailure } from "../../../formula/domain.js";
import { evaluator } from "../../../formula/evaluate.js";
import { constant, type Expression, sumOf, times, variable, withNames } from "../../../formula/expression.js";
import { parseFormula } from "../../../formula/parse.js";
import { columnValue } from "../../../model/rows.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import {
  joins,
  type Piece,
  pieceFrom,
  piecesOf,
  plusQuadratic,
  pointPiece,
  quadraticPiece,
  restrict,
  slopeAt,
  valueAt,
  valueIn,
} from "../../../mvi/pieces/piece.js";
import { noteWork, WORK_OF_A_SOLUTION } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { COMPOUNDED, FEW_OPERATIONS } from "../../../numeric/tolerances.js";
import { requireDefined } from "../../shared/data/constraints.js";
import type { CostPoint, CournotRow } from "./market.js";

/** Roughly what it takes to check a formula, and cut it into pieces. */
const SOLUTIONS_A_FORMULA = 20;

/** The least that the plant can produce if it runs. */
export function runningMinimum(plant: CournotRow): number {
  return Math.max(plant.min_output ?? 0, plant.min_if_running ?? 0, plant.cost_curve?.[0].output ?? 0);
}

export function capacityOf(plant: CournotRow): number {
  return Math.min(plant.capacity ?? Infinity, plant.cost_curve?.at(-1)?.output ?? Infinity);
}

/** The plant's `cost_formula`, with `q` as variable 0 and its columns filled in. */
export function costFormula(plant: CournotRow): Expression | null {
  if (plant.cost_formula === undefined) return null;
  const meaning = (name: string): Expression => (name === "q" ? variable(0) : constant(columnValue(plant, name) ?? 0));
  return withNames(parseFormula(plant.cost_formula), meaning);
}

/** Cost with tax, up to the output `most`. A plant that may stand idle but cannot start gently has a piece at 0. */
export function costOf(plant: CournotRow, row: number, unitTax: number, most: number): Piece[] {
  const { marginal_cost = 0, quadratic_cost = 0, fixed_cost = 0, min_output = 0, cost_curve } = plant;
  const formula = costFormula(plant);
  const atZero = formula ? evaluator(formula)([0]) : 0;
  const idleCost = Number.isFinite(atZero) ? atZero : 0;
  const range = { lo: runningMinimum(plant), hi: most };
  if (range.hi < range.lo || range.hi === 0) {
    // A closed plant keeps the slope of its first unit, which says what reopening it is worth.
    const slope = firstUnitCost(formula, cost_curve);
    return [
      quadraticPiece({ lo: 0, hi: 0 }, idleCost, marginal_cost + unitTax + (Number.isFinite(slope) ? slope : 0), 0),
    ];
  }

  if (formula) noteWork(SOLUTIONS_A_FORMULA * WORK_OF_A_SOLUTION);
  if (formula) requireDefined(formula, [range], { row, column: "cost_formula" });
  const shape = formula ? piecesOf(formula, range) : cost_curve && curvePieces(cost_curve, range);
  const running = shape
    ? plusQuadratic(shape, fixed_cost, marginal_cost + unitTax, quadratic_cost)
    : [quadraticPiece(range, fixed_cost, marginal_cost + unitTax, quadratic_cost)];
  const startsGently = range.lo === 0 && valueAt(running[0], 0) <= idleCost + FEW_OPERATIONS * Math.abs(idleCost);
  return min_output > 0 || startsGently ? running : [pointPiece(0, idleCost), ...running];
}

/** By a formula or a curve. 0 if the plant has neither. */
function firstUnitCost(formula: Expression | null, curve: readonly CostPoint[] | undefined): number {
  if (formula) return evaluator(derivative(formula, 0))([0]);
  if (!curve) return 0;
  const [first, second] = curve;
  return second ? (second.cost - first.cost) / (second.output - first.output) : first.cost / first.output;
}

function curvePieces(curve: readonly CostPoint[], range: Interval): Piece[] {
  if (curve.length === 1) return [pointPiece(curve[0].output, curve[0].cost)];
  const segments = curve.slice(1).map((to, k) => {
    const from = curve[k];
    return pieceFrom(
      { lo: from.output, hi: to.output },
      from.cost,
      (to.cost - from.cost) / (to.output - from.output),
      0,
    );
  });
  const pieces = restrict(segments, range);
  return range.lo < range.hi ? pieces.filter(({ lo, hi }) => lo < hi) : pieces.slice(0, 1);
}

/** Of the last unit made, or of the first if the plant is idle. */
export function lastMarginalCost(cost: Piecewise, output: number): number {
  for (const piece of cost) if (piece.hi >= output && piece.hi > 0) return slopeAt(piece, Math.max(output, piece.lo));
  return slopeAt(cost[0], 0);
}

/** Of the next unit. It is infinite if that would start the plant with a jump. */
export function nextMarginalCost(plant: CournotRow, cost: Piecewise, output: number): number {
  let after: Piece | undefined;
  for (const piece of cost) if (piece.hi > output) after ??= piece;
  if (output > 0) return after ? slopeAt(after, output) : lastMarginalCost(cost, output);
  const jumps =
    runningMinimum(plant) > 0 || Boolean(plant.fixed_cost) || (after && valueAt(after, 0) > valueIn(cost, 0));
  return jumps ? Infinity : lastMarginalCost(cost, 0);
}

/** Whether a cost provably never falls as output rises. */
export function costIncreases(cost: Piecewise): boolean {
  return cost.every(
    (piece, k) => (piece.lo === piece.hi || rises(piece)) && (k === 0 || !stepsDown(cost[k - 1], piece)),
  );
}

function stepsDown(before: Piece, piece: Piece): boolean {
  return !joins(before, piece) && valueAt(piece, piece.lo) < valueAt(before, before.hi);
}

function rises(piece: Piece): boolean {
  if (!piece.smooth)
    return slopeAt(piece, piece.lo) >= 0 && slopeAt(piece, piece.hi) >= -COMPOUNDED * Math.abs(piece.linear);
  const slope = sumOf([
    derivative(piece.smooth.expression, 0),
    constant(piece.linear),
    times(2 * piece.quadratic, variable(0)),
  ]);
  const rounding = COMPOUNDED * Math.abs(slopeAt(piece, (piece.lo + piece.hi) / 2));
  return findFailure(slope, [piece], ({ lo }) => lo >= -rounding) === null;
}
