/** What a merger review asks of competition in outputs: the cost saving that keeps the price from rising. */

import { noSaving } from "../../../model/merger-screen.js";
import type { Equilibrium, Solution, Warning } from "../../../model/solution.js";
import { spanOf } from "../../../model/span.js";
import { warningOf } from "../../../model/warnings.js";
import { crossing } from "../../../numeric/local-methods/roots.js";
import { CERTIFIED_TOLERANCE, HALF_THE_DIGITS, SMALLEST_JUMP } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import type { GameScreens, Merger, Objection } from "../../roles/comparing.js";
import { mergedName } from "../../shared/data/merge.js";
import type { AnyCournotMarket } from "../data/market.js";
import type { Oligopoly } from "../data/oligopoly.js";

/** The savings tried, by doubling, in multiples of the price. */
const SAVINGS = { first: 0.0625, last: 64 };
/** Between a saving whose price is known and one whose price is not, the bisections made in search of one that is enough. */
const MOST_HALVINGS = 12;

type HighestPrice = (saving: number) => number | Objection;

export function screenCournot(
  oligopoly: Oligopoly,
  { equilibria }: Solution,
  { members, merged, highestPrice }: Merger<AnyCournotMarket>,
): GameScreens {
  const name = mergedName(members);
  const priceWith: HighestPrice = (saving) => {
    const firms = merged.firms.map((row) =>
      row.firm === name ? { ...row, marginal_cost: (row.marginal_cost ?? 0) - saving } : row,
    );
    return highestPrice({ ...merged, firms });
  };
  const ends = equilibria.filter((_, k) => k === 0 || k === equilibria.length - 1);
  const sought = ends.map(({ price }) => leastSaving(priceWith, price));
  const savings = sought.map(({ saving }) => saving);
  const failure = sought.find(({ saving }) => saving === null);
  const { warning } = failure ?? sought.find((each) => each.warning) ?? {};
  const fractions = ends.map((equilibrium, k) => {
    const cost = meanMarginalCost(equilibrium, members);
    const saving = savings[k];
    if (!saving) return saving;
    return cost > 0 ? saving / cost : null;
  });
  return {
    costSavings: [{ name, perUnit: spanOf(savings), fraction: spanOf(fractions) }],
    firstOrderSaving:
      members.length === 2
        ? spanOf(ends.map((equilibrium) => firstOrderSaving(oligopoly, equilibrium, members)))
        : null,
    monopolistTest: [],
    elasticities: [],
    diversions: [],
    pricingPressure: [],
    warnings: warning ? [warning] : [],
  };
}

/**
 * The cut in the merged firm's marginal costs at which no equilibrium is dearer than `price`. It is found by solving, so
 * capacities, shutdowns and reshuffled plants all count, as they would not in a first-order formula. The price may jump
 * as the cut grows, or be unknown on a stretch, so the answer is the least cut that was tried and seen to be enough.
 */
function leastSaving(highestPrice: HighestPrice, price: number): { saving: number | null; warning?: Warning } {
  const scale = Math.abs(price) || 1;
  const slack = CERTIFIED_TOLERANCE * scale;
  const tried = new Map<number, number | Objection>();
  let enough = Infinity;
  const isKnown = (saving: number): boolean => typeof tried.get(saving) === "number";
  // Aiming just above the price finds the start of any stretch on which a capacity holds it exactly there.
  const excess = (saving: number): number => {
    const highest = tried.get(saving) ?? highestPrice(saving);
    tried.set(saving, highest);
    const value = typeof highest === "number" ? highest - price - slack : scale;
    if (value <= slack / 2) enough = Math.min(enough, saving);
    return Math.abs(value) > slack / 2 ? value : 0;
  };
  // A large cut may leave no market to solve, as when costs fall to 0, although a smaller one is enough.
  const lookBetween = (known: number, unknown: number): void => {
    for (let count = 0; count < MOST_HALVINGS && enough === Infinity; count++) {
      const middle = (known + unknown) / 2;
      excess(middle);
      if (isKnown(middle)) known = middle;
      else unknown = middle;
    }
  };

  if (excess(0) <= 0) return { saving: 0 };
  let short = 0;
  for (let saving = SAVINGS.first * scale; saving <= SAVINGS.last * scale && excess(saving) > 0; saving *= 2) {
    if (isKnown(short) && !isKnown(saving)) lookBetween(short, saving);
    if (enough < Infinity) break;
    short = saving;
  }
  if (enough === Infinity) return { saving: null, warning: noSaving(whyNoneIsEnough(tried)) };
  crossing(excess, short, enough, HALF_THE_DIGITS * enough);
  const justShort = tried.get(greatest([...tried.keys()].filter((saving) => saving < enough)))!;
  if (typeof justShort === "number") return { saving: enough };
  const message = `The cost saving shown is enough, but may be more than is needed. With less, ${justShort.objection}`;
  return { saving: enough, warning: warningOf("saving-not-least", message) };
}

function whyNoneIsEnough(tried: ReadonlyMap<number, number | Objection>): string {
  const trials = [...tried].sort(([a], [b]) => a - b);
  const lastKnown = trials.findLastIndex(([, highest]) => typeof highest === "number");
  const clauses = trials.slice(Math.max(lastKnown, 0), lastKnown + 2).map(([saving, highest]) => {
    const outcome = typeof highest === "number" ? `the price can still be ${figure(highest)}.` : highest.objection;
    return `With a cut of ${figure(saving)} a unit, ${outcome}`;
  });
  return ["None that was tried keeps the price from rising.", ...clauses].join(" ");
}

/**
 * Froeb and Werden (1998). It takes marginal costs as constant, and each member's margin as its share over the
 * elasticity. A stake, a binding limit, a contract, other conduct or a tax on the price breaks that, and leaves no figure.
 */
function firstOrderSaving(
  { commonDemand, market }: Oligopoly,
  { firms, price, totalOutput }: Equilibrium,
  members: readonly string[],
): number | null {
  const hasStake = market.stakes?.some(
    (stake) => stake.weight > 0 && (members.includes(stake.firm) || members.includes(stake.in)),
  );
  if (!commonDemand || hasStake) return null;
  const own = firms.filter(({ firm }) => members.includes(firm));
  const [a, b] = own.map(({ share }) => share ?? 0);
  const elasticity = -price / (commonDemand.slope(totalOutput) * totalOutput);
  const arePlain = own.every(({ share, lerner }) => !share || Math.abs(lerner! - share / elasticity) <= SMALLEST_JUMP);
  const costs = elasticity * (a + b) - a * a - b * b;
  return arePlain && costs > 0 ? (2 * a * b) / costs : null;
}

function meanMarginalCost({ rows }: Equilibrium, members: readonly string[]): number {
  const own = rows.filter(({ firm }) => members.includes(firm));
  return (
    sum(own.map(({ quantity, marginalCost }) => quantity * (marginalCost ?? 0))) /
    sum(own.map(({ quantity }) => quantity))
  );
}
