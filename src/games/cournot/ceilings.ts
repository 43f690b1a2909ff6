/** Bounds for plants with no capacity. Past its bound a plant gains by producing less, whatever the others do. */
import { derivative } from "../../formula/differentiate.js";
import { encloser } from "../../formula/enclose.js";
import { InputError } from "../../model/input-error.js";
import type { CournotRow } from "../../model/market.js";
import type { Point } from "../../mvi/general/field.js";
import type { SharedConstraint } from "../constraints.js";
import { CLEARANCE, headroomOf } from "../headroom.js";
import { capacityOf, costFormula, runningMinimum } from "./cost.js";
import { type InverseDemand, LinearDemand } from "./demand.js";

interface Plants {
  readonly plants: readonly CournotRow[];
  readonly demandOf: (row: number) => InverseDemand;
  readonly taxes: Point;
  readonly constraints: readonly SharedConstraint[];
  /** A point that the bounds must cover. */
  readonly covering?: Point;
}

/** A capacity so far above the derived bound stands for "unlimited", and would only cost precision. */
const REMOTE = 100;

export function outputCeilings({ plants, demandOf, taxes, constraints, covering }: Plants): number[] {
  const lower = plants.map((plant) => plant.min_output ?? 0);
  const upper = plants.map(capacityOf);
  const turning = plants.map((plant, row) => turningPoint(plant, demandOf(row), taxes[row]));
  // One plant's bound can limit how far a constraint pushes another.
  for (let changed = true; changed; ) {
    changed = false;
    const headroom = constraints.length > 0 ? headroomOf(constraints, lower, upper) : null;
    for (let row = 0; row < plants.length; row++) {
      const own = Math.max(turning[row], headroom?.pushedTo[row] ?? 0);
      const needed = Math.max(runningMinimum(plants[row]), covering?.[row] ?? 0, 1e-6 * demandOf(row).reach);
      const bound = CLEARANCE * Math.max(Math.min(own, headroom?.allowed[row] ?? Infinity), needed);
      if (!(REMOTE * bound < upper[row])) continue;
      upper[row] = bound;
      changed = headroom !== null;
    }
  }
  const row = upper.indexOf(Infinity);
  if (row < 0) return upper;
  const cause =
    turning[row] === Infinity
      ? "This row has no capacity, and its profit cannot be shown to stop rising with its output."
      : "This row has no capacity, and the shared constraints could push its output up without limit.";
  throw new InputError({ row, column: "capacity", cause, remedy: "Give it a capacity." });
}

/** An output from which on marginal cost exceeds marginal revenue. */
function turningPoint(plant: CournotRow, demand: InverseDemand, tax: number): number {
  if (plant.cost_curve) return Infinity;
  const { marginal_cost = 0, quadratic_cost = 0 } = plant;
  const formula = costFormula(plant);
  if (!formula && demand instanceof LinearDemand) {
    const [lead, closing] = [demand.intercept - marginal_cost - tax, 2 * (demand.steepness + quadratic_cost)];
    if (closing === 0 && lead < 0) return 0;
    return closing > 0 ? Math.max(0, lead / closing) : Infinity;
  }
  if (quadratic_cost < 0) return Infinity;
  const slopes = formula && encloser(derivative(formula, 0));
  for (let output = demand.reach / 2 ** 20; output < demand.reach * 2 ** 50; output *= 2) {
    const least =
      marginal_cost + tax + 2 * quadratic_cost * output + (slopes?.([{ lo: output, hi: Infinity }]).lo ?? 0);
    if (least > demand.mostMarginalRevenue(output)) return output;
  }
  return Infinity;
}
