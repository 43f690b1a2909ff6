/** What is observed of price competition, whichever demand is fitted to it. */

import type { Column } from "../../../model/declarations/columns.js";
import {
  CAPACITY,
  FIRM,
  MARGIN,
  OBSERVED_COST,
  OBSERVED_PRICE,
  OWN_ELASTICITY,
  QUANTITY_SOLD,
  REVENUE,
  REVENUE_SHARE,
  SHARE_SOLD,
} from "../../../model/declarations/common-columns.js";
import { Problems } from "../../../model/errors/problems.js";
import type { MarketBase } from "../../../model/market.js";
import { checkStakes } from "../../../model/validation/stakes.js";
import { checkKeys, checkList, checkNumber } from "../../../model/validation/values.js";
import type { Sale } from "../../roles/calibrator.js";
import { checkMargins, marginColumnsOf } from "../../shared/analyses/observed-margins.js";
import type { Rest } from "../../shared/analyses/observed-rest.js";
import type { ObservedRow } from "../../shared/analyses/observed-sales.js";
import { checkSales, isMoney, salesColumnsOf } from "../../shared/analyses/observed-sales.js";
import { NEST, PRODUCT } from "../data/columns.js";
import type { ProductRow } from "../data/market.js";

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
  /** What shares that fall short leave out. */
  readonly rest?: Rest;
}

export const OUTSIDE_ASSUMPTIONS = { outsideShare: "optional", elasticity: "optional" } as const;

/** `isBySpending` says that demand is in shares of spending, so that it can do without prices. */
export function observedColumns(isBySpending = false): Column[] {
  const needed = isBySpending ? { requiredUnless: [REVENUE.name, REVENUE_SHARE.name] } : { required: true };
  return [
    FIRM,
    PRODUCT,
    { ...OBSERVED_PRICE, ...needed },
    QUANTITY_SOLD,
    SHARE_SOLD,
    REVENUE,
    REVENUE_SHARE,
    MARGIN,
    OBSERVED_COST,
    OWN_ELASTICITY,
    NEST,
    { ...CAPACITY, since: 2 },
  ];
}

/** Small firms have no margin, and keep their price whatever happens. */
export function heldAt({ price }: Sale): Pick<ProductRow, "marginal_cost" | "min_price" | "max_price"> {
  return { marginal_cost: price, min_price: price, max_price: price };
}

/** Whether the table has no prices, and nothing that is in their units or in those of a quantity. */
function isInMoneyAlone(firms: ObservedPricing["firms"]): boolean {
  return (
    salesColumnsOf(firms).every(isMoney) &&
    firms.every((row) => (row?.price ?? row?.marginal_cost ?? row?.capacity) === undefined)
  );
}

export function checkObservations(
  observed: ObservedPricing,
  { assumptions, mostRows, isBySpending }: { assumptions: object; mostRows: number; isBySpending?: boolean },
): void {
  const problems = new Problems();
  checkKeys(problems, observed, ["game", "firms", "demand", "stakes", ...Object.keys(assumptions)]);
  const firms = checkList(problems, observed.firms, "products", mostRows, { column: "firms" }) ? observed.firms : [];
  const known = observedColumns().map(({ name }) => name);
  const needsPrices = !(isBySpending && isInMoneyAlone(firms));
  firms.forEach((each, row) => {
    if (checkKeys(problems, each, known, { row }) && needsPrices)
      checkNumber(problems, each.price, "positive", { row, column: "price" });
  });
  checkSales(problems, firms, "positive");
  checkMargins(problems, firms, { priceOf: (row) => firms[row].price });
  if (firms.length > 0 && !marginColumnsOf(firms).some(Boolean)) {
    problems.add({
      column: "margin",
      cause: "No margin is given, so nothing says how much buyers mind the price.",
      remedy: "Give at least one product's margin, marginal_cost or own elasticity.",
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
