/** What merger reviews ask besides the change in price. All of it is for the merger alone, with no other change. */
import { productsOf } from "../../games/bertrand/products.js";
import { InputError } from "../../model/input-error.js";
import type { BertrandMarket, CournotMarket, Market } from "../../model/market.js";
import type { SolveOptions } from "../../model/options.js";
import { rowNames } from "../../model/rows.js";
import type { Equilibrium, Solution } from "../../model/solution.js";
import type { MergerScreen } from "../../model/studies.js";
import { solveLinear } from "../../numeric/linear-system.js";
import { crossing } from "../../numeric/roots.js";
import { sum } from "../../numeric/vectors.js";
import { settingsOf } from "../solve/settings.js";
import { solve } from "../solve.js";
import { spanOf } from "./differences.js";
import { merged, mergedName } from "./merge.js";

type Figures = Pick<MergerScreen, "costSavings" | "diversions" | "pricingPressure">;

export function screenMerger(
  market: Market,
  before: Solution,
  members: readonly string[],
  options: SolveOptions,
): MergerScreen {
  const figures =
    market.game === "cournot"
      ? screenCournot(market, before, members, options)
      : screenBertrand(market, before, members);
  return { firm: mergedName(members), members, ...figures };
}

function screenCournot(
  market: CournotMarket,
  { equilibria }: Solution,
  members: readonly string[],
  options: SolveOptions,
): Figures {
  const name = mergedName(members);
  const joined = merged(market, members);
  const { budget } = settingsOf(options);
  const highestPrice = (saving: number): number => {
    const firms = joined.firms.map((row) =>
      row.firm === name ? { ...row, marginal_cost: (row.marginal_cost ?? 0) - saving } : row,
    );
    try {
      const { priceRange, equilibria: found } = solve(
        { ...joined, firms },
        { ...options, shouldStop: () => budget.isSpent() },
      );
      return budget.isSpent() ? Number.NaN : (priceRange?.[1] ?? found.at(-1)?.price ?? Number.NaN);
    } catch (error) {
      if (error instanceof InputError) return Number.NaN;
      throw error;
    }
  };
  const ends = equilibria.filter((_, k) => k === 0 || k === equilibria.length - 1);
  const savings = ends.map(({ price }) => leastSaving(highestPrice, price));
  const fractions = ends.map((equilibrium, k) => savings[k] && savings[k] / meanMarginalCost(equilibrium, members));
  return {
    costSavings: [{ name, perUnit: spanOf(savings), fraction: spanOf(fractions) }],
    diversions: [],
    pricingPressure: [],
  };
}

/**
 * The cut in the merged firm's marginal costs at which no equilibrium is dearer than `price`. It is found by solving,
 * so capacities, shutdowns and reshuffled plants all count, as they would not in a first-order formula.
 */
function leastSaving(highestPrice: (saving: number) => number, price: number): number | null {
  const slack = 1e-10 * Math.abs(price);
  let isKnown = true;
  // Aiming just above the price finds the start of any stretch on which a capacity holds it exactly there.
  const excess = (saving: number): number => {
    const value = isKnown ? highestPrice(saving) - price - slack : 0;
    isKnown &&= !Number.isNaN(value);
    return Math.abs(value) > slack / 2 ? value : 0;
  };
  if (excess(0) <= 0) return isKnown ? 0 : null;
  let [from, to] = [0, Math.abs(price) / 16];
  for (; excess(to) > 0; [from, to] = [to, 2 * to]) if (!(to < 64 * Math.abs(price))) return null;
  const saving = crossing(excess, from, to, 1e-8 * to);
  return isKnown ? saving : null;
}

function meanMarginalCost({ rows }: Equilibrium, members: readonly string[]): number {
  const own = rows.filter(({ firm }) => members.includes(firm));
  return (
    sum(own.map(({ quantity, marginalCost }) => quantity * (marginalCost ?? 0))) /
    sum(own.map(({ quantity }) => quantity))
  );
}

function screenBertrand(market: BertrandMarket, { equilibria }: Solution, members: readonly string[]): Figures {
  const { firms } = market;
  const { effects } = productsOf(market);
  const names = rowNames(market);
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
