import { spanOf } from "../../../model/screens.js";
import type { Equilibrium, Solution } from "../../../model/solution.js";
import { solveLinear } from "../../../numeric/linear-system.js";
import { sum } from "../../../numeric/vectors.js";
import type { GameScreens, Merger } from "../../kind.js";
import type { BertrandMarket } from "./market.js";
import { productsOf } from "./products.js";

export function screenLinear(
  market: BertrandMarket,
  { equilibria }: Solution,
  { members }: Merger<BertrandMarket>,
): GameScreens {
  const { firms } = market;
  const { effects, names } = productsOf(market);
  const own = [...firms.keys()].filter((row) => members.includes(firms[row].firm));
  const partnersOf = (from: number): number[] => own.filter((to) => firms[to].firm !== firms[from].firm);
  const diversion = (from: number, to: number): number => effects[to][from] / firms[from].own_price_slope;
  const pressure = ({ rows }: Equilibrium, from: number): number =>
    sum(partnersOf(from).map((to) => diversion(from, to) * (rows[to].price - (rows[to].marginalCost ?? 0))));

  // Werden's compensating reductions: they leave every first-order condition as it was. A price at its cap needs none,
  // and one held at its floor needs only what outweighs the floor's shadow price.
  const savings = equilibria.map((equilibrium) => {
    const { rows } = equilibrium;
    const cutsFor = (free: readonly number[]): ((row: number) => number | null) => {
      const matrix = free.map((from) => Float64Array.from(free, (to) => -diversion(from, to)));
      const pressures = free.map(
        (from) => pressure(equilibrium, from) - (rows[from].shadowPrice ?? 0) / firms[from].own_price_slope,
      );
      const cuts = solveLinear(matrix, pressures);
      const needed = free.filter((row, k) => rows[row].limit === null || !cuts || cuts[k] > 0);
      return needed.length < free.length ? cutsFor(needed) : (row) => cuts && (cuts[free.indexOf(row)] ?? 0);
    };
    return cutsFor(own.filter((row) => rows[row].limit !== "max_price"));
  });
  return {
    costSavings: own.map((row) => ({
      name: names[row],
      perUnit: spanOf(savings.map((saving) => saving(row))),
      fraction: spanOf(
        savings.map((saving, k) => (saving(row) ?? Number.NaN) / (equilibria[k].rows[row].marginalCost ?? 0)),
      ),
    })),
    diversions: own.flatMap((from) =>
      partnersOf(from).map((to) => ({ from: names[from], to: names[to], ratio: diversion(from, to) })),
    ),
    pricingPressure: own.flatMap((row) => {
      const perUnit = spanOf(equilibria.map((equilibrium) => pressure(equilibrium, row)));
      const fraction = spanOf(
        equilibria.map((equilibrium) => pressure(equilibrium, row) / equilibrium.rows[row].price),
      );
      return perUnit ? [{ product: names[row], perUnit, fraction }] : [];
    }),
  };
}
