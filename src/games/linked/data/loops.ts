/** The loops of a grid, for Kirchhoff's voltage law: around each, reactance times flow sums to 0. */
import type { Geography } from "./network.js";

/** A short loop is sought among so many markets. Beyond that any loop will do. */
const MOST_SEARCHED = 200;

/** Its lines, each with 1 if the loop runs from the line's `from` to its `to`, and −1 if against it. */
export type Loop = { readonly wire: number; readonly sign: number }[];

/**
 * Independent loops from which all others follow. The grid is walked breadth first, and a line that comes back to a market
 * already reached is closed by the shortest path over the lines walked so far. Short loops keep the equations sparse.
 * Lines have a reactance all or none, which `checkLinked` requires. With none, no loop binds them.
 */
export function loopsOf({ places, wires }: Geography): Loop[] {
  if (wires.at(0)?.reactance === undefined) return [];
  const touching = places.map((): number[] => []);
  wires.forEach(({ from, to, isInService }, wire) => {
    if (isInService) for (const end of [from, to]) touching[end].push(wire);
  });
  const across = (wire: number, place: number): number => wires[wire].from + wires[wire].to - place;
  const isWalked = new Uint8Array(wires.length);

  const reachedBy = new Map<number, number>();

  /** The path by the lines that first reached each market: up from one end towards the root, and down to the other. */
  const alongTree = (from: number, to: number): Map<number, number> => {
    const cameBy = new Map([[from, -1]]);
    for (let place = from; reachedBy.has(place); place = across(reachedBy.get(place)!, place))
      cameBy.set(across(reachedBy.get(place)!, place), reachedBy.get(place)!);
    for (let place = to; !cameBy.has(place); place = across(reachedBy.get(place)!, place))
      cameBy.set(place, reachedBy.get(place)!);
    return cameBy;
  };

  const loopThrough = (closing: number): Loop => {
    const { from, to } = wires[closing];
    // A map also visits the entries that are added while it is being read, so it serves as the queue.
    let cameBy = new Map([[from, closing]]);
    for (const place of cameBy.keys()) {
      if (cameBy.has(to) || cameBy.size > MOST_SEARCHED) break;
      for (const wire of touching[place])
        if (isWalked[wire] && !cameBy.has(across(wire, place))) cameBy.set(across(wire, place), wire);
    }
    if (!cameBy.has(to)) cameBy = alongTree(from, to);
    const loop = [{ wire: closing, sign: 1 }];
    for (let place = to; place !== from; place = across(cameBy.get(place)!, place)) {
      const wire = cameBy.get(place)!;
      loop.push({ wire, sign: wires[wire].from === place ? 1 : -1 });
    }
    return loop;
  };

  const loops: Loop[] = [];
  const isReached = new Uint8Array(places.length);
  for (const root of places.keys()) {
    const queue = isReached[root] ? [] : [root];
    isReached[root] = 1;
    for (const place of queue) {
      for (const wire of touching[place].filter((each) => !isWalked[each])) {
        const next = across(wire, place);
        if (isReached[next]) loops.push(loopThrough(wire));
        else {
          queue.push(next);
          reachedBy.set(next, wire);
        }
        isReached[next] = isWalked[wire] = 1;
      }
    }
  }
  return loops;
}
