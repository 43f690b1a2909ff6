/** CES as a form of demand: its keys, what is proven of it, and how it is fitted. */

import { figure } from "../../../../words/numbers.js";
import type { DemandSystemMarket } from "../../data/market.js";
import type { Sellers } from "../../data/sellers.js";
import { idleOffer } from "../../data/sellers.js";
import {
  checkOutside,
  choiceAmong,
  OUTSIDE,
  outsideValue,
  UTILITY,
  utilitiesOf,
  whyNoChoiceSurplus,
} from "../discrete-choice.js";
import { haveFallingShares } from "../falling-shares.js";
import type { BertrandForm } from "../form.js";
import { logOdds, SIZE } from "../logit/form.js";
import { CesDemand } from "./demand.js";

/**
 * A price is at its floor, or just fits its capacity, or is at most `σ / (σ − 1) / (1 − share)` times its marginal cost. A
 * firm that marks up at all has no larger a share than all products have at cost. Stakes allow no such bound.
 */
function highestPrices(market: DemandSystemMarket<"ces">, sellers: Sellers): number[] {
  const { sigma, size } = market.demand;
  const { linearCost, quadraticCost, lower, capacity, holdings } = sellers;
  const atCost = utilitiesOf(market).map((utility, row) => utility + (1 - sigma) * Math.log(idleOffer(sellers, row)));
  const outside = outsideValue(market);
  const factor = (sigma / (sigma - 1)) * Math.exp(choiceAmong(atCost, outside).logTotal - outside);
  if (holdings.length > 0 || factor === Infinity) return market.firms.map(() => Infinity);
  return market.firms.map((_, row) => {
    const markedUp = factor * linearCost[row] + Math.sqrt(2 * factor * quadraticCost[row] * size);
    return Math.max(lower[row], size / capacity[row], markedUp);
  });
}

export const ces: BertrandForm<"ces"> = {
  type: "ces",
  keys: { sigma: "The elasticity of substitution, above 1.", ...SIZE },
  switches: OUTSIDE,
  columns: [UTILITY],
  validate(problems, market) {
    const { sigma } = market.demand;
    if (sigma <= 1)
      problems.add({
        column: "demand.sigma",
        cause: `At ${sigma}, a firm would gain by raising its price without limit.`,
        remedy: "Give a number above 1.",
      });
    checkOutside(problems, market);
  },
  describe: ({ demand: { sigma, size } }) =>
    `CES, with an elasticity of substitution of ${figure(sigma)} and spending of ${figure(size)}`,
  systemOf: (market) => new CesDemand(market.demand, utilitiesOf(market), outsideValue(market)),
  theoryOf(market) {
    const { sigma, size } = market.demand;
    const rule = { leastMarkup: (cost: number) => cost / (sigma - 1), bearableLoss: size / (sigma - 1) };
    return {
      whyNoSurplus: whyNoChoiceSurplus(market),
      highestPrices: (sellers) => highestPrices(market, sellers),
      hasRisingMarkups: true,
      hasOneAtMost: (sellers, owners) =>
        haveFallingShares(sellers, owners, { ...rule, highest: highestPrices(market, sellers) }),
    };
  },
  fitting: {
    isBySpending: true,
    scaleOf: () => 1,
    /** A rise of all prices has the elasticity `1 + (σ − 1) × outside share`. */
    outsideShareAt: (markupScale, elasticity) => (elasticity - 1) * markupScale,
    demandAt({ markupScale, outsideShare }, { prices, quantities }) {
      const { odds, keys } = logOdds(
        prices.map((price, row) => price * quantities[row]),
        outsideShare,
      );
      return {
        demand: { type: "ces", sigma: 1 + 1 / markupScale, ...keys },
        columns: odds.map((value, row) => ({ utility: value + Math.log(prices[row]) / markupScale })),
      };
    },
  },
};
