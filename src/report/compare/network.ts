/** Linked markets in a comparison: the links before and after, and where the price moves most. */
import type { Comparison } from "../../analysis/results.js";
import type { Market } from "../../games/kinds.js";
import type { LinkOutcome } from "../../model/solution.js";
import { withUnit } from "../../words/numbers.js";
import type { Section } from "../document.js";
import { present, section } from "../document.js";
import { dimensionsOf } from "../shared/fields.js";
import type { Field } from "../table.js";
import { LONGEST_WHOLE, tabulate } from "../table.js";
import type { Contrast } from "./changes.js";

interface Pair {
  /** A new link has none. */
  readonly before: LinkOutcome | undefined;
  readonly after: LinkOutcome;
}

const SIDES = ["before", "after"] as const;

/** Links are matched by order, since a merger may rename a plant and so its routes; but by name if one is new. */
function pairsOf({ before, after }: Comparison): Pair[] {
  if (before.equilibria.length === 0) return [];
  const earlier = before.equilibria[0].links ?? [];
  const later = after.equilibria.at(0)?.links ?? [];
  const byName = new Map(earlier.map((link) => [link.name, link]));
  return later.map((link, k) => ({
    before: earlier.length === later.length ? earlier[k] : byName.get(link.name),
    after: link,
  }));
}

export function linkChanges(market: Market, comparison: Comparison): Section[] {
  const { price, quantity } = dimensionsOf(market, comparison.after.equilibria.at(0));
  const moved = ({ before, after }: Pair): number => Math.abs(after.flow - (before?.flow ?? 0));
  const pairs = pairsOf(comparison).filter(
    ({ before, after }) => after.type !== "route" || after.flow > 0 || before?.flow,
  );
  const fields: Field<Pair>[] = [
    { key: "link", header: "Link", read: ({ after }) => after.name },
    ...SIDES.map(
      (side): Field<Pair> => ({
        key: `flow_${side}`,
        header: `Flow ${side}`,
        ...quantity,
        read: (pair) => pair[side]?.flow ?? null,
      }),
    ),
    ...SIDES.map(
      (side): Field<Pair> => ({
        key: `shadow_price_${side}`,
        header: `Shadow price ${side}`,
        ...price,
        read: (pair) => pair[side]?.shadowPrice ?? null,
      }),
    ),
  ];
  const ranked = pairs.length > LONGEST_WHOLE ? pairs.sort((a, b) => moved(b) - moved(a)) : pairs;
  return section("Links", tabulate("links, by the change in flow", ranked, fields));
}

/** Where the price moves most, up and down. */
export function marketMovesSentence(contrasts: readonly Contrast[], unit: string | undefined): string | null {
  const buying = new Set(
    contrasts
      .filter(({ measure, before, after }) => measure === "quantity" && (before?.high || after?.high))
      .map(({ market }) => market),
  );
  const prices = contrasts
    .filter(
      ({ market, measure, before, change }) =>
        market !== undefined && buying.has(market) && measure === "price" && before && change.low !== 0,
    )
    .sort((a, b) => a.change.low - b.change.low);
  const fall = prices.at(0);
  const rise = prices.at(-1);
  const moves = present([
    rise && rise.change.low > 0 && `rises most in ${rise.market}, by ${withUnit(rise.change.low, unit)}`,
    fall && fall.change.low < 0 && `falls most in ${fall.market}, by ${withUnit(-fall.change.low, unit)}`,
  ]);
  return moves.length > 0 ? `The price ${moves.join(", and ")}.` : null;
}
