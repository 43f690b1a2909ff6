/** The `response` parts for an MVI with a convex potential. Its minimiser settles the first box, so nothing is ever split. */

import type { PotentialMvi } from "../../mvi/potential.js";
import { Budget } from "../../numeric/budget.js";
import type { EnumeratingParts, Finding } from "../enumerate.js";
import type { Corners } from "../loop.js";

export class PotentialParts implements EnumeratingParts<Corners> {
  readonly root: Corners;
  readonly standing = "solution";
  private readonly mvi: PotentialMvi;
  private readonly budget: Budget;

  constructor(mvi: PotentialMvi, budget: Budget) {
    const { variables } = mvi.program;
    this.root = { lower: variables.map(({ lower }) => lower), upper: variables.map(({ upper }) => upper) };
    this.mvi = mvi;
    this.budget = budget;
  }

  reduce(box: Corners): Corners {
    return box;
  }

  examine(): Finding {
    const point = this.mvi.minimiser(this.budget);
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
