import type { Market } from "../../games/kinds.js";
import { kindOf } from "../../games/kinds.js";
import { mergedName } from "../../games/merge.js";
import type { Span } from "../../model/screens.js";
import { spanOf } from "../../model/screens.js";
import type { Equilibrium, Solution } from "../../model/solution.js";
import type { MeasureChange } from "../studies.js";

export interface Side {
  readonly market: Market;
  readonly solution: Solution;
}

type Reading = (equilibrium: Equilibrium) => number | null;

const MARKET_MEASURES = [
  "price",
  "totalOutput",
  "consumerSurplus",
  "producerSurplus",
  "taxRevenue",
  "welfare",
  "hhi",
] as const;

/** After minus before, over every pairing of the two sides' equilibria. A measure that a side lacks is left out. */
export function differences(before: Side, after: Side, members: readonly string[]): MeasureChange[] {
  const across = (read: Reading): Span | null =>
    gapBetween(spanOf(before.solution.equilibria.map(read)), spanOf(after.solution.equilibria.map(read)));
  const entry = (
    measure: MeasureChange["measure"],
    span: Span | null,
    firm: string | null = null,
    product: string | null = null,
  ): MeasureChange[] => (span ? [{ measure, firm, product, ...span }] : []);

  const whole = MARKET_MEASURES.flatMap((measure) => {
    const listed = across((equilibrium) => equilibrium[measure]);
    if (measure === "price")
      return entry(measure, listed && (gapBetween(priceSpan(before), priceSpan(after)) ?? listed));
    if (measure !== "consumerSurplus" && measure !== "welfare") return entry(measure, listed);
    return entry(measure, listed ?? alongPricePath(before, after, measure));
  });

  const groupOf = (firm: string): string => (members.includes(firm) ? mergedName(members) : firm);
  const totals = new Map<Equilibrium, Map<string, { quantity: number; profit: number }>>();
  for (const equilibrium of [...before.solution.equilibria, ...after.solution.equilibria]) {
    const groups = new Map<string, { quantity: number; profit: number }>();
    for (const { firm, quantity, profit } of equilibrium.firms) {
      const sofar = groups.get(groupOf(firm)) ?? { quantity: 0, profit: 0 };
      groups.set(groupOf(firm), { quantity: sofar.quantity + quantity, profit: sofar.profit + profit });
    }
    totals.set(equilibrium, groups);
  }
  const names = new Set([...before.market.firms, ...after.market.firms].map(({ firm }) => groupOf(firm)));
  const firms = [...names].flatMap((firm) =>
    (["quantity", "profit"] as const).flatMap((measure) =>
      entry(
        measure,
        across((equilibrium) => totals.get(equilibrium)?.get(firm)?.[measure] ?? 0),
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
  return [...whole, ...firms, ...products];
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
  const surplusChange = kindOf(before.market).surplusChange?.(before.market, after.market);
  if (!surplusChange) return null;
  const changes = before.solution.equilibria.flatMap((from) =>
    after.solution.equilibria.map((to) => {
      const surplus = surplusChange(from, to);
      if (from.producerSurplus === null || to.producerSurplus === null) return null;
      return measure === "welfare"
        ? surplus + to.producerSurplus - from.producerSurplus + to.taxRevenue - from.taxRevenue
        : surplus;
    }),
  );
  return spanOf(changes);
}
