/** Firms may each sell on a demand line of their own, in place of the market's. */
import type { Column } from "../../../../model/declarations/columns.js";
import { Problems, quote } from "../../../../model/errors/problems.js";
import type { Owner } from "../../../../model/rows.js";
import type { PriceLine } from "../../../../mvi/aggregative.js";
import type { AnyCournotMarket, CournotRow } from "../../data/market.js";
import { demandLine, LinearDemand } from "./curve.js";

export const OWN_LINE_COLUMNS = (["intercept", "slope"] as const).map(
  (key): Column<AnyCournotMarket> => ({
    name: `demand_${key}`,
    meaning: `The ${key} of the firm's own demand line.`,
    holds: "positive",
    ofDemand: true,
    inForce: (plant, { demand }) => plant[`demand_${key}`] ?? (demand ? demandLine(demand)[key] : 0),
  }),
);

export function hasOwnLine(plant: CournotRow): boolean {
  return plant.demand_intercept !== undefined || plant.demand_slope !== undefined;
}

/** Owners that face the same line share one object. */
export function linesOf({ demand, firms }: AnyCournotMarket, owners: readonly Owner[]): LinearDemand[] {
  const line = demand ? demandLine(demand) : { intercept: Number.NaN, slope: Number.NaN };
  let last = new LinearDemand(line.intercept, line.slope);
  return owners.map(({ rows }) => {
    let { intercept, slope } = line;
    for (const row of rows) {
      intercept = firms[row].demand_intercept ?? intercept;
      slope = firms[row].demand_slope ?? slope;
    }
    if (intercept !== last.intercept || slope !== last.steepness) last = new LinearDemand(intercept, slope);
    return last;
  });
}

export function checkOwnLines(
  problems: Problems,
  firms: readonly CournotRow[],
  key: keyof PriceLine,
  line?: PriceLine,
): void {
  const column = `demand_${key}` as const;
  const byFirm = new Map<string, number>();
  firms.forEach((plant, row) => {
    const value = plant[column] ?? line?.[key];
    const earlier = byFirm.get(plant.firm);
    if (value === undefined) {
      const cause = "The row has no value, and the market has no demand curve to supply one.";
      problems.add({ row, column, cause, remedy: 'Fill it in, or give the model a "demand".' });
    } else if (earlier === undefined) byFirm.set(plant.firm, value);
    else if (earlier !== value) {
      const cause = `${quote(plant.firm)} has ${value} here and ${earlier} on an earlier row.`;
      problems.add({ row, column, cause, remedy: "A firm sells on one demand line: give all its rows the same." });
    }
  });
}
