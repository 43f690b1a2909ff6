/** Names what happens at a threshold, read in the direction of rising values. */

import { SMALLEST_JUMP } from "../../../numeric/tolerances.js";
import { figuresApart } from "../../../words/numbers.js";
import { BINDING } from "./active-set.js";
import { type AxisPoint, type Branch, isSameRegime } from "./axis-point.js";
import type { Crossing } from "./bisection.js";

const BOUNDS: Readonly<Record<string, string>> = {
  [BINDING.capacity]: "capacity",
  [BINDING.min_output]: "minimum output",
  [BINDING.min_if_running]: "minimum running output",
  [BINDING.min_price]: "price floor",
  [BINDING.max_price]: "price cap",
  [BINDING.full]: "limit",
  [BINDING.fullInReverse]: "limit",
};

/** More names than this that share an event are counted, not listed. */
const MOST_NAMES = 3;

/** How to say what happens to one name, and to several. */
type Phrase = readonly [ofOne: string, ofMany: string];

/** The limits at which nothing is made, carried or bought. */
const IDLE: Readonly<Record<string, Record<"starts" | "stops", Phrase>>> = {
  [BINDING.off]: { starts: [" starts producing", " start producing"], stops: [" shuts down", " shut down"] },
  [BINDING.unused]: { starts: [" comes into use", " come into use"], stops: [" falls out of use", " fall out of use"] },
  [BINDING.notBuying]: { starts: [" starts buying", " start buying"], stops: [" stops buying", " stop buying"] },
};

function constraintPhrase(from: string, to: string): Phrase {
  if (from === BINDING.free) return [" starts binding", " start binding"];
  if (to === BINDING.free) return [" stops binding", " stop binding"];
  return to === BINDING.max
    ? [" now binds from above", " now bind from above"]
    : [" now binds from below", " now bind from below"];
}

function phrasesFor(from: string, to: string): Phrase[] {
  if ([from, to].some((limit) => limit === BINDING.min || limit === BINDING.max)) return [constraintPhrase(from, to)];
  if (to in IDLE) return [IDLE[to].stops];
  if (from in IDLE) return [IDLE[from].starts];
  const binding = (limit: string, verb: string): Phrase[] =>
    limit === BINDING.free
      ? []
      : [[`'s ${BOUNDS[limit]} ${verb}s binding`, ` ${verb} being held at their ${BOUNDS[limit]}`]];
  return [...binding(from, "stop"), ...binding(to, "start")];
}

function limitEvents(from: Branch, to: Branch, names: readonly string[]): string[] {
  const groups = new Map<string, { ofMany: string; subjects: string[] }>();
  names.forEach((name, index) => {
    if (from.activeSet[index] === to.activeSet[index]) return;
    for (const [ofOne, ofMany] of phrasesFor(from.activeSet[index], to.activeSet[index])) {
      const group = groups.get(ofOne) ?? { ofMany, subjects: [] };
      group.subjects.push(name);
      groups.set(ofOne, group);
    }
  });
  return [...groups].flatMap(([ofOne, { ofMany, subjects }]) =>
    subjects.length <= MOST_NAMES
      ? subjects.map((name) => name + ofOne)
      : `${subjects.slice(0, 2).join(", ")} and ${subjects.length - 2} others${ofMany}`,
  );
}

function countEvent({ state, branches }: AxisPoint): string {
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
    const index = left.findIndex(
      ({ activeSet, price }) => activeSet === other.activeSet && !isPriceJump(price, other.price),
    );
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
  const gone = unmatched(low.branches, high.branches);
  const come = unmatched(high.branches, low.branches);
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
