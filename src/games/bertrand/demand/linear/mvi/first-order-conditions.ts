/** The owners' first-order conditions under linear demand, as one linear system. */

import { noteWork, WORK_OF_A_ROW } from "../../../../../numeric/budget.js";
import { cancellingSum } from "../../../../../numeric/vectors.js";
import type { Products } from "../data/products.js";

/** The owners' first-order conditions: the slope of profit in each price is `b − A p`. */
export interface Conditions {
  /** A's diagonal, and its rows with 0 in the diagonal's place. */
  readonly own: readonly number[];
  readonly cross: readonly Float64Array[];
  readonly b: readonly number[];
}

/**
 * Lemma 11, with its sign corrected: firms maximise profit and the MVI minimises. The slope for product j is
 * `q_j + Σ (p_i − m_i − 2 k_i q_i) ∂q_i/∂p_j` over the owner's products i, which is affine in the prices.
 * A stake adds the other firm's products to that sum, times its weight.
 */
export function conditionsOf({ owners, base, effects, linearCost, quadraticCost, countedBy }: Products): Conditions {
  const n = base.length;
  const A = effects.map(() => new Float64Array(n));
  const b = [...base];
  for (const owner of owners) {
    const counted = countedBy(owner);
    for (const j of owner.rows) {
      noteWork(WORK_OF_A_ROW * n);
      const row = A[j];
      for (const [i, stake] of counted) {
        const effect = stake * effects[i][j];
        const weight = cancellingSum(2 * quadraticCost[i] * effect, i === j ? -1 : 0);
        b[j] = cancellingSum(b[j], -effect * cancellingSum(linearCost[i], 2 * quadraticCost[i] * base[i]));
        row[i] = cancellingSum(row[i], -effect);
        if (weight !== 0) addRow(row, weight, effects[i]);
      }
    }
  }
  const own = A.map((row, j) => row[j]);
  A.forEach((row, j) => (row[j] = 0));
  return { own, cross: A, b };
}

function addRow(row: Float64Array, weight: number, source: Float64Array): void {
  for (let k = 0; k < row.length; k++) row[k] = cancellingSum(row[k], weight * source[k]);
  noteWork(row.length);
}
