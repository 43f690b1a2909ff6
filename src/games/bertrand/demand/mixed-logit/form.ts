/** Mixed logit as a form of demand: its table of buyers, and what is proven of it. */

import type { TableKey } from "../../../../model/declarations/format.js";
import { Problems } from "../../../../model/errors/problems.js";
import { LIMITS } from "../../../../model/size-limits.js";
import { checkKeys, checkList, checkNumber, isInRange } from "../../../../model/validation/values.js";
import { figure } from "../../../../words/numbers.js";
import { counted } from "../../../../words/phrases.js";
import type { Consumer, DemandSystemMarket } from "../../data/market.js";
import type { BertrandForm } from "../form.js";
import { SIZE } from "../logit/form.js";
import { buyerTypes } from "./buyers.js";
import { MixedDemand } from "./demand.js";
import { encloseMixedLogit } from "./enclosures.js";
import { highestChoicePrices } from "./price-bounds.js";

const CONSUMERS: TableKey = {
  key: "consumers",
  meaning:
    "Mixed logit: a table with a row for each type of buyer: weight, alpha, and a column of utilities for each product.",
  title: "Consumers",
  fileName: "consumers.csv",
  shape: "wide",
  columns: [
    { name: "weight", holds: "nonnegative", required: true, synonyms: ["weights"] },
    { name: "alpha", holds: "positive", required: true },
  ],
  into: "utilities",
};

/** A product with a capacity of 0 is not on offer. */
function consumersOf({ demand, firms }: DemandSystemMarket<"mixed-logit">): Consumer[] {
  return demand.consumers.map((each) => ({
    ...each,
    utilities: each.utilities.map((utility, row) => (firms[row].capacity === 0 ? -Infinity : utility)),
  }));
}

function validate(problems: Problems, { demand: { consumers }, firms }: DemandSystemMarket<"mixed-logit">): void {
  if (!checkList(problems, consumers, "types of buyer", LIMITS.rows, { column: "demand.consumers" })) return;
  consumers.forEach((each, k) => {
    const at = (key: string): { column: string } => ({ column: `demand.consumers[${k}]${key}` });
    if (!checkKeys(problems, each, ["weight", "alpha", "utilities"], at(""))) return;
    checkNumber(problems, each.weight, "nonnegative", at(".weight"));
    checkNumber(problems, each.alpha, "positive", at(".alpha"));
    const { utilities } = each;
    if (
      Array.isArray(utilities) &&
      utilities.length === firms.length &&
      utilities.every((utility) => isInRange(utility, "any"))
    )
      return;
    problems.add({
      ...at(".utilities"),
      cause: `It is not a list of ${firms.length} numbers.`,
      remedy: "Give one for each product, in the order of the rows.",
    });
  });
  if (consumers.every((each) => each?.weight === 0))
    problems.add({ column: "demand.consumers", cause: "Every weight is 0.", remedy: "Give some type a weight." });
}

export const mixedLogit: BertrandForm<"mixed-logit"> = {
  type: "mixed-logit",
  keys: SIZE,
  columns: [],
  tables: [CONSUMERS],
  validate,
  describe: ({ demand: { consumers, size } }) =>
    `mixed logit, with ${counted(consumers.length, "type")} of buyer and a size of ${figure(size)}`,
  systemOf: (market) => new MixedDemand(buyerTypes(consumersOf(market), market.demand.size)),
  theoryOf(market) {
    const types = buyerTypes(consumersOf(market), market.demand.size);
    return {
      whyNoSurplus: null,
      highestPrices: (sellers) => highestChoicePrices(sellers, types),
      hasOneAtMost: () => false,
      enclose: (sellers) => encloseMixedLogit(sellers, types),
      whyNone:
        "Buyers differ in how much they mind the price, so a firm's best reply can jump between serving many and serving few.",
    };
  },
  canJump: true,
};
