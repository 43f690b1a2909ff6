/**
 * The order in which to eliminate the rows of `A Aᵀ`, by minimum degree (Tinney and Walker 1967). Eliminating a row
 * links all its neighbours, so taking the row with the fewest first keeps the factor sparse.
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

/** More links than this would take gigabytes, and minutes for each solve. */
const MOST_LINKS = 6_000_000;

/** Null if the budget runs out, or the factor would be too large. */
export function minimumDegree({ height, width, starts, rows }: SparseMatrix, budget: Budget): Elimination | null {
  const links = Array.from({ length: height }, () => new Set<number>());
  let made = 0;
  const linkAll = (members: ArrayLike<number> & Iterable<number>): boolean => {
    if (members.length ** 2 > MOST_LINKS) return false;
    for (const one of members) {
      const own = links[one];
      made -= own.size;
      for (const other of members) if (other !== one) own.add(other);
      made += own.size;
    }
    return made <= MOST_LINKS;
  };
  for (let j = 0; j < width; j++) if (!linkAll(rows.subarray(starts[j], starts[j + 1]))) return null;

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
      linked.forEach((other, k) => {
        order.push(other);
        neighbours.push(linked.slice(k + 1));
      });
      break;
    }
    if (budget.isSpent() || !linkAll(linked)) return null;
    for (const one of linked) {
      links[one].delete(row);
      queue(one);
    }
  }
  return { order: Int32Array.from(order), neighbours };
}
