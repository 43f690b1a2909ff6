import { spanOf } from "../../model/screens.js";
import type { Equilibrium, Solution } from "../../model/solution.js";
import { crossing } from "../../numeric/roots.js";
import { CERTIFIED_TOLERANCE, HALF_THE_DIGITS } from "../../numeric/tolerances.js";
import { sum } from "../../numeric/vectors.js";
import type { GameScreens, Merger } from "../kind.js";
import { mergedName } from "../merge.js";
import type { Industry } from "./industry.js";
import type { AnyCournotMarket } from "./market.js";

/** The savings tried, by doubling, in multiples of the price. */
const SAVINGS = { first: 0.0625, last: 64 };

export function screenCournot(
  industry: Industry,
  { equilibria }: Solution,
  { members, merged, highestPrice }: Merger<AnyCournotMarket>,
): GameScreens {
  const name = mergedName(members);
  const priceWith = (saving: number): number => {
    const firms = merged.firms.map((row) =>
      row.firm === name ? { ...row, marginal_cost: (row.marginal_cost ?? 0) - saving } : row,
    );
    return highestPrice({ ...merged, firms });
  };
  const ends = equilibria.filter((_, k) => k === 0 || k === equilibria.length - 1);
  const savings = ends.map(({ price }) => leastSaving(priceWith, price));
  const fractions = ends.map((equilibrium, k) => savings[k] && savings[k] / meanMarginalCost(equilibrium, members));
  return {
    costSavings: [{ name, perUnit: spanOf(savings), fraction: spanOf(fractions) }],
    firstOrderSaving:
      members.length === 2 ? spanOf(ends.map((equilibrium) => firstOrderSaving(industry, equilibrium, members))) : null,
    monopolistTest: [],
    elasticities: [],
    diversions: [],
    pricingPressure: [],
  };
}

/**
 * The cut in the merged firm's marginal costs at which no equilibrium is dearer than `price`. It is found by solving,
 * so capacities, shutdowns and reshuffled plants all count, as they would not in a first-order formula.
 */
function leastSaving(highestPrice: (saving: number) => number, price: number): number | null {
  const slack = CERTIFIED_TOLERANCE * Math.abs(price);
  let isKnown = true;
  // Aiming just above the price finds the start of any stretch on which a capacity holds it exactly there.
  const excess = (saving: number): number => {
    const value = isKnown ? highestPrice(saving) - price - slack : 0;
    isKnown &&= !Number.isNaN(value);
    return Math.abs(value) > slack / 2 ? value : 0;
  };
  if (excess(0) <= 0) return isKnown ? 0 : null;
  let [from, to] = [0, SAVINGS.first * Math.abs(price)];
  for (; excess(to) > 0; [from, to] = [to, 2 * to]) if (!(to < SAVINGS.last * Math.abs(price))) return null;
  const saving = crossing(excess, from, to, HALF_THE_DIGITS * to);
  return isKnown ? saving : null;
}

/** Froeb and Werden (1998). It takes marginal costs as constant, and both firms as free of any limit. */
function firstOrderSaving(
  { commonDemand }: Industry,
  { firms, price, totalOutput }: Equilibrium,
  members: readonly string[],
): number | null {
  if (!commonDemand) return null;
  const [a, b] = members.map((name) => firms.find(({ firm }) => firm === name)?.share ?? 0);
  const elasticity = -price / (commonDemand.slope(totalOutput) * totalOutput);
  const costs = elasticity * (a + b) - a * a - b * b;
  return costs > 0 ? (2 * a * b) / costs : null;
}

function meanMarginalCost({ rows }: Equilibrium, members: readonly string[]): number {
  const own = rows.filter(({ firm }) => members.includes(firm));
  return (
    sum(own.map(({ quantity, marginalCost }) => quantity * (marginalCost ?? 0))) /
    sum(own.map(({ quantity }) => quantity))
  );
}
