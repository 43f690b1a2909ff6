/** Notes on a table of plants that is valid, but may not mean what its author thinks. */

import { noteOf, type TableNote } from "../../../model/notes.js";
import type { AnyCournotMarket, CournotRow } from "./market.js";

export function cournotNotes({ firms }: AnyCournotMarket, lineOf: (row: number) => number): TableNote[] {
  const lines = new Set(firms.map((plant) => `${plant.demand_intercept} ${plant.demand_slope}`));
  const text =
    'each firm\'s own demand line gives its price at the total output of all firms. These are not regions: for those, give the model a table of "markets".';
  return [...addedCosts(firms, lineOf), ...(lines.size > 1 ? [noteOf("not-regions", text)] : [])];
}

/** One might expect a curve or a formula to replace the cost columns. */
export function addedCosts(firms: readonly CournotRow[], lineOf: (row: number) => number): TableNote[] {
  const row = firms.findIndex(
    (plant) => (plant.cost_curve ?? plant.cost_formula) && (plant.marginal_cost || plant.quadratic_cost),
  );
  if (row < 0) return [];
  const where = `a row that has a curve or formula, such as row ${lineOf(row)}`;
  return [noteOf("added-costs", `marginal_cost and quadratic_cost are added to the cost of ${where}.`)];
}
