/** Whether the firms' conduct, cover and leadership make sense, and which features of a Cournot market cannot be combined. */

import { numberIn } from "../../../model/declarations/columns.js";
import { Problems } from "../../../model/errors/problems.js";
import { checkNumber } from "../../../model/validation/values.js";
import { CONDUCT } from "./columns.js";
import { hasLeaders } from "./conduct.js";
import type { AnyCournotMarket } from "./market.js";

export function checkConduct(problems: Problems, market: AnyCournotMarket): void {
  checkRanges(problems, market);
  checkCombinations(problems, market);
}

function checkRanges(problems: Problems, { firms, cover, demand }: AnyCournotMarket): void {
  firms.forEach(({ conduct, leader }, row) => {
    if (typeof conduct === "number" && conduct > 1) {
      const remedy = "Give from 0, a price-taker, to 1, a Cournot firm. For a cartel, merge the firms.";
      problems.add({ row, column: "conduct", cause: `${conduct} is above 1.`, remedy });
    }
    if (typeof leader === "number" && leader !== 0 && leader !== 1) {
      problems.add({
        row,
        column: "leader",
        cause: `${String(leader)} is neither yes nor no.`,
        remedy: "Give 1 or 0.",
      });
    }
  });
  if (cover !== undefined) {
    checkNumber(problems, cover, "nonnegative", { column: "cover" });
    if (cover > 1) {
      const cause = `${cover} is more than all of the output.`;
      problems.add({ column: "cover", cause, remedy: "Give a fraction, such as 0.8." });
    }
  }
  if (demand?.cap !== undefined) checkNumber(problems, demand.cap, "ceiling", { column: "demand.cap" });
}

function checkCombinations(problems: Problems, market: AnyCournotMarket): void {
  const { firms, cover, stakes, constraints } = market;
  const refuse = (column: string, one: string, other: string | null): void => {
    if (other)
      problems.add({ column, cause: `${one} cannot be combined with ${other}.`, remedy: "Leave one of them out." });
  };
  if (cover && hasContracts(market)) refuse("cover", "Cover", "a forward column");
  if (constraints?.length) refuse("constraints", "Shared constraints", whatBarsConstraints(market));
  if (isKinked(market) && firms.some((row) => row.cost_formula !== undefined)) {
    refuse("demand", "A demand curve or a price cap", "cost formulas; a table of cost curves can stand for them");
  }
  if (stakes?.length) refuse("stakes", "Stakes", whatBarsStakes(market));
}

/** The search over kinked demand, which leaders face too, takes no constraints. */
function whatBarsConstraints(market: AnyCournotMarket): string | null {
  if (hasLeaders(market)) return "leaders";
  return isKinked(market) ? "a demand curve or a price cap" : null;
}

/** The MVI under stakes is that of plain Cournot firms on smooth demand. */
function whatBarsStakes(market: AnyCournotMarket): string | null {
  const feature = whatBarsConstraints(market);
  if (feature) return feature;
  if (market.tax?.share) return "tax.share";
  if (market.cover || hasContracts(market)) return "forward sales";
  return market.firms.some((row) => (numberIn(row, CONDUCT) ?? 1) < 1) ? "conduct" : null;
}

function hasContracts({ firms }: AnyCournotMarket): boolean {
  return firms.some(({ forward }) => forward);
}

function isKinked({ demand }: AnyCournotMarket): boolean {
  return demand?.type === "curve" || (demand?.cap ?? Infinity) < Infinity;
}
