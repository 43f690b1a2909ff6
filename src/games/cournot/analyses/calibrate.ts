/** Fits Cournot demand and marginal costs to an observed price and outputs. */

import {
  CAPACITY,
  FIRM,
  MARGIN,
  OBSERVED_COST,
  QUANTITY_SOLD,
  REVENUE,
  REVENUE_SHARE,
  SHARE_SOLD,
} from "../../../model/declarations/common-columns.js";
import { InputError } from "../../../model/errors/input-error.js";
import { Problems } from "../../../model/errors/problems.js";
import type { MarketBase } from "../../../model/market.js";
import { ownersOf } from "../../../model/rows.js";
import { LIMITS } from "../../../model/size-limits.js";
import { holdingsOf, stakedRows } from "../../../model/stakes.js";
import { checkStakes } from "../../../model/validation/stakes.js";
import { checkKeys, checkList, checkNumber } from "../../../model/validation/values.js";
import { warningOf } from "../../../model/warnings.js";
import type { Point } from "../../../mvi/general/field.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import type { Calibrator, Evidence, Fit } from "../../roles/calibrator.js";
import { checkMargins } from "../../shared/analyses/observed-margins.js";
import type { Rest } from "../../shared/analyses/observed-rest.js";
import type { ObservedRow } from "../../shared/analyses/observed-sales.js";
import { checkSales, salesColumnsOf } from "../../shared/analyses/observed-sales.js";
import type { AnyCournotMarket } from "../data/market.js";

export interface CournotObservations {
  readonly game: "cournot";
  readonly firms: readonly { readonly firm: string; readonly quantity: number; readonly capacity?: number }[];
  readonly price: number;
  /** Of market demand, at that price. Its sign is ignored. */
  readonly elasticity: number;
}

/** The same, from shares, or with a margin in place of the elasticity. */
export interface CournotEvidence extends Pick<MarketBase, "stakes"> {
  readonly game: "cournot";
  readonly firms: readonly (ObservedRow & { readonly capacity?: number })[];
  readonly price: number;
  readonly elasticity?: number;
  /** What shares that fall short leave out. */
  readonly rest?: Rest;
  /** Default linear. */
  readonly demand?: { readonly type?: "linear" | "isoelastic" };
}

export const cournotCalibrator: Calibrator<AnyCournotMarket> = {
  columns: [FIRM, QUANTITY_SOLD, SHARE_SOLD, REVENUE, REVENUE_SHARE, CAPACITY, MARGIN, OBSERVED_COST],
  assumptions: { price: "required", elasticity: "optional", rest: "optional" },
  check: validate,
  fit: fitCournot,
};

