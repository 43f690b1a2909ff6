import { figure } from "../../../words/numbers.js";
import { logOdds, SIZE } from "../logit/form.js";
import type { BertrandForm } from "../system/form.js";
import {
  checkOutside,
  haveGentleReplies,
  OUTSIDE,
  outsideValue,
  UTILITY,
  utilitiesOf,
  whyNoChoiceSurplus,
} from "../system/shares.js";
import { CesDemand } from "./demand.js";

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
    // Here prices are compared by their logarithms.
    const rule = {
      leastMarkup: (cost: number) => cost / (market.demand.sigma - 1),
      allowsCaps: true,
      allowsCapacities: false,
    };
    return {
      whyNoSurplus: whyNoChoiceSurplus(market),
      hasOneAtMost: ({ sellers, owners }) => haveGentleReplies(sellers, owners, rule),
    };
  },
  fitting: {
    scaleOf: () => 1,
    /** A rise of all prices has the elasticity `1 + (σ − 1) × outside share`. */
    outsideShareAt: (looseness, elasticity) => (elasticity - 1) * looseness,
    demandAt({ looseness, outsideShare }, { prices, quantities }) {
      const { odds, keys } = logOdds(
        prices.map((price, row) => price * quantities[row]),
        outsideShare,
      );
      return {
        demand: { type: "ces", sigma: 1 + 1 / looseness, ...keys },
        columns: odds.map((value, row) => ({ utility: value + Math.log(prices[row]) / looseness })),
      };
    },
  },
};
