/** What is observed of price competition, whichever demand is fitted to it. */

import type { Column } from "../../../model/declarations/columns.js";
import { CAPACITY, FIRM, MARGIN, QUANTITY_SOLD, SHARE_SOLD } from "../../../model/declarations/common-columns.js";
import { Problems } from "../../../model/errors/problems.js";
import type { MarketBase } from "../../../model/market.js";
import type { Warning } from "../../../model/solution.js";
import { checkStakes } from "../../../model/validation/stakes.js";
import { checkKeys, checkList, checkNumber } from "../../../model/validation/values.js";
import { warningOf } from "../../../model/warnings.js";
import { formatNumber } from "../../../words/numbers.js";
import type { ObservedRow } from "../../shared/analyses/observed-sales.js";
import { checkSales, checkWithinCapacity, ROUNDED_SHARES, salesOf } from "../../shared/analyses/observed-sales.js";
import { NEST, PRODUCT } from "../data/columns.js";

export interface ObservedPricing extends Pick<MarketBase, "stakes"> {
  readonly game: "bertrand";
  readonly firms: readonly (ObservedRow & {
    readonly product?: string;
    readonly price: number;
    readonly nest?: string;
    readonly capacity?: number;
  })[];
  /** Default linear. */
  readonly demand?: { readonly type?: "linear" | "logit" | "nested-logit" | "ces" | "pcaids" };
  /** Linear demand only. `diversions[from][to]`: of the sales that one row loses by a price rise, the share that goes to another. */
  readonly diversions?: readonly (readonly number[])[];
  /** The share of buyers who buy nothing; in CES, of spending. */
  readonly outsideShare?: number;
  /** Of the whole market's demand, in place of that. Its sign is ignored. */
  readonly elasticity?: number;
  readonly nesting?: number;
}

export const OUTSIDE_ASSUMPTIONS = { outsideShare: "optional", elasticity: "optional" } as const;

/** Only a model file says that it is of version 2. A table alone has a nest only if it is fitted with nests. */
export function observedColumns(hasNests: boolean): Column[] {
  const price: Column = { name: "price", holds: "any", required: true };
  return [
    FIRM,
    PRODUCT,
    price,
    QUANTITY_SOLD,
    SHARE_SOLD,
    MARGIN,
    { ...NEST, since: hasNests ? 1 : 2 },
    { ...CAPACITY, since: 2 },
  ];
}

/** Shares that add up to less than 1 imply an outside share, which any assumption that fixes one overrides. */
export function unusedRemainder({ firms, outsideShare, elasticity, diversions }: ObservedPricing): Warning[] {
  const { unlisted } = salesOf(firms);
  const differs = outsideShare !== undefined && Math.abs(outsideShare - unlisted) > ROUNDED_SHARES;
  if (unlisted === 0 || !(differs || elasticity || diversions)) return [];
  const source = differs ? "the outside share" : elasticity ? "the elasticity" : "the table of diversions";
  const message = `The shares leave ${formatNumber(unlisted, "percent")} over. That is not used, since ${source} given says how many buy nothing.`;
  return [warningOf("unused-assumption", message)];
}

export function checkObservations(observed: ObservedPricing, assumptions: readonly string[], mostRows: number): void {
  const problems = new Problems();
  checkKeys(problems, observed, ["game", "firms", "demand", "stakes", ...assumptions]);
  const firms = checkList(problems, observed.firms, "products", mostRows, { column: "firms" }) ? observed.firms : [];
  const known = observedColumns(true).map(({ name }) => name);
  firms.forEach((each, row) => {
    if (!checkKeys(problems, each, known, { row })) return;
    checkNumber(problems, each.price, "positive", { row, column: "price" });
    const { quantity = each.share ?? 0, capacity = Infinity } = each;
    checkWithinCapacity(problems, row, quantity, capacity);
  });
  checkSales(problems, firms, "positive");
  if (firms.length > 0 && firms.every((each) => each?.margin === undefined)) {
    problems.add({
      column: "margin",
      cause: "No margin is given, so nothing says how much buyers mind the price.",
      remedy: "Give at least one product's margin.",
    });
  }
  const { outsideShare, elasticity, nesting } = observed;
  for (const [column, value] of Object.entries({ outsideShare, nesting })) {
    if (value !== undefined && !(typeof value === "number" && value >= 0 && value < 1))
      problems.add({ column, cause: `It is ${value}.`, remedy: "Give a fraction from 0 to below 1." });
  }
  if (elasticity !== undefined)
    checkNumber(problems, elasticity < 0 ? -elasticity : elasticity, "positive", { column: "elasticity" });
  if (outsideShare !== undefined && elasticity !== undefined) {
    problems.add({
      column: "elasticity",
      cause: "The outside share and the market's elasticity each fix the other.",
      remedy: "Give one of them.",
    });
  }
  problems.throwIfAny();
  checkStakes(problems, observed);
  problems.throwIfAny();
}