/** Demand through the observed point. A firm's margin is its share, with its stakes' part of others', over the elasticity. */
function fitCournot(observed: Evidence): Fit<AnyCournotMarket> {
  const { firms, stakes, smallFirms } = observed;
  const [{ price }] = firms;
  const quantities = firms.map(({ quantity }) => quantity);
  const total = sum(quantities);
  const problems = new Problems();
  if (!(total > 0)) problems.add({ column: "quantity", cause: "Nothing is sold.", remedy: "Give each firm's output." });
  problems.throwIfAny();
  // Each firm's output, with its stakes' part of its rivals'. It has one row, so the two are numbered alike.
  const owners = ownersOf(firms);
  const holdings = holdingsOf(observed, owners);
  const counted = owners.map((owner, k) =>
    stakedRows(holdings, owners, owner).reduce((own, [row, weight]) => own + weight * quantities[row], quantities[k]),
  );
  // No one of the small firms has a share that counts.
  const shares = counted.map((quantity, row) => (firms[row].firm === smallFirms ? 0 : quantity / total));
  const isFull = (row: number): boolean => quantities[row] === firms[row].capacity;
  const elasticity = Math.abs(
    observed.elasticity ?? elasticityFrom(firms, shares, (row) => quantities[row] > 0 && !isFull(row)),
  );
  const { type } = (observed.demand ?? {}) as NonNullable<CournotEvidence["demand"]>;
  const demand = { ...(type && { type }), price, quantity: total, elasticity };
  const slope = price / elasticity / total;

  shares.forEach((share, row) => {
    if (!(share > elasticity * (1 + COMPOUNDED))) return;
    problems.add({
      row,
      column: "quantity",
      cause: `A Cournot firm's margin is its share over the elasticity. A share of ${figure(share)} at an elasticity of ${figure(elasticity)} would need a negative marginal cost.`,
      remedy:
        observed.elasticity === undefined
          ? "Check the margins, from which that elasticity follows."
          : "Give an elasticity of at least the largest share, or widen the market.",
    });
  });
  problems.throwIfAny();

  // A firm at capacity may have any wider margin than its share calls for, and an idle one any narrower, so one that is given can be met.
  const markupOf = (row: number): number => {
    const { margin } = firms[row];
    const markup = slope * counted[row];
    if (margin === undefined || margin > 1) return markup;
    if (isFull(row)) return Math.max(markup, price * margin);
    return quantities[row] === 0 ? Math.min(markup, price * margin) : markup;
  };
  // With one price for all, small firms cannot keep theirs. They keep what they choose, which is their output.
  const rows = firms.map(({ firm, quantity, capacity = Infinity }, row) =>
    firm === smallFirms
      ? { firm, marginal_cost: price, min_output: quantity, capacity: quantity }
      : { firm, marginal_cost: Math.max(0, price - markupOf(row)), ...(capacity < Infinity && { capacity }) },
  );
  const bounded = firms
    .filter(({ margin }, row) => (isFull(row) || quantities[row] === 0) && margin === undefined)
    .map(({ firm }) => firm);
  const message = `The data only bound the marginal cost of ${listed(bounded)}: it may be lower for a firm at capacity, and higher for an idle one.`;
  return {
    market: { game: "cournot", firms: rows, demand, ...(stakes && { stakes }) },
    point: quantities,
    warnings: bounded.length > 0 ? [warningOf("cost-bounded", message)] : [],
  };
}

/** By least squares in the margins. Only those of firms that are free to move count: one at capacity holds a rent. */
function elasticityFrom(firms: Evidence["firms"], shares: Point, isFree: (row: number) => boolean): number {
  const telling = [...firms.keys()].filter((row) => firms[row].margin && isFree(row));
  if (telling.length > 0)
    return sum(telling.map((row) => shares[row] ** 2)) / sum(telling.map((row) => shares[row] * firms[row].margin!));
  throw new InputError({
    column: "elasticity",
    cause: "The table alone does not fix Cournot demand.",
    remedy:
      "Give the market's elasticity, which is an assumption and no column, or the margin or marginal cost of a firm that is below its capacity.",
  });
}

function validate(observed: CournotEvidence): void {
  const problems = new Problems();
  checkKeys(problems, observed, ["game", "firms", "price", "elasticity", "rest", "demand", "stakes"]);
  checkNumber(problems, observed.price, "positive", { column: "price" });
  const { elasticity = 1 } = observed;
  checkNumber(problems, elasticity < 0 ? -elasticity : elasticity, "positive", { column: "elasticity" });
  const names = new Set<string>();
  const firms = checkList(problems, observed.firms, "firms", LIMITS.rows, { column: "firms" }) ? observed.firms : [];
  checkSales(problems, firms, "nonnegative");
  // Beside an elasticity a margin does not fix demand, and one that is absurd shows as a poor fit. An idle firm's may be negative.
  const sales = salesColumnsOf(firms);
  const mustBeOptimal = (row: number): boolean => observed.elasticity === undefined && firms[row][sales[row]] !== 0;
  checkMargins(problems, firms, { priceOf: () => observed.price, mustBeOptimal });
  const known = [...cournotCalibrator.columns.map(({ name }) => name), "elasticity"];
  firms.forEach((each, row) => {
    if (!checkKeys(problems, each, known, { row })) return;
    const { firm } = each;
    if (each.elasticity !== undefined)
      problems.add({
        row,
        column: "elasticity",
        cause: "A Cournot firm has no price of its own, and so no own elasticity.",
        remedy: "Give the market's elasticity beside its price, or this firm's margin.",
      });
    if (names.has(firm))
      problems.add({
        row,
        column: "firm",
        cause: `${firm} has two rows.`,
        remedy: "Give each firm's total output on one row.",
      });
    names.add(firm);
  });
  problems.throwIfAny();
  checkStakes(problems, observed);
  problems.throwIfAny();
}
