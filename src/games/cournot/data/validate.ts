/** Whether well-formed Cournot rows make sense: their bounds and costs. */

import { Problems } from "../../../model/errors/problems.js";
import { formulaNames } from "../../../model/formula-cache.js";
import { columnValue } from "../../../model/rows.js";
import { LIMITS } from "../../../model/size-limits.js";
import {
  checkFormula,
  checkKeys,
  checkList,
  checkNumber,
  crossedBounds,
  isInRange,
  isRecord,
} from "../../../model/validation/values.js";
import { COST_COLUMNS } from "./columns.js";
import type { CostPoint, CournotRow } from "./market.js";

export function checkPlants(problems: Problems, plants: readonly CournotRow[]): void {
  for (let row = 0; row < plants.length; row++) {
    const { cost_curve } = plants[row];
    const before = problems.count;
    if (cost_curve !== undefined) checkCurvePoints(problems, cost_curve, row);
    if (problems.count > before) continue;
    checkBounds(problems, plants[row], row);
    checkCost(problems, plants[row], row);
  }
}

/** A capacity of 0 closes a plant, whatever it would need in order to run. */
function checkBounds(problems: Problems, plant: CournotRow, row: number): void {
  const { min_output = 0, min_if_running = 0, capacity = Infinity } = plant;
  if (min_output > capacity) problems.add({ row, ...crossedBounds("min_output", min_output, "capacity", capacity) });
  if (min_if_running > capacity && capacity > 0) {
    problems.add({ row, ...crossedBounds("min_if_running", min_if_running, "capacity", capacity) });
  }
}

function checkCost(problems: Problems, plant: CournotRow, row: number): void {
  const { cost_curve, cost_formula, marginal_cost } = plant;
  if (cost_curve !== undefined && cost_formula !== undefined) {
    const cause = "The row has both a cost curve and a cost formula.";
    problems.add({ row, column: "cost_formula", cause, remedy: "Keep one of them." });
  } else if (cost_curve !== undefined) checkCurve(problems, plant, cost_curve, row);
  else if (cost_formula !== undefined) checkCostFormula(problems, plant, cost_formula, row);
  else if (marginal_cost === undefined) {
    const remedy = "Give a marginal_cost (0 if it is free), a cost curve or a cost_formula.";
    problems.add({ row, column: "marginal_cost", cause: "The row has no cost.", remedy });
  }
}

function checkCurve(problems: Problems, plant: CournotRow, curve: readonly CostPoint[], row: number): void {
  for (let k = 1; k < curve.length; k++) {
    if (curve[k].output > curve[k - 1].output) continue;
    const cause = `Output ${curve[k].output} follows output ${curve[k - 1].output}.`;
    problems.add({ row, column: `cost_curve[${k}].output`, cause, remedy: "List each output once, in rising order." });
    return;
  }
  const { min_output = 0, min_if_running = 0, capacity = Infinity } = plant;
  const first = curve[0].output;
  const last = curve[curve.length - 1].output;
  const column = min_output > last ? "min_output" : min_if_running > last ? "min_if_running" : "capacity";
  if (column === "capacity" && (capacity >= first || capacity === 0)) return;
  const cause = `${column} (${plant[column]}) leaves no output on the cost curve, which runs from ${first} to ${last}.`;
  problems.add({ row, column, cause, remedy: `Correct ${column}, or extend the curve.` });
}

function checkCostFormula(problems: Problems, plant: CournotRow, formula: string, row: number): void {
  const before = problems.count;
  const isKnown = (name: string): boolean => name === "q" || Number.isFinite(columnValue(plant, name));
  checkFormula(problems, formula, isKnown, { row, column: "cost_formula" });
  if (problems.count > before) return;
  const twice = formulaNames(formula)?.find((name) => COST_COLUMNS.includes(name) && Reflect.get(plant, name));
  if (twice === undefined) return;
  const cause = `${twice} is added to the formula's cost, so naming it in the formula would count it twice.`;
  problems.add({ row, column: "cost_formula", cause, remedy: "Take it out of the formula, or rename the column." });
}

function checkCurvePoints(problems: Problems, curve: readonly CostPoint[], row: number): void {
  if (!checkList(problems, curve, "points", LIMITS.rows, { row, column: "cost_curve" })) return;
  for (let k = 0; k < curve.length; k++) {
    const point = curve[k];
    if (isRecord(point) && isInRange(point.output, "nonnegative") && isInRange(point.cost, "any")) continue;
    const column = `cost_curve[${k}]`;
    if (!checkKeys(problems, point, ["output", "cost"], { row, column })) continue;
    checkNumber(problems, point.output, "nonnegative", { row, column: `${column}.output` });
    checkNumber(problems, point.cost, "any", { row, column: `${column}.cost` });
  }
}
