/** Names what happens at a threshold, read in the direction of rising values. */

import type { Market } from "../../../games/kinds.js";
import { kindOf, rowNames } from "../../../games/kinds.js";
import { constraintName } from "../../../model/rows.js";
import { SMALLEST_JUMP } from "../../../numeric/tolerances.js";
import { figuresApart } from "../../../words/numbers.js";
import { type Branch, HOLDS, isSameRegime, type Probe } from "./axis-point.js";
import type { Crossing } from "./bisection.js";

const BOUNDS: Readonly<Record<string, string>> = {
  [HOLDS.capacity]: "capacity",
  [HOLDS.min_output]: "minimum output",
  [HOLDS.min_if_running]: "minimum running output",
  [HOLDS.min_price]: "price floor",
  [HOLDS.max_price]: "price cap",
  [HOLDS.full]: "limit",
  [HOLDS.fullInReverse]: "limit",
};

/** More names than this that share an event are counted, not listed. */
const MOST_NAMES = 3;

/** How to say what happens to one name, and to several. */
type Phrase = readonly [ofOne: string, ofMany: string];

/** The holds in which nothing is made, carried or bought. */
const IDLE: Readonly<Record<string, Record<"starts" | "stops", Phrase>>> = {
  [HOLDS.off]: { starts: [" starts producing", " start producing"], stops: [" shuts down", " shut down"] },
  [HOLDS.unused]: { starts: [" comes into use", " come into use"], stops: [" falls out of use", " fall out of use"] },
  [HOLDS.notBuying]: { starts: [" starts buying", " start buying"], stops: [" stops buying", " stop buying"] },
};

/** The rows' names, then the constraints', then any links' and markets'. */
export function holderNames(market: Market): string[] {
  const constraints = (market.constraints ?? []).map(({ name }, k) =>
    name ? `constraint "${name}"` : constraintName({}, k),
  );
  const links = kindOf(market).presentation.linkNames?.(market) ?? [];
  return [
    ...rowNames(market),
    ...constraints,
    ...links,
    ...("markets" in market ? market.markets.map((each) => each.market) : []),
  ];
}

function constraintPhrase(from: string, to: string): Phrase {
  if (from === HOLDS.free) return [" starts binding", " start binding"];
  if (to === HOLDS.free) return [" stops binding", " stop binding"];
  return to === HOLDS.max
    ? [" now binds from above", " now bind from above"]
    : [" now binds from below", " now bind from below"];
}

function phrasesFor(from: string, to: string): Phrase[] {
  if ([from, to].some((hold) => hold === HOLDS.min || hold === HOLDS.max)) return [constraintPhrase(from, to)];
  if (to in IDLE) return [IDLE[to].stops];
  if (from in IDLE) return [IDLE[from].starts];
  const binding = (hold: string, verb: string): Phrase[] =>
    hold === HOLDS.free
      ? []
      : [[`'s ${BOUNDS[hold]} ${verb}s binding`, ` ${verb} being held at their ${BOUNDS[hold]}`]];
  return [...binding(from, "stop"), ...binding(to, "start")];
}

function limitEvents(from: Branch, to: Branch, names: readonly string[]): string[] {
  const groups = new Map<string, { ofMany: string; holders: string[] }>();
  names.forEach((name, index) => {
    if (from.holds[index] === to.holds[index]) return;
    for (const [ofOne, ofMany] of phrasesFor(from.holds[index], to.holds[index])) {
      if (!groups.get(ofOne)?.holders.push(name)) groups.set(ofOne, { ofMany, holders: [name] });
    }
  });
  return [...groups].flatMap(([ofOne, { ofMany, holders }]) =>
    holders.length <= MOST_NAMES
      ? holders.map((name) => name + ofOne)
      : `${holders.slice(0, 2).join(", ")} and ${holders.length - 2} others${ofMany}`,
  );
}

function countEvent({ state, branches }: Probe): string {
  if (state === "invalid") return "the model is invalid from here";
  if (state === "infeasible") return "infeasible from here: the constraints cannot be met";
  if (branches.length === 0) return "no equilibrium from here";
  return branches.length === 1 ? "a unique equilibrium from here" : `${branches.length} equilibria from here`;
}

function isPriceJump(from: number, to: number): boolean {
  return Math.abs(to - from) > SMALLEST_JUMP * Math.max(Math.abs(from), Math.abs(to), Number.MIN_VALUE);
}

/** The branches of one side that the other lacks, lowest price first. */
function unmatched(own: readonly Branch[], others: readonly Branch[]): Branch[] {
  const left = [...own];
  for (const other of others) {
    const index = left.findIndex(({ holds, price }) => holds === other.holds && !isPriceJump(price, other.price));
    if (index >= 0) left.splice(index, 1);
  }
  return left.sort((a, b) => a.price - b.price);
}

/** Whether the equilibria on the two sides are different ones, so that no line may join them. */
export function isJump({ low, high }: Crossing): boolean {
  if (low.state !== high.state || low.branches.length !== high.branches.length || isSameRegime(low, high)) return true;
  const [before, after] = [low, high].map(({ branches }) => branches.map(({ price }) => price).sort((a, b) => a - b));
  return before.some((price, index) => isPriceJump(price, after[index]));
}

function branchEvents({ low, high }: Crossing, names: readonly string[]): string {
  const [gone, come] = [unmatched(low.branches, high.branches), unmatched(high.branches, low.branches)];
  const events = gone.flatMap((from, index) => {
    const to = come[index];
    const jump = `one equilibrium replaces another, and the price jumps from ${figuresApart(from.price, to.price).join(" to ")}`;
    return [...limitEvents(from, to, names), ...(isPriceJump(from.price, to.price) ? [jump] : [])];
  });
  if (events.length === 0) return "one equilibrium replaces another at the same price";
  const count = low.branches.length;
  return [...new Set(events)].join("; ") + (gone.length < count ? ` (in ${gone.length} of ${count} equilibria)` : "");
}

export function eventAt(crossing: Crossing, names: readonly string[]): string {
  const { low, high } = crossing;
  return low.state === high.state && low.branches.length === high.branches.length
    ? branchEvents(crossing, names)
    : countEvent(high);
}
