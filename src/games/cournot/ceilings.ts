/** Bounds for plants with no capacity. Past its bound a plant gains by producing less, whatever the others do. */
import { derivative } from "../../formula/differentiate.js";
import { encloser } from "../../formula/enclose.js";
import { constant } from "../../formula/expression.js";
import { InputError } from "../../model/input-error.js";
import type { Point } from "../../mvi/general/field.js";
import { exactly } from "../../numeric/interval.js";
import { SLIVER } from "../../numeric/tolerances.js";
import type { SharedConstraint } from "../constraints.js";
import { CLEARANCE, headroomOf, REMOTE, TOO_REMOTE } from "../headroom.js";
import { capacityOf, costFormula, runningMinimum } from "./cost.js";
import type { InverseDemand } from "./demand/form.js";
import type { CournotRow } from "./market.js";
import type { Stance } from "./stances.js";

/** The outputs tried as a bound run from so many halvings of the market's size to so many doublings. */
const TRIED = { halvings: 20, doublings: 30 };

interface Plants {
  readonly plants: readonly CournotRow[];
  readonly demandOf: (row: number) => InverseDemand;
  readonly stances: readonly Stance[];
  readonly taxes: Point;
  readonly constraints: readonly SharedConstraint[];
  /** A point that the bounds must cover. */
  readonly covering?: Point;
}

export function outputCeilings({ plants, demandOf, stances, taxes, constraints, covering }: Plants): number[] {
  const lower = plants.map((plant) => plant.min_output ?? 0);
  const upper = plants.map(capacityOf);
  const turning = plants.map((plant, row) => turningPoint(plant, demandOf(row), taxes[row], stances[row]));
  // One plant's bound can limit how far a constraint pushes another.
  for (let changed = true; changed; ) {
    changed = false;
    const headroom = constraints.length > 0 ? headroomOf(constraints, lower, upper) : null;
    plants.forEach((plant, row) => {
      const own = Math.max(turning[row], headroom?.pushedTo[row] ?? 0);
      const needed = Math.max(runningMinimum(plant), covering?.[row] ?? 0, SLIVER * demandOf(row).reach);
      const bound = CLEARANCE * Math.max(Math.min(own, headroom?.allowed[row] ?? Infinity), needed);
      if (!(REMOTE * bound < upper[row])) return;
      upper[row] = bound;
      changed = headroom !== null;
    });
  }
  const row = upper.findIndex(
    (most, k) => most > TOO_REMOTE * Math.max(demandOf(k).reach, lower[k], covering?.[k] ?? 0),
  );
  if (row < 0) return upper;
  const state = upper[row] === Infinity ? "has no capacity" : "has a capacity far beyond the market's size";
  const reason =
    turning[row] === Infinity
      ? "its profit cannot be shown to stop rising with its output"
      : "the shared constraints could push its output up without limit";
  throw new InputError({
    row,
    column: "capacity",
    cause: `This row ${state}, and ${reason}.`,
    remedy: "Give it a capacity that it could really reach.",
  });
}

/**
 * An output from which on marginal cost exceeds marginal revenue, as the firm sees that. A price-taker sees no fall in it.
 * But if its cost is convex, it is enough to know its output at an equilibrium, where the price has fallen with that.
 */
function turningPoint(
  plant: CournotRow,
  demand: InverseDemand,
  tax: number,
  { keep, conduct, forward, leads }: Stance,
): number {
  if (plant.cost_curve) return Infinity;
  const { marginal_cost = 0, quadratic_cost = 0 } = plant;
  const formula = costFormula(plant);
  const slope = formula ? derivative(formula, 0) : constant(0);
  const isConvexPlant = (): boolean =>
    !plant.fixed_cost &&
    !plant.min_if_running &&
    2 * quadratic_cost + (formula ? encloser(derivative(slope, 0))([{ lo: 0, hi: Infinity }]).lo : 0) >= 0;
  const reckoned = conduct === 0 && isConvexPlant() ? 1 : conduct;
  // A leader's price falls more slowly than demand does, so nothing but the price itself bounds its marginal revenue.
  const line = leads ? null : demand.line;
  const revenueFall = line ? keep * (reckoned + conduct) * line.slope : 0;
  const mostRevenue = (output: number): number => {
    if (line) return keep * (line.intercept + conduct * line.slope * forward) - revenueFall * output;
    return output < forward ? Infinity : keep * demand.value(reckoned * output);
  };
  if (!formula && line) {
    const [lead, closing] = [mostRevenue(0) - marginal_cost - tax, revenueFall + 2 * quadratic_cost];
    if (closing === 0 && lead < 0) return 0;
    return closing > 0 ? Math.max(0, lead / closing) : Infinity;
  }

  const [slopes, curvatures] = [slope, derivative(slope, 0)].map(encloser);
  for (let output = demand.reach / 2 ** TRIED.halvings; output < demand.reach * 2 ** TRIED.doublings; output *= 2) {
    const beyond = [{ lo: output, hi: Infinity }];
    // The formula's slope counts at its least from here on; or as it is here, if cost provably keeps gaining on revenue.
    const keepsGaining = curvatures(beyond).lo + 2 * quadratic_cost + revenueFall >= 0;
    const least = keepsGaining
      ? slopes([exactly(output)]).lo
      : 2 * quadratic_cost + revenueFall >= 0
        ? slopes(beyond).lo
        : -Infinity;
    if (marginal_cost + tax + 2 * quadratic_cost * output + least > mostRevenue(output)) return output;
  }
  return Infinity;
}
