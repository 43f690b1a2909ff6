import { LIMITS } from "../../../../model/limits.js";
import { Problems } from "../../../../model/problems.js";
import { checkKeys, checkList, checkNumber } from "../../../../model/validation/values.js";
import { COMPOUNDED } from "../../../../numeric/tolerances.js";
import { sum } from "../../../../numeric/vectors.js";
import { figure } from "../../../../words/numbers.js";
import { listed } from "../../../../words/phrases.js";
import type { Fit } from "../../../kind.js";
import type { CournotMarket } from "../../market.js";
import { demandLine } from "./curve.js";

export interface CournotObservations {
  readonly game: "cournot";
  readonly firms: readonly { readonly firm: string; readonly quantity: number; readonly capacity?: number }[];
  readonly price: number;
  /** Of market demand, at that price. Its sign is ignored. */
  readonly elasticity: number;
}

/** Linear demand through the observed point, and the marginal cost `price − slope × quantity` for each firm. */
export function fitCournot(observed: CournotObservations): Fit<CournotMarket> {
  validate(observed);
  const { firms, price } = observed;
  const total = sum(firms.map(({ quantity }) => quantity));
  const demand = { price, quantity: total, elasticity: Math.abs(observed.elasticity) };
  const { slope } = demandLine(demand);

  const problems = new Problems();
  if (total === 0) problems.add({ column: "quantity", cause: "Nothing is sold.", remedy: "Give each firm's output." });
  firms.forEach(({ quantity }, row) => {
    if (!(quantity / total > demand.elasticity * (1 + COMPOUNDED))) return;
    problems.add({
      row,
      column: "quantity",
      cause: `A Cournot firm's margin is its share over the elasticity. A share of ${figure(quantity / total)} at an elasticity of ${demand.elasticity} would need a negative marginal cost.`,
      remedy: "Give an elasticity of at least the largest share, or widen the market.",
    });
  });
  problems.throwIfAny();

  const rows = firms.map(({ firm, quantity, capacity = Infinity }) => ({
    firm,
    marginal_cost: Math.max(0, price - slope * quantity),
    ...(capacity < Infinity && { capacity }),
  }));
  const bounded = firms
    .filter(({ quantity, capacity }) => quantity === 0 || quantity === capacity)
    .map(({ firm }) => firm);
  const message = `The data only bound the marginal cost of ${listed(bounded)}: it may be lower for a firm at capacity, and higher for an idle one.`;
  return {
    market: { game: "cournot", firms: rows, demand },
    point: firms.map(({ quantity }) => quantity),
    seen: firms.map(({ quantity }) => ({ price, quantity })),
    warnings: bounded.length > 0 ? [{ code: "cost-bounded", message }] : [],
  };
}

function validate(observed: CournotObservations): void {
  const problems = new Problems();
  checkKeys(problems, observed, ["game", "firms", "price", "elasticity"]);
  checkNumber(problems, observed.price, "positive", { column: "price" });
  const { elasticity } = observed;
  checkNumber(problems, elasticity < 0 ? -elasticity : elasticity, "positive", { column: "elasticity" });
  const names = new Set<string>();
  const firms = checkList(problems, observed.firms, "firms", LIMITS.rows, { column: "firms" }) ? observed.firms : [];
  firms.forEach((each, row) => {
    if (!checkKeys(problems, each, ["firm", "quantity", "capacity"], { row })) return;
    const { firm, quantity, capacity = Infinity } = each;
    if (checkNumber(problems, quantity, "nonnegative", { row, column: "quantity" }) && quantity > capacity) {
      problems.add({
        row,
        column: "quantity",
        cause: `It is above the capacity of ${capacity}.`,
        remedy: "Correct one of them.",
      });
    }
    if (names.has(firm)) {
      problems.add({
        row,
        column: "firm",
        cause: `${firm} has two rows.`,
        remedy: "Give each firm's total output on one row.",
      });
    }
    names.add(firm);
  });
  problems.throwIfAny();
}
