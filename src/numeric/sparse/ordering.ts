/**
 * The order in which to eliminate the rows of `A Aᵀ`, by minimum degree (Tinney and Walker 1967). Eliminating a row
 * links all its neighbours, so taking the row with the fewest first keeps the factor sparse.
 */
import { Budget } from "../budget.js";
import { Heap } from "../heap.js";
import type { SparseProgram } from "./program.js";

export interface Elimination {
  /** The rows in order. */
  readonly order: Int32Array;
  /** For each step, the rows that are left and are linked to its own. These are the entries of the factor's column. */
  readonly neighbours: readonly (readonly number[])[];
}

/** More links than this would take gigabytes, and minutes for each solve. */
const MOST_LINKS = 6_000_000;
/** Once every row is linked to this part of those that are left, it is quicker to treat them all as linked. */
const DENSE = 0.3;
const COLUMNS_BETWEEN_POLLS = 10_000;

/** Null if the budget runs out, or the factor would be too large. */
export function minimumDegree({ variables, totals }: SparseProgram, budget: Budget): Elimination | null {
  const height = totals.length;
  const links = Array.from({ length: height }, () => new Set<number>());
  // Rows that were last linked in the same group are linked already. In a dense part that is nearly every pair.
  const lastGroups = new Int32Array(height).map((_, row) => row);
  let groups = height;
  let made = 0;
  const linkAll = (members: readonly number[]): boolean => {
    if (members.length ** 2 > MOST_LINKS) return false;
    for (const one of members) {
      const own = links[one];
      made -= own.size;
      for (const other of members) if (lastGroups[other] !== lastGroups[one]) own.add(other);
      made += own.size;
    }
    for (const one of members) lastGroups[one] = groups;
    groups++;
    return made <= MOST_LINKS;
  };
  for (let j = 0; j < variables.length; j++) {
    if (!linkAll(variables[j].equations)) return null;
    if ((j + 1) % COLUMNS_BETWEEN_POLLS === 0 && budget.isSpent()) return null;
  }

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
    const left = height - order.length;
    if (degree + 1 >= DENSE * left && left ** 2 <= MOST_LINKS) {
      const rest = [...links.keys()].filter((other) => !isDone[other]).sort((a, b) => links[a].size - links[b].size);
      rest.forEach((other, k) => {
        order.push(other);
        neighbours.push(rest.slice(k + 1));
      });
      break;
    }
    const linked = [...links[row]];
    order.push(row);
    neighbours.push(linked);
    isDone[row] = 1;
    if (budget.isSpent() || !linkAll(linked)) return null;
    for (const one of linked) {
      links[one].delete(row);
      queue(one);
    }
  }
  return { order: new Int32Array(order), neighbours };
}
