/** An owner's profit is quadratic in its own prices. Along the eigenvectors of its Hessian it is separable. */

import type { Owner } from "../../../../../model/rows.js";
import type { Point } from "../../../../../mvi/general/field.js";
import { rangeAlong } from "../../../../../mvi/inner/quadratic.js";
import { quadraticPiece } from "../../../../../mvi/pieces/piece.js";
import { noteWork } from "../../../../../numeric/budget.js";
import type { Eigenpair } from "../../../../../numeric/linear/eigen.js";
import { symmetricEigen } from "../../../../../numeric/linear/eigen.js";
import { SCALE_FLOOR, SLIVER } from "../../../../../numeric/tolerances.js";
import { dot, sum } from "../../../../../numeric/vectors.js";
import type { Deviation, Incentive, Objectives } from "../../../../roles/objectives.js";
import { costAt, type Products, profitSlopes, salesAt } from "../data/products.js";

export class BertrandObjectives implements Objectives {
  private readonly products: Products;
  private readonly lower: Point;
  private readonly upper: Point;
  private readonly axes = new Map<Owner, Eigenpair[]>();

  constructor(products: Products, lower: Point, upper: Point) {
    this.products = products;
    this.lower = lower;
    this.upper = upper;
  }

  incentivesAt(prices: Point): (owner: Owner) => Incentive[] {
    const { products, lower } = this;
    const quantities = salesAt(products, prices);
    return (owner) => {
      const slopes = profitSlopes(products, owner, prices, quantities);
      return owner.rows.map((i, k) => ({
        below: slopes[k],
        above: slopes[k],
        floor: prices[i] <= lower[i] ? "min_price" : null,
        ceiling: prices[i] >= (products.market.firms[i].max_price ?? Infinity) ? "max_price" : null,
      }));
    };
  }

  deviationsAt(prices: Point): (owner: Owner) => Deviation {
    const { products, lower, upper } = this;
    const quantities = products.quantitiesAt(prices);
    return (owner) => {
      const { rows } = owner;
      const own = rows.map((i) => prices[i]);
      const slopes = profitSlopes(products, owner, prices, quantities);
      const turnover = (moved: Point): number => {
        const sizes = rows.map((i, k) => {
          const quantity = rows.reduce(
            (total, j, e) => total + products.effects[i][j] * (moved[e] - own[e]),
            quantities[i],
          );
          // A quantity near 0 is the difference of larger numbers, and carries their rounding.
          const rounding = SCALE_FLOOR * Math.abs(products.effects[i][i] * moved[k]);
          return (Math.abs(quantity) + rounding) * Math.abs(moved[k]) + Math.abs(costAt(products, i, quantity));
        });
        return sum(sizes) || SLIVER * sum(rows.map((i) => -(quantities[i] ** 2) / products.effects[i][i]));
      };
      const ranges = rows.map((i) => ({ lo: lower[i], hi: upper[i] }));
      const axes = this.axesOf(owner);
      if (rows.length === 1) {
        const curvature = axes[0].value;
        return {
          terms: [[quadraticPiece(ranges[0], 0, -slopes[0] - curvature * own[0], curvature / 2)]],
          forms: [],
          turnover,
        };
      }
      const alongAxes = axes.map(({ value, vector }) => [
        quadraticPiece(rangeAlong(vector, ranges), 0, -value * dot(vector, own), value / 2),
      ]);
      const terms = [...ranges.map((range, k) => [quadraticPiece(range, 0, -slopes[k], 0)]), ...alongAxes];
      return { terms, forms: axes.map(({ vector }) => vector), turnover };
    };
  }

  isConcave(owner: Owner): boolean {
    return this.axesOf(owner).every(({ value }) => value >= 0);
  }

  /** Of the Hessian of the owner's loss. */
  private axesOf(owner: Owner): Eigenpair[] {
    const { effects, quadraticCost } = this.products;
    const { rows } = owner;
    const counted = this.products.countedBy(owner);
    const entry = (j: number, k: number): number =>
      counted.reduce(
        (total, [i, weight]) => total + 2 * weight * quadraticCost[i] * effects[i][j] * effects[i][k],
        -effects[j][k] - effects[k][j],
      );
    const rowOf = (j: number): number[] => {
      noteWork(rows.length * counted.length);
      return rows.map((k) => entry(j, k));
    };
    if (!this.axes.has(owner)) this.axes.set(owner, symmetricEigen(rows.map(rowOf)));
    return this.axes.get(owner)!;
  }
}
