/** What a change does to a plant, where it does more than set one number. */
import type { Change } from "../../../model/changes/change.js";
import { changedNumber, refuse } from "../../../model/changes/change.js";
import type { CournotRow } from "./market.js";

/** A curve or a formula holds a whole cost function, which `*=` scales. */
export function withScaledCost(plant: CournotRow, column: "cost_curve" | "cost_formula", change: Change): CournotRow {
  if (change.operator !== "*=") refuse(change, { cause: `A ${column} can only be scaled.`, remedy: "Use *=FACTOR." });
  const factor = changedNumber(1, change);
  const { cost_curve, cost_formula } = plant;
  if (column === "cost_curve" && cost_curve) {
    return { ...plant, cost_curve: cost_curve.map(({ output, cost }) => ({ output, cost: factor * cost })) };
  }
  if (column === "cost_formula" && cost_formula) return { ...plant, cost_formula: `${factor} * (${cost_formula})` };
  if (/^(\*\.|\[)/.test(change.target)) return plant;
  return refuse(change, { cause: `A row of ${plant.firm} has no ${column}.`, remedy: "Name a plant that has one." });
}

/** A capacity of 0 closes even a plant that had to run. One too small to run on leaves off a plant that may stop. */
export function closedIfTooSmall(plant: CournotRow): CournotRow {
  const { capacity = Infinity, min_output = 0, min_if_running = 0, cost_curve } = plant;
  if (min_output > 0) return capacity === 0 ? { ...plant, min_output: 0 } : plant;
  const leastRunning = Math.max(min_if_running, cost_curve?.[0].output ?? 0);
  return capacity > 0 && capacity < leastRunning ? { ...plant, capacity: 0 } : plant;
}

/** Where a curve or a formula gives the whole cost, there is no marginal cost to set or to scale. */
export function withMarginalCost(plant: CournotRow, change: Change): CournotRow {
  if (plant.marginal_cost === undefined && change.operator !== "+=") {
    const given = "cost_curve" in plant ? "cost_curve" : "cost_formula";
    const remedy = `Add to it with marginal_cost+=AMOUNT, or scale it with ${given}*=FACTOR.`;
    refuse(change, { cause: `The cost of ${plant.firm} comes from a ${given}, not from one marginal cost.`, remedy });
  }
  return { ...plant, marginal_cost: changedNumber(plant.marginal_cost ?? 0, change) };
}
