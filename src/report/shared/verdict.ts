/** What a solution's status claims, and what it does not, in words. */

import type { Market, Model } from "../../games/kinds.js";
import { isMarket, kindOf } from "../../games/kinds.js";
import type { Concept, MviPoint, Solution, StopReason, Warning } from "../../model/solution.js";
import { hasCode, hasWarning } from "../../model/warnings.js";
import { greatest } from "../../numeric/vectors.js";
import { formatBounds, formatCount, formatNumber, formatRange, rounded, withUnit } from "../../words/numbers.js";
import { counted } from "../../words/phrases.js";
import { present } from "../document.js";
import { dimensionsOf } from "./fields.js";
import { hasOwnPrices } from "./market-traits.js";

const STOPS: Readonly<Record<StopReason, string>> = {
  "max-equilibria": "the list reached its limit (--max-equilibria)",
  "time-limit": "the search reached its time limit (--time-limit)",
  interrupted: "the search was interrupted",
  "first-solution": "the monotonic method stops at its first solution",
};

/** To stand before "equilibrium". */
export const CONCEPT_WORDS: Readonly<Record<Concept, string>> = {
  nash: "",
  variational: "variational ",
  stackelberg: "leader-follower ",
};

export function titleOf(model: Model): string {
  if (model.title) return model.title;
  if (!isMarket(model)) return `Mixed variational inequality in ${counted(model.lower.length, "variable")}`;
  return `${kindOf(model).name} market of ${counted(new Set(model.firms.map(({ firm }) => firm)).size, "firm")}`;
}

/** Whether a warning says that the figures cannot be used. */
export function voidsFigures(warning: Warning): boolean {
  return hasCode(warning, "negative-demand");
}

export function isContinuum({ warnings }: Pick<Solution, "warnings">): boolean {
  return hasWarning(warnings, "continuum");
}

/** Why the list of equilibria may be incomplete. */
function reasonForDoubt({ search, warnings }: Solution<MviPoint>): string {
  if (search.stoppedBy) return STOPS[search.stoppedBy];
  if (hasWarning(warnings, "uniqueness-unproven")) return "no proof covers this market";
  return "part of the search could not be decided";
}

/** A sentence without its full stop, where `one` and `many` name what was sought. */
export function claimOf(solution: Solution<MviPoint>, one: string, many: string): string {
  const listed = formatCount(solution.equilibria.length);
  const why = reasonForDoubt(solution);
  switch (solution.status) {
    case "unique":
      return `The ${one} is unique`;
    case "multiple":
      if (solution.complete) return `There are exactly ${listed} ${many}`;
      if (isContinuum(solution)) return `There is a continuum of ${many}; the ${listed} listed stand for it`;
      return `There are at least ${formatCount(Math.max(2, solution.equilibria.length))} ${many}; the list may be incomplete, since ${why}`;
    case "found":
      return `One ${one} was found; others are not ruled out, since ${why}`;
    case "local":
      return solution.equilibria.length > 1
        ? `${listed} local ${many} were found; they are not all certified, and others are not ruled out`
        : `A local ${one} was found: no better deviation turned up, but it is not certified, and others are not ruled out`;
    case "none":
      return `It is proven that no ${one} exists`;
    case "infeasible":
      return "The constraints cannot be met: it is proven that no point is feasible";
    case "undecided":
      return `Undecided: no ${one} was found, but none is ruled out, since ${why}`;
  }
}

export function priceNoun(market: Market): string {
  return hasOwnPrices(market) ? "average price" : "price";
}

function priceSentence(market: Market, { equilibria, priceRange, complete }: Solution): string | null {
  const price = priceNoun(market);
  const range = priceRange && formatBounds(priceRange[0], priceRange[1], market.units?.price);
  const bound =
    !complete &&
    range &&
    `Any equilibrium, listed or not, has its ${price} ${range.includes(" to ") ? "within" : "at"} ${range}.`;
  if (equilibria.length === 0) return bound || null;
  const [first] = equilibria;
  const prices = formatRange(first.price, equilibria[equilibria.length - 1].price, market.units?.price);
  const output = withUnit(first.totalOutput, market.units?.quantity);
  const listed =
    equilibria.length === 1
      ? `The ${price} is ${prices} and total output is ${output}.`
      : `Across ${complete ? "them" : "those listed"} the ${price} ${prices.includes(" to ") ? "runs from" : "is"} ${prices}.`;
  return bound ? `${listed} ${bound}` : listed;
}

/** The status, the concept and the price, as a paragraph. */
export function verdictOn(market: Market, solution: Solution): string {
  const kind = CONCEPT_WORDS[solution.concept];
  const claim = claimOf(solution, `${kind}equilibrium`, `${kind}equilibria`);
  const reason = solution.warnings.find((warning) => hasCode(warning, "no-equilibrium"))?.message;
  return present([`${claim}.`, reason, priceSentence(market, solution)]).join(" ");
}

export const VARIATIONAL_MEANING =
  "Under shared constraints the answer is the variational equilibrium: no deviation that the firms could make " +
  "together within the constraints raises the sum of their separate gains. Other generalised Nash equilibria may exist.";

export function gainSentence(
  { maxGain, gap }: Record<"maxGain" | "gap", number>,
  scale: number,
  warnings: readonly Warning[],
): string {
  if (hasWarning(warnings, "local-only")) {
    return "Not certified: for some firms the best deviation was only sought, by a scan of each price and from many starts. None that was found gains.";
  }
  const test = warnings.some(voidsFigures) ? "Tested only as arithmetic," : "Certified";
  const shown = (value: number): string => formatNumber(rounded(value, 2), "figure", scale);
  return `${test} against each firm's globally best deviation: the largest gain is ${shown(maxGain)} and the joint gap is ${shown(gap)}.`;
}

export function searchSentence({ search, complete }: Solution<MviPoint>): string {
  const outcome = complete ? "decided all of them, so nothing is missing" : "does not prove the list complete";
  return `The search (method ${search.method}) examined ${counted(search.boxes, "box", "boxes")} and ${outcome}.`;
}

export function certificateOf(market: Market, solution: Solution): string[] {
  const { equilibria } = solution;
  if (equilibria.length === 0) return [searchSentence(solution)];
  const maxGain = greatest(equilibria.map((equilibrium) => equilibrium.maxGain));
  const gap = greatest(equilibria.map((equilibrium) => equilibrium.gap));
  return [
    gainSentence({ maxGain, gap }, dimensionsOf(market, equilibria[0]).money.scale ?? 0, solution.warnings),
    searchSentence(solution),
  ];
}
