/** PCAIDS as a form of demand: its keys, and how it is fitted. */

import { dot, sum } from "../../../../numeric/vectors.js";
import { figure } from "../../../../words/numbers.js";
import type { BertrandForm } from "../form.js";
import { SIZE } from "../logit/form.js";
import { PcaidsDemand } from "./demand.js";

export const pcaids: BertrandForm<"pcaids"> = {
  type: "pcaids",
  keys: {
    substitution: "How fast shares of spending move: a small product's own elasticity is 1 more than this.",
    elasticity: "Of the whole market's demand, as a positive number.",
    ...SIZE,
  },
  columns: [
    {
      name: "base_price",
      ofDemand: true,
      meaning: "The price at which the share of spending is given.",
      holds: "positive",
      required: true,
    },
    {
      name: "base_share",
      ofDemand: true,
      meaning: "The share of spending at the base prices. The shares are scaled to add up to 1.",
      holds: "positive",
      required: true,
    },
  ],
  validate(problems, { demand: { substitution, elasticity }, firms }) {
    const column = "demand.elasticity";
    if (elasticity > 1 + substitution) {
      const cause =
        "The market's demand would be more elastic than any one product's, so that the products are complements.";
      problems.add({ column, cause, remedy: `Give at most ${figure(1 + substitution)}.` });
    }
    if (
      elasticity <= 1 &&
      new Set(firms.map(({ firm }) => firm)).size < 2 &&
      firms.some(({ max_price = Infinity }) => max_price === Infinity)
    ) {
      problems.add({
        column,
        cause: `One firm sells everything, and at an elasticity of ${elasticity} it would raise prices without limit.`,
        remedy: "Give an elasticity above 1.",
      });
    }
  },
  describe: ({ demand: { substitution, elasticity, size } }) =>
    `PCAIDS, with a substitution of ${figure(substitution)}, a market elasticity of ${figure(elasticity)} and spending of ${figure(size)} at the base prices`,
  systemOf({ demand, firms }) {
    const shares = Float64Array.from(firms, ({ base_share }) => base_share!);
    const total = sum(shares);
    return new PcaidsDemand(
      demand,
      Float64Array.from(firms, ({ base_price }) => base_price!),
      shares.map((share) => share / total),
    );
  },
  theoryOf: ({ demand }) => ({
    whyNoSurplus: demand.elasticity > 1 ? null : "with a market elasticity of 1 or less they are infinite",
    hasRisingMarkups: demand.elasticity <= 1,
    hasOneAtMost: () => false,
  }),
  fitting: {
    isBySpending: true,
    scaleOf: () => 1,
    demandAt({ markupScale, elasticity }, { prices, quantities }) {
      const size = dot(prices, quantities);
      return {
        demand: { type: "pcaids", substitution: 1 / markupScale, elasticity, size },
        columns: prices.map((price, row) => ({ base_price: price, base_share: (price * quantities[row]) / size })),
      };
    },
  },
};
