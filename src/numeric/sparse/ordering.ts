/**
 * The order in which to eliminate the rows of `A Aᵀ`, by minimum degree (Tinney and Walker 1967). Eliminating a row links all
 * its neighbours, so taking the row with the fewest first keeps the factor sparse.
 */
import { Budget } from "../budget.js";
import { Heap } from "../heap.js";
import { SparseMatrix } from "./matrix.js";

export interface Elimination {
  /** The rows in order. */
  readonly order: Int32Array;
  /** For each step, the rows that are left and are linked to its own. These are the entries of the factor's column. */
  readonly neighbours: readonly (readonly number[])[];
}

/** Null if the budget runs out. */
export function minimumDegree({ height, width, starts, rows }: SparseMatrix, budget: Budget): Elimination | null {
  const links = Array.from({ length: height }, () => new Set<number>());
  for (let j = 0; j < width; j++)
    for (let e = starts[j]; e < starts[j + 1]; e++)
      for (let f = starts[j]; f < starts[j + 1]; f++) if (e !== f) links[rows[e]].add(rows[f]);

  // A row goes into the heap again whenever its degree changes, and entries that are out of date are passed over.
  const waiting = new Heap<{ row: number; degree: number }>();
  const queue = (row: number): void => waiting.push({ row, degree: links[row].size }, -links[row].size);
  for (let row = 0; row < height; row++) queue(row);
  const isDone = new Uint8Array(height);
  const order: number[] = [];
  const neighbours: number[][] = [];
  while (order.length < height) {
    const { row, degree } = waiting.pop()!;
    if (isDone[row] || degree !== links[row].size) continue;
    const linked = [...links[row]];
    order.push(row);
    neighbours.push(linked);
    isDone[row] = 1;
    if (order.length + degree === height) {
      // All that is left is linked, so any order will do.
      linked.forEach((other, k) => neighbours.push(linked.slice(k + 1)) && order.push(other));
      break;
    }
    if (budget.isSpent()) return null;
    for (const one of linked) {
      const own = links[one];
      own.delete(row);
      for (const other of linked) if (other !== one) own.add(other);
      queue(one);
    }
  }
  return { order: Int32Array.from(order), neighbours };
}
