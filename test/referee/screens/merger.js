/** The merger that the screens are tested on, made by the rules in docs/demand.md. */
import { forSteps } from "../../support/steps.js";
import { total } from "../bertrand/rules.js";

export const MEMBERS = ["A", "B"];
export const MERGED = "A + B";

/** The work allowed is counted, so that every run judges the same markets. A long run allows more. */
const MOST_STEPS = process.env.OLIGO_RUNS ? 20_000 : 2000;

export const limitedWork = () => forSteps(MOST_STEPS);

export function mergedByHand({ stakes = [], ...market }) {
  const isMember = (firm) => MEMBERS.includes(firm);
  const outsiders = [...new Set(market.firms.map(({ firm }) => firm))].filter((firm) => !isMember(firm));
  const weightOf = (holds, isHeld) =>
    total(stakes.map((stake) => (holds(stake.firm) && isHeld(stake.in) ? stake.weight : 0)));
  const carried = outsiders.flatMap((outsider) => {
    const isOutsider = (firm) => firm === outsider;
    return [
      { firm: MERGED, in: outsider, weight: Math.min(1, weightOf(isMember, isOutsider)) },
      { firm: outsider, in: MERGED, weight: weightOf(isOutsider, isMember) / MEMBERS.length },
    ];
  });
  return {
    ...market,
    firms: market.firms.map((row) => (isMember(row.firm) ? { ...row, firm: MERGED } : row)),
    stakes: [...carried, ...stakes.filter((stake) => !isMember(stake.firm) && !isMember(stake.in))].filter(
      ({ weight }) => weight > 0,
    ),
  };
}

/** The merged market, with the merged firm's k-th row cheaper by `savingOf(k)`. */
export function withSavings(market, savingOf) {
  const merged = mergedByHand(market);
  let k = 0;
  const firms = merged.firms.map((row) =>
    row.firm === MERGED ? { ...row, marginal_cost: row.marginal_cost - savingOf(k++) } : row,
  );
  return { ...merged, firms };
}
