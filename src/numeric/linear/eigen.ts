/** Eigenvalues and eigenvectors of a symmetric matrix. */

import { noteWork } from "../budget.js";
import { ONE_OPERATION } from "../tolerances.js";
import { maxNorm, unitVector } from "../vectors.js";
import type { Matrix } from "./linear-system.js";

/** Far more than are needed: the method converges quadratically. */
const MOST_SWEEPS = 60;
/** The multiplications of a rotation, for each row. */
const ROTATION = 12;

export interface Eigenpair {
  readonly value: number;
  readonly vector: number[];
}

/** The eigenvalues and unit eigenvectors of a symmetric matrix, by Jacobi's rotations. */
export function symmetricEigen(matrix: Matrix): Eigenpair[] {
  const a = matrix.map((row) => Array.from(row));
  const vectors = a.map((_, i) => unitVector(a.length, i));
  const negligible = (ONE_OPERATION / 2) * maxNorm(a.map(maxNorm));
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = p + 1; q < a.length; q++) {
        if (Math.abs(a[p][q]) <= negligible) continue;
        rotated = true;
        noteWork(ROTATION * a.length);
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const cos = Math.cos(angle);
        const sin = Math.sin(angle);
        rotate(a[p], a[q], cos, sin);
        rotate(vectors[p], vectors[q], cos, sin);
        for (const row of a) {
          const first = row[p];
          row[p] = cos * first - sin * row[q];
          row[q] = sin * first + cos * row[q];
        }
        a[p][q] = 0;
        a[q][p] = 0;
      }
    }
  }
  return vectors.map((vector, k) => ({ value: a[k][k], vector }));
}

function rotate(first: number[], second: number[], cos: number, sin: number): void {
  for (let k = 0; k < first.length; k++) {
    const old = first[k];
    first[k] = cos * old - sin * second[k];
    second[k] = sin * old + cos * second[k];
  }
}
