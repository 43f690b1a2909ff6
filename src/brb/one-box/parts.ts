/**
 * The `response` parts where a theorem does the work, and nothing is searched. The solutions are known to be one point,
 * or one convex set for which any of its points may stand. So a method that finds a solution settles the first box,
 * which is never split.
 */

import type { EnumeratingParts, Finding } from "../enumerate.js";
import type { Corners } from "../loop.js";

export class OneBoxParts implements EnumeratingParts<Corners> {
  readonly root: Corners;
  readonly standing = "solution";
  private readonly findSolution: () => number[] | null;

  /** If no solution is found, nothing is proven. */
  constructor(root: Corners, findSolution: () => number[] | null) {
    this.root = root;
    this.findSolution = findSolution;
  }

  reduce(box: Corners): Corners {
    return box;
  }

  examine(): Finding {
    const point = this.findSolution();
    return point ? { vertices: [point] } : "unresolved";
  }

  branch(box: Corners): Corners[] {
    return [box];
  }

  corners(box: Corners): Corners {
    return box;
  }

  total(): null {
    return null;
  }
}
