/** The loops of a grid, for Kirchhoff's voltage law: around each, reactance times flow sums to 0. */

import type { Geography } from "./geography.js";

/** A short loop is sought among so many markets. Beyond that any loop will do. */
const MOST_SEARCHED = 200;

/** Its lines, each with 1 if the loop runs from the line's `from` to its `to`, and −1 if against it. */
export type Loop = { readonly line: number; readonly sign: number }[];

/**
 * Independent loops from which all others follow. The grid is walked breadth first, and a line that comes back to a market
 * already reached is closed by the shortest path over the lines walked so far. Short loops keep the equations sparse.
 * Lines have a reactance all or none, which `checkLinked` requires. With none, no loop binds them.
 */
export function loopsOf({ nodes, lines }: Geography): Loop[] {
  if (lines.at(0)?.reactance === undefined) return [];
  const touching = nodes.map((): number[] => []);
  lines.forEach(({ from, to, isInService }, line) => {
    if (isInService) for (const end of [from, to]) touching[end].push(line);
  });
  const across = (line: number, node: number): number => lines[line].from + lines[line].to - node;
  const isWalked = new Uint8Array(lines.length);

  /** The line by which the walk first came to each node. */
  const reachedBy = new Map<number, number>();

  /** The path by the lines that first reached each market: up from one end towards the root, and down to the other. */
  const alongTree = (from: number, to: number): Map<number, number> => {
    const cameBy = new Map([[from, -1]]);
    for (let node = from; reachedBy.has(node); node = across(reachedBy.get(node)!, node))
      cameBy.set(across(reachedBy.get(node)!, node), reachedBy.get(node)!);
    for (let node = to; !cameBy.has(node); node = across(reachedBy.get(node)!, node))
      cameBy.set(node, reachedBy.get(node)!);
    return cameBy;
  };

  const loopThrough = (closing: number): Loop => {
    const { from, to } = lines[closing];
    // A map also visits the entries that are added while it is being read, so it serves as the queue.
    let cameBy = new Map([[from, closing]]);
    for (const node of cameBy.keys()) {
      if (cameBy.has(to) || cameBy.size > MOST_SEARCHED) break;
      for (const line of touching[node])
        if (isWalked[line] && !cameBy.has(across(line, node))) cameBy.set(across(line, node), line);
    }
    if (!cameBy.has(to)) cameBy = alongTree(from, to);
    const loop = [{ line: closing, sign: 1 }];
    for (let node = to; node !== from; node = across(cameBy.get(node)!, node)) {
      const line = cameBy.get(node)!;
      loop.push({ line, sign: lines[line].from === node ? 1 : -1 });
    }
    return loop;
  };

  const loops: Loop[] = [];
  const isReached = new Uint8Array(nodes.length);
  for (const root of nodes.keys()) {
    const queue = isReached[root] ? [] : [root];
    isReached[root] = 1;
    for (const node of queue) {
      for (const line of touching[node].filter((each) => !isWalked[each])) {
        const next = across(line, node);
        if (isReached[next]) loops.push(loopThrough(line));
        else {
          queue.push(next);
          reachedBy.set(next, line);
        }
        isReached[next] = 1;
        isWalked[line] = 1;
      }
    }
  }
  return loops;
}
