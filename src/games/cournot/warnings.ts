import { derivative } from "../../formula/differentiate.js";
import { findFailure } from "../../formula/domain.js";
import { constant, sumOf, times, variable } from "../../formula/expression.js";
import { rowNames } from "../../model/rows.js";
import type { Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { joins, type Piece, type Piecewise, slopeAt, valueAt } from "../../mvi/pieces/piece.js";
import { sum } from "../../numeric/vectors.js";
import { fallingCost } from "../warnings.js";
import { listed } from "../words.js";
import type { Industry } from "./industry.js";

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
    return slopeAt(piece, piece.lo) >= 0 && slopeAt(piece, piece.hi) >= -1e-12 * Math.abs(piece.linear);
  const slope = sumOf([
    derivative(piece.smooth.expression, 0),
    constant(piece.linear),
    times(2 * piece.quadratic, variable(0)),
  ]);
  const rounding = 1e-12 * Math.abs(slopeAt(piece, (piece.lo + piece.hi) / 2));
  return findFailure(slope, [piece], ({ lo }) => lo >= -rounding) === null;
}

export function cournotWarnings(industry: Industry, points: readonly Point[]): Warning[] {
  const { market, owners, demands, commonDemand, costs } = industry;
  const warnings: Warning[] = [];
  if (market.firms.some((plant) => plant.fixed_cost)) {
    const message =
      "fixed_cost is taken as avoidable: a row that produces nothing does not pay it. Use sunk_cost for a cost paid in any case.";
    warnings.push({ code: "avoidable-fixed-cost", message });
  }
  if (!costs.every(costIncreases)) {
    warnings.push(fallingCost(rowNames(market, owners).filter((_, row) => !costIncreases(costs[row]))));
  }
  const most = points.reduce((largest, point) => Math.max(largest, sum(point)), 0);
  const unpaid = owners.filter(({ rows }) => demands[rows[0]].value(most * (1 - 1e-12)) < 0);
  if (unpaid.length > 0) {
    const whose = commonDemand ? "The price" : `The price of ${listed(unpaid.map(({ name }) => name))}`;
    warnings.push({
      code: "negative-price",
      message: `${whose} is negative, which is outside the range of linear demand.`,
    });
  }
  if (points.length > 0 && commonDemand?.consumerSurplus(1) === null) {
    const message =
      "Consumer surplus and welfare are left out: with a constant elasticity of 1 or less they are infinite.";
    warnings.push({ code: "surplus-undefined", message });
  } else if (points.length > 0 && !commonDemand) {
    const message =
      "Consumer surplus and welfare are left out: the firms face different demand lines, so no one curve measures them.";
    warnings.push({ code: "surplus-undefined", message });
  }
  return warnings;
}
