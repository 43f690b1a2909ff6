/** The residual supply index, and whether a firm is pivotal. */

import { ownersOf } from "../../../model/rows.js";
import type { Benchmarks, Equilibrium } from "../../../model/solution.js";
import { FEASIBILITY_TOLERANCE } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { capacityOf } from "../data/cost.js";
import type { AnyCournotMarket } from "../data/market.js";

/** The supply that is left without a firm, other than what it has sold forward, over the load (Sheffrin 2002). */
export function residualSupply(
  { firms, demand, smallFirms }: AnyCournotMarket,
  outcome: Equilibrium | undefined,
): Benchmarks["residualSupply"] {
  const load = demand && "quantity" in demand ? demand.quantity : outcome?.totalOutput;
  const owners = ownersOf(firms);
  const capacities = owners.map(({ rows }) => sum(rows.map((row) => capacityOf(firms[row]))));
  // The rivals are added up from each side. Taking a huge capacity off the total would lose theirs in rounding.
  const before = sumsBefore(capacities);
  const after = sumsBefore(capacities.toReversed()).reverse();
  return owners.map(({ name, rows }, k) => {
    // No one of the small firms would be missed.
    if (name === smallFirms) return supplyEntry(name, Infinity, true);
    const left = before[k] + after[k] + sum(rows.map((row) => firms[row].forward ?? 0));
    return supplyEntry(name, load ? left / load : Infinity, load !== undefined || left === Infinity);
  });
}

function sumsBefore(values: readonly number[]): number[] {
  const sums = [0];
  for (const value of values.slice(0, -1)) sums.push(sums.at(-1)! + value);
  return sums;
}

/** The load may be a competitive output that just fills the rivals' plants, so rounding must not make a firm pivotal. */
export function supplyEntry(firm: string, index: number, isProven: boolean): Benchmarks["residualSupply"][number] {
  return {
    firm,
    index: Number.isFinite(index) ? index : null,
    pivotal: index < 1 - FEASIBILITY_TOLERANCE,
    ...(!isProven && { undecided: true }),
  };
}
