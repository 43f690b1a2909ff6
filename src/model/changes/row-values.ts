/** What a change does to one row. */
import { COLUMNS } from "../columns.js";
import { demandLine } from "../demand-line.js";
import type { CournotRow, Market, Row } from "../market.js";
import { columnValue } from "../rows.js";
import { type Change, changedNumber, refuse } from "./change.js";

/** Targets that hold a whole cost function, which `*=` scales. */
export const SCALABLE_COSTS: readonly string[] = ["cost_curve", "cost_formula"];

const OWN_COLUMNS = new Map(Object.values(COLUMNS).flatMap((columns) => columns.map((each) => [each.name, each])));

/** The value in force: the row's own, or the default. A curve's last point caps its plant. */
export function currentValue(row: Row, column: string, market: Market): number {
  const own = columnValue(row, column);
  if (column === "capacity" && "cost_curve" in row) {
    return Math.min(own ?? Infinity, row.cost_curve?.at(-1)?.output ?? Infinity);
  }
  if (own !== undefined) return own;
  if (market.game === "cournot" && market.demand) {
    if (column === "demand_intercept") return demandLine(market.demand).intercept;
    if (column === "demand_slope") return demandLine(market.demand).slope;
  }
  return OWN_COLUMNS.get(column)?.holds === "ceiling" ? Infinity : 0;
}

export function changedRow(row: Row, column: string, current: number, change: Change): Row {
  if (SCALABLE_COSTS.includes(column)) return withScaledCost(row, column, change);
  const value = changedNumber(current, change);
  if (!OWN_COLUMNS.has(column) || row.extra?.[column] !== undefined) {
    return { ...row, extra: { ...row.extra, [column]: value } };
  }
  if (column === "marginal_cost" && row.marginal_cost === undefined && change.operator !== "+=") {
    const given = "cost_curve" in row ? "cost_curve" : "cost_formula";
    const remedy = `Add to it with marginal_cost+=AMOUNT, or scale it with ${given}*=FACTOR.`;
    refuse(change, { cause: `The cost of ${row.firm} comes from a ${given}, not from one marginal cost.`, remedy });
  }
  return { ...row, [column]: value };
}

function withScaledCost(plant: CournotRow, column: string, change: Change): CournotRow {
  if (change.operator !== "*=") refuse(change, { cause: `A ${column} can only be scaled.`, remedy: "Use *=FACTOR." });
  const factor = changedNumber(1, change);
  const { cost_curve, cost_formula } = plant;
  if (column === "cost_curve" && cost_curve) {
    return { ...plant, cost_curve: cost_curve.map(({ output, cost }) => ({ output, cost: factor * cost })) };
  }
  if (column === "cost_formula" && cost_formula) return { ...plant, cost_formula: `${factor} * (${cost_formula})` };
  if (change.target.startsWith("*.")) return plant;
  return refuse(change, { cause: `A row of ${plant.firm} has no ${column}.`, remedy: "Name a plant that has one." });
}

/** A capacity of 0 closes even a plant that had to run. One too small to run on leaves off a plant that may stop. */
export function settledAfterDerating(plant: CournotRow): CournotRow {
  const { capacity = Infinity, min_output = 0, min_if_running = 0, cost_curve } = plant;
  if (min_output > 0) return capacity === 0 ? { ...plant, min_output: 0 } : plant;
  const leastRunning = Math.max(min_if_running, cost_curve?.[0].output ?? 0);
  return capacity > 0 && capacity < leastRunning ? { ...plant, capacity: 0 } : plant;
}
