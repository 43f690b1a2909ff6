/**
 * An equilibrium's active set: which limits bind in it. It is written as a string, with a character for each row, then
 * for each constraint, and among linked markets for each link and each market. A threshold is where it changes.
 */

import type { Market } from "../../../games/kinds.js";
import { kindOf, rowNames } from "../../../games/kinds.js";
import { constraintName } from "../../../model/rows.js";
import type { Equilibrium, LinkOutcome } from "../../../model/solution.js";

/** The character for each limit that can bind. */
export const BINDING = {
  free: "-",
  capacity: "c",
  min_output: "m",
  min_if_running: "r",
  off: "o",
  min_price: "f",
  max_price: "p",
  min: "<",
  max: ">",
  full: "F",
  fullInReverse: "R",
  unused: "u",
  notBuying: "b",
} as const;

/** A link that is full by a tie, with no shadow price, does not bind. */
function bindingOfLink({ type, flow, shadowPrice }: LinkOutcome): string {
  if (shadowPrice) return flow < 0 ? BINDING.fullInReverse : BINDING.full;
  return type === "route" && flow === 0 ? BINDING.unused : BINDING.free;
}

export function activeSetOf({ rows, constraints, links, markets }: Equilibrium): string {
  const characters = [
    ...rows.map(({ limit }) => BINDING[limit ?? "free"]),
    ...constraints.map(({ binding }) => BINDING[binding ?? "free"]),
  ];
  if (!links) return characters.join("");
  const buying = markets.map(({ quantity }) => (quantity > 0 ? BINDING.free : BINDING.notBuying));
  return [...characters, ...links.map(bindingOfLink), ...buying].join("");
}

/** For each character, a number that reaches 0 where it changes: a binding limit's shadow price, or else the quantity. */
export function slacksOf({ rows, constraints, links, markets }: Equilibrium): number[] {
  const slacks = [
    ...rows.map(({ limit, shadowPrice, quantity }) => (limit === null ? quantity : (shadowPrice ?? 0))),
    ...constraints.map(({ shadowPrice }) => shadowPrice),
  ];
  if (!links) return slacks;
  const ofLinks = links.map(({ shadowPrice, flow }) => shadowPrice || flow);
  return [...slacks, ...ofLinks, ...markets.map(({ quantity }) => quantity)];
}

/** For each character, the name of what it stands for. */
export function namesInActiveSet(market: Market): string[] {
  const constraints = (market.constraints ?? []).map(({ name }, k) =>
    name ? `constraint "${name}"` : constraintName({}, k),
  );
  const links = kindOf(market).presentation.linkNames?.(market) ?? [];
  const markets = "markets" in market ? market.markets.map((each) => each.market) : [];
  return [...rowNames(market), ...constraints, ...links, ...markets];
}
