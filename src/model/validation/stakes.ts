/** What a list of stakes must satisfy: each is between two firms of the market, once, with a weight up to 1. */
import { type Problems, quote } from "../errors/problems.js";
import { suggestion } from "../errors/suggest.js";
import type { MarketBase, Stake } from "../market.js";
import { checkKeys, checkName, checkNumber, wrongType } from "./values.js";

export function checkStakes(problems: Problems, { stakes, firms }: Pick<MarketBase, "stakes" | "firms">): void {
  if (stakes === undefined) return;
  if (!Array.isArray(stakes)) return void wrongType(problems, stakes, "a list of stakes", { column: "stakes" });
  const names = new Set(firms.map(({ firm }) => firm));
  const pairs = new Set<string>();
  stakes.forEach((stake: Stake, k) => {
    const column = `stakes[${k}]`;
    if (!checkKeys(problems, stake, ["firm", "in", "weight"], { column })) return;
    for (const key of ["firm", "in"] as const) {
      const location = { column: `${column}.${key}` };
      if (checkName(problems, stake[key], location) && !names.has(stake[key])) {
        problems.add({
          ...location,
          cause: `There is no firm ${quote(stake[key])}.`,
          remedy: suggestion(stake[key], [...names]),
        });
      }
    }
    if (checkNumber(problems, stake.weight, "nonnegative", { column: `${column}.weight` }) && stake.weight > 1) {
      problems.add({
        column: `${column}.weight`,
        cause: `At ${stake.weight}, a firm would prefer another's profit to its own.`,
        remedy: "Give a fraction from 0 to 1.",
      });
    }
    if (stake.firm === stake.in)
      problems.add({ column, cause: "A firm already counts all of its own profit.", remedy: "Name another firm." });
    const pair = `${stake.firm}\0${stake.in}`;
    if (pairs.has(pair)) problems.add({ column, cause: "This pair is given twice.", remedy: "Keep one." });
    pairs.add(pair);
  });
}
