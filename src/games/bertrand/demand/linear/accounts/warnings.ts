/** Warnings that a linear market has left its sensible range. */

import type { Warning } from "../../../../../model/solution.js";
import { warningOf } from "../../../../../model/warnings.js";
import type { Point } from "../../../../../mvi/general/field.js";
import { least } from "../../../../../numeric/vectors.js";
import { listed } from "../../../../../words/phrases.js";
import { fallingCost, surplusUndefined } from "../../../../shared/accounts/warnings.js";
import { marginalCostAt, type Products, salesAt } from "../data/products.js";

export function bertrandWarnings(products: Products, points: readonly Point[], whyNoSurplus: string | null): Warning[] {
  const sales = points.map((prices) => salesAt(products, prices));
  const names = products.names;
  const where = (holds: (i: number, k: number) => boolean): string[] =>
    names.filter((_, i) => points.some((__, k) => holds(i, k)));
  const unsold = where((i, k) => sales[k][i] < 0);
  const unpaid = where((i, k) => points[k][i] < 0);
  const falling = where((i, k) => marginalCostAt(products, i, sales[k][i]) < 0);

  const warnings: Warning[] = [];
  if (unsold.length > 0) {
    const spoilt = sales.filter((quantities) => least(quantities) < 0).length;
    const whose =
      spoilt === sales.length ? "These figures" : `The figures of ${spoilt} of the ${sales.length} equilibria`;
    const message = `${whose} cannot be used: ${listed(unsold)} would sell a negative amount, which is outside the range of linear demand. Remove the product, or check its figures.`;
    warnings.push(warningOf("negative-demand", message));
  }
  if (unpaid.length > 0) warnings.push(warningOf("negative-price", `The price of ${listed(unpaid)} is negative.`));
  if (falling.length > 0) warnings.push(fallingCost(falling));
  if (whyNoSurplus && points.length > 0) warnings.push(surplusUndefined(whyNoSurplus));
  return warnings;
}
