/** Nested logit as a form of demand: its keys, what is proven of it, and how it is fitted. */

import { foldPunctuation } from "../../../../model/names/folding.js";
import { groupedBy, totalOver } from "../../../../model/rows.js";
import { zeros } from "../../../../numeric/vectors.js";
import { figure } from "../../../../words/numbers.js";
import { NEST } from "../../data/columns.js";
import type { Sellers } from "../../data/sellers.js";
import { isPlain, soleProducts } from "../../data/sellers.js";
import { checkOutside, OUTSIDE, outsideValue, UTILITY, utilitiesOf, whyNoChoiceSurplus } from "../discrete-choice.js";
import { haveFallingShares } from "../falling-shares.js";
import type { BertrandForm } from "../form.js";
import { ALPHA, BY_BUYERS, logOdds, SIZE } from "../logit/form.js";
import { highestChoicePrices } from "../mixed-logit/price-bounds.js";
import type { Nest } from "./demand.js";
import { NestedDemand } from "./demand.js";

function nestsOf(rows: readonly { readonly nest?: string }[]): Nest[] {
  const groups = groupedBy([...rows.keys()], (row) =>
    rows[row].nest === undefined ? `\0${row}` : foldPunctuation(rows[row].nest),
  );
  return [...groups.values()].map((members) => ({ rows: members, others: -Infinity }));
}

/**
 * Whether every firm's best reply is a contraction: if rivals' prices rise by at most t, its own rise by less. Then two
 * equilibria cannot differ. It holds of a firm with one product, whose reply is merely clamped, and of one with several
 * that have constant costs and no limit that could bind. The argument does not allow for stakes.
 */
function haveContractingReplies(sellers: Sellers, leastMarkup: number): boolean {
  const { linearCost, lower, upper, holdings } = sellers;
  const isFree = (row: number): boolean =>
    isPlain(sellers, row) && upper[row] === Infinity && lower[row] <= linearCost[row] + leastMarkup;
  return holdings.length === 0 && soleProducts(sellers).every((isSole, row) => isSole || isFree(row));
}

export const nestedLogit: BertrandForm<"nested-logit"> = {
  type: "nested-logit",
  keys: { ...ALPHA, nesting: "How alike a nest's products are: from 0, which is plain logit, to below 1.", ...SIZE },
  ranges: { nesting: "nonnegative" },
  switches: OUTSIDE,
  columns: [UTILITY, NEST],
  validate(problems, market) {
    const { nesting, size } = market.demand;
    if (nesting >= 1)
      problems.add({
        column: "demand.nesting",
        cause: `At ${nesting}, a nest's products could not be told apart.`,
        remedy: "Give a number from 0 to below 1.",
      });
    if (market.firms.every(({ nest }) => nest === undefined))
      problems.add({
        column: "nest",
        cause: "No product has a nest.",
        remedy: "Add that column, or use logit demand.",
      });
    checkOutside(problems, market, size);
  },
  describe: ({ demand: { alpha, nesting, size } }) =>
    `nested logit, with a price coefficient of ${figure(alpha)}, a nesting of ${figure(nesting)} and ${figure(size)} buyers`,
  systemOf: (market) =>
    new NestedDemand(market.demand, utilitiesOf(market), nestsOf(market.firms), outsideValue(market)),
  theoryOf(market) {
    const { alpha, nesting, size } = market.demand;
    const asLogit = { leastMarkup: () => 1 / alpha, bearableLoss: size / alpha };
    const types = [{ count: size, alpha, utilities: utilitiesOf(market), outside: outsideValue(market) }];
    return {
      whyNoSurplus: whyNoChoiceSurplus(market),
      highestPrices: (sellers) => highestChoicePrices(sellers, types),
      hasRisingMarkups: true,
      hasOneAtMost: (sellers, owners) =>
        nesting === 0
          ? haveFallingShares(sellers, owners, { ...asLogit, highest: highestChoicePrices(sellers, types) })
          : haveContractingReplies(sellers, (1 - nesting) / alpha),
    };
  },
  fitting: {
    ...BY_BUYERS,
    hasNests: true,
    /** Berry (1994): `ln(s / s₀) = utility − α p + nesting × ln(share within the nest)`. */
    demandAt({ markupScale, outsideShare, nesting }, { prices, quantities, rows }) {
      const { odds, keys } = logOdds(quantities, outsideShare);
      const totals = zeros(rows.length);
      for (const nest of nestsOf(rows)) {
        const total = totalOver(nest, quantities);
        for (const row of nest.rows) totals[row] = total;
      }
      const columns = rows.map(({ nest }, row) => ({
        utility: odds[row] + prices[row] / markupScale - nesting * Math.log(quantities[row] / totals[row]),
        ...(nest !== undefined && { nest }),
      }));
      return { demand: { type: "nested-logit", alpha: 1 / markupScale, nesting, ...keys }, columns };
    },
  },
};
