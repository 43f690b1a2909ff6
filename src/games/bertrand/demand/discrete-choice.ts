/** Choice in proportion to exp(value), which logit, nested logit, CES and mixed logit share. */

import type { Column } from "../../../model/declarations/columns.js";
import { Problems } from "../../../model/errors/problems.js";
import { totalOver } from "../../../model/rows.js";
import { wrongType } from "../../../model/validation/values.js";
import { noteWork, WORK_OF_A_ROW } from "../../../numeric/budget.js";
import { sum } from "../../../numeric/vectors.js";
import type { DemandSystemRow, ProductMarket } from "../data/market.js";

export interface Choice {
  readonly shares: Float64Array;
  /** The logarithm of the sum of all the weights. */
  readonly logTotal: number;
  /** The logarithm of the weight of all but some of the options. */
  logWithout(options: readonly number[]): number;
}

/**
 * `outside` is the value of an option that is not listed, or −∞. The largest value is taken out first, so that nothing overflows.
 * The shares are written to a list of zeros, if one is given.
 */
export function choiceAmong(
  values: Float64Array,
  outside: number,
  shares: Float64Array = new Float64Array(values.length),
): Choice {
  noteWork(WORK_OF_A_ROW * values.length);
  let top = outside;
  for (const value of values) if (value > top) top = value;
  if (top === -Infinity) return { shares, logTotal: top, logWithout: () => top };
  let total = Math.exp(outside - top);
  for (let k = 0; k < values.length; k++) {
    shares[k] = Math.exp(values[k] - top);
    total += shares[k];
  }
  for (let k = 0; k < values.length; k++) shares[k] /= total;
  const logTotal = top + Math.log(total);
  const logWithout = (options: readonly number[]): number => {
    const taken = totalOver({ rows: options }, shares);
    if (taken < 0.5) return logTotal + Math.log1p(-taken);
    // What is left would be lost in the subtraction.
    const rest = values.slice();
    for (const option of options) rest[option] = -Infinity;
    return choiceAmong(rest, outside).logTotal;
  };
  return { shares, logTotal, logWithout };
}

export const UTILITY: Column = {
  name: "utility",
  ofDemand: true,
  meaning: "The product's appeal, with price left out.",
  holds: "any",
  required: true,
  synonyms: ["quality", "mean utility"],
};
export const OUTSIDE = { outside: "Whether buyers may buy nothing. Default true." };

export interface ChoiceMarket extends ProductMarket {
  readonly firms: readonly DemandSystemRow[];
  readonly demand: { readonly outside?: boolean };
}

/** A product with a capacity of 0 is not on offer. */
export function utilitiesOf({ firms }: ChoiceMarket): Float64Array {
  return new Float64Array(firms.map(({ utility = 0, capacity }) => (capacity === 0 ? -Infinity : utility)));
}

export function outsideValue({ demand }: ChoiceMarket): number {
  return demand.outside === false ? -Infinity : 0;
}

export function whyNoChoiceSurplus({ demand }: ChoiceMarket): string | null {
  return demand.outside === false ? "with no outside good only their changes are defined" : null;
}

/** With no outside good, buyers must go somewhere at any price. `buyers` is how many, if capacities can be set against that. */
export function checkOutside(problems: Problems, market: ChoiceMarket, buyers = 0): void {
  const { firms } = market;
  const { outside = true } = market.demand;
  const column = "demand.outside";
  if (typeof outside !== "boolean") wrongType(problems, outside, "true or false", { column });
  if (outside) return;
  const remedy = "Let buyers buy nothing: give an outside good, or an outside share.";
  if (new Set(firms.filter(({ capacity }) => capacity !== 0).map(({ firm }) => firm)).size < 2) {
    problems.add({
      column,
      cause: "Buyers have no outside good and only one seller, so prices would rise without limit.",
      remedy,
    });
  } else if (stakesMakeAMonopoly(market)) {
    problems.add({
      column,
      cause:
        "Buyers have no outside good, and by their stakes the sellers act as one, so prices would rise without limit.",
      remedy,
    });
  } else if (sum(firms.map(({ capacity = Infinity }) => capacity)) <= buyers) {
    problems.add({
      column,
      cause: "Buyers have no outside good, and there is not the capacity to serve them all.",
      remedy,
    });
  }
}

/** Whether every seller counts all of every other's profit, and no cap holds a price down. */
function stakesMakeAMonopoly({ firms, stakes }: ChoiceMarket): boolean {
  if (!Array.isArray(stakes)) return false;
  const onSale = firms.filter(({ capacity }) => capacity !== 0);
  const sellers = new Set(onSale.map(({ firm }) => firm));
  const whole = stakes.filter((stake) => stake?.weight === 1 && sellers.has(stake.firm) && sellers.has(stake.in));
  const isUncapped = onSale.every(({ max_price = Infinity }) => max_price === Infinity);
  return isUncapped && whole.length === sellers.size * (sellers.size - 1);
}
