/** The change in each figure between two solved markets. */

import { kindOf } from "../../games/kinds.js";
import { withinTies } from "../../games/shared/accounts/tied-figures.js";
import { mergedName } from "../../games/shared/data/merge.js";
import { groupedBy } from "../../model/rows.js";
import type { Equilibrium } from "../../model/solution.js";
import { MARKET_MEASURES } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import { sum } from "../../numeric/vectors.js";
import type { MeasureChange } from "../results.js";
import { isMeanPaid } from "./price-index.js";
import type { Side } from "./side.js";

/** One value, or both ends of a range that the equilibrium leaves open. */
type Reading = (equilibrium: Equilibrium) => number | null | (number | null)[];

/** After minus before, over every pairing of the two sides' equilibria. A measure that a side lacks is left out. */
export function differences(before: Side, after: Side, members: readonly string[]): MeasureChange[] {
  const across = (read: Reading): Span | null =>
    gapBetween(spanOf(before.solution.equilibria.flatMap(read)), spanOf(after.solution.equilibria.flatMap(read)));
  const entry = (
    measure: MeasureChange["measure"],
    span: Span | null,
    firm: string | null = null,
    product: string | null = null,
  ): MeasureChange[] => (span ? [{ measure, firm, product, ...span }] : []);

  const whole = MARKET_MEASURES.flatMap((measure) => {
    const listed = across((equilibrium) => withinTies(equilibrium[measure] ?? null, equilibrium, measure));
    if (measure === "price" && mixesMeans(before, after)) return [];
    if (measure === "price")
      return entry(measure, listed && (gapBetween(priceSpan(before), priceSpan(after)) ?? listed));
    if (measure !== "consumerSurplus" && measure !== "welfare") return entry(measure, listed);
    return entry(measure, listed ?? alongPricePath(before, after, measure));
  });

  const groupOf = (firm: string): string => (members.includes(firm) ? mergedName(members) : firm);
  const everyEquilibrium = [...before.solution.equilibria, ...after.solution.equilibria];
  const totals = new Map(everyEquilibrium.map((equilibrium) => [equilibrium, firmTotals(equilibrium, groupOf)]));
  const names = new Set([...before.market.firms, ...after.market.firms].map(({ firm }) => groupOf(firm)));
  const firms = [...names].flatMap((firm) =>
    (["quantity", "profit"] as const).flatMap((measure) =>
      entry(
        measure,
        across((equilibrium) => totals.get(equilibrium)?.(firm, measure) ?? 0),
        firm,
      ),
    ),
  );

  const rows = kindOf(after.market).decision.measure === "price" ? (after.solution.equilibria.at(0)?.rows ?? []) : [];
  const products = rows.flatMap(({ firm, name }, row) =>
    (["price", "quantity"] as const).flatMap((measure) =>
      entry(
        measure,
        across((equilibrium) => equilibrium.rows[row][measure]),
        firm,
        name,
      ),
    ),
  );
  const [first] = after.solution.equilibria;
  const markets = (first?.links ? first.markets : []).flatMap(({ market }, k) =>
    (["price", "quantity", "consumerSurplus"] as const).flatMap((measure) =>
      entry(
        measure,
        across((equilibrium) => equilibrium.markets[k][measure] ?? null),
      ).map((change) => ({ ...change, market: market! })),
    ),
  );
  return [...whole, ...firms, ...products, ...markets];
}

/** Reads the total of a group of firms, as the ends of its range. A group that does not exist has 0. */
export function firmTotals(
  equilibrium: Equilibrium,
  groupOf: (firm: string) => string,
): (group: string, measure: "quantity" | "profit") => number[] {
  const groups = groupedBy(equilibrium.firms, ({ firm }) => groupOf(firm));
  return (group, measure) => {
    const ranges = (groups.get(group) ?? []).map((firm) => withinTies(firm[measure], equilibrium, measure, firm.firm));
    return [0, -1].map((end) => sum(ranges.map((range) => range.at(end) ?? 0)));
  };
}

/** A mean weighted by sales and a plain one are different things, and their difference means nothing. */
function mixesMeans(...sides: Side[]): boolean {
  const means = sides.flatMap(({ market, solution }) =>
    solution.equilibria.map(
      (equilibrium) => !kindOf(market).presentation.hasOwnPrices(market) || isMeanPaid(equilibrium),
    ),
  );
  return new Set(means).size > 1;
}

function gapBetween(before: Span | null, after: Span | null): Span | null {
  return before && after && { low: after.low - before.high, high: after.high - before.low };
}

/** The proven range, which also covers equilibria that are not listed. */
function priceSpan({ solution: { priceRange } }: Side): Span | null {
  return priceRange && { low: priceRange[0], high: priceRange[1] };
}

/**
 * Where surplus has no level, its change can still be read as `−∫ q dp` on the straight path between the prices,
 * provided that demand itself has not changed.
 */
function alongPricePath(before: Side, after: Side, measure: "consumerSurplus" | "welfare"): Span | null {
  const surplusChange = kindOf(before.market).comparing.surplusChange?.(before.market, after.market);
  if (!surplusChange) return null;
  const changes = before.solution.equilibria.flatMap((from) =>
    after.solution.equilibria.flatMap((to) => {
      const surplus = surplusChange(from, to);
      if (from.producerSurplus === null || to.producerSurplus === null) return null;
      if (measure !== "welfare") return surplus;
      const old = withinTies(from.taxRevenue, from, "taxRevenue");
      const next = withinTies(to.taxRevenue, to, "taxRevenue");
      const rest = surplus + to.producerSurplus - from.producerSurplus;
      return old.flatMap((was) => next.map((is) => rest + is - was));
    }),
  );
  return spanOf(changes);
}
