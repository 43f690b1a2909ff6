/** Logit as a form of demand: its keys, what is proven of it, and how it is fitted. */

import type { Point } from "../../../../mvi/general/field.js";
import { dot, sum } from "../../../../numeric/vectors.js";
import { figure } from "../../../../words/numbers.js";
import { checkOutside, OUTSIDE, outsideValue, UTILITY, utilitiesOf, whyNoChoiceSurplus } from "../discrete-choice.js";
import { haveFallingShares } from "../falling-shares.js";
import type { BertrandForm, Fitting } from "../form.js";
import { encloseMixedLogit } from "../mixed-logit/enclosures.js";
import { highestChoicePrices } from "../mixed-logit/price-bounds.js";
import { LogitDemand } from "./demand.js";

export const ALPHA = { alpha: "Utility lost per unit of price." };
export const SIZE = { size: "The number of buyers; in CES and PCAIDS, their spending." };

/** In logit and nested logit, a rise of all prices has the elasticity `α × mean price × outside share`. */
export const BY_BUYERS: Pick<Fitting, "scaleOf" | "outsideShareAt"> = {
  scaleOf: ({ prices, quantities }) => dot(prices, quantities) / sum(quantities),
  outsideShareAt: (markupScale, elasticity, seen) => (elasticity * markupScale) / BY_BUYERS.scaleOf(seen),
};

/** The logarithm of each share over the outside good's; with none, of the share itself. */
export function logOdds(
  amounts: Point,
  outsideShare: number,
): { odds: number[]; keys: { size: number; outside?: false } } {
  const size = sum(amounts) / (1 - outsideShare);
  const odds = amounts.map((amount) => Math.log(amount / size / (outsideShare || 1)));
  return { odds, keys: { size, ...(outsideShare === 0 && { outside: false }) } };
}

export const logit: BertrandForm<"logit"> = {
  type: "logit",
  keys: { ...ALPHA, ...SIZE },
  switches: OUTSIDE,
  columns: [UTILITY],
  validate: (problems, market) => checkOutside(problems, market, market.demand.size),
  describe: ({ demand: { alpha, size } }) =>
    `logit, with a price coefficient of ${figure(alpha)} and ${figure(size)} buyers`,
  systemOf: (market) => new LogitDemand(market.demand, utilitiesOf(market), outsideValue(market)),
  theoryOf(market) {
    const { alpha, size } = market.demand;
    const rule = { leastMarkup: () => 1 / alpha, bearableLoss: size / alpha };
    const types = [{ count: size, alpha, utilities: utilitiesOf(market), outside: outsideValue(market) }];
    return {
      whyNoSurplus: whyNoChoiceSurplus(market),
      highestPrices: (sellers) => highestChoicePrices(sellers, types),
      hasRisingMarkups: true,
      hasOneAtMost: (sellers, owners) =>
        haveFallingShares(sellers, owners, { ...rule, highest: highestChoicePrices(sellers, types) }),
      enclose: (sellers) => encloseMixedLogit(sellers, types),
    };
  },
  fitting: {
    ...BY_BUYERS,
    demandAt({ markupScale, outsideShare }, { prices, quantities }) {
      const { odds, keys } = logOdds(quantities, outsideShare);
      return {
        demand: { type: "logit", alpha: 1 / markupScale, ...keys },
        columns: odds.map((value, row) => ({ utility: value + prices[row] / markupScale })),
      };
    },
  },
};
