/** What a merger review asks of price competition, under any demand. */

import { namesOfRows } from "../../../model/rows.js";
import type { Span } from "../../../model/screens.js";
import { spanOf } from "../../../model/screens.js";
import type { Equilibrium, Solution } from "../../../model/solution.js";
import { fixedPoint } from "../../../numeric/fixed-point.js";
import { SLIVER, SOLVED } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { maxNorm, zeros } from "../../../numeric/vectors.js";
import type { GameScreens, Merger } from "../../kind.js";
import { PRODUCT } from "../rules.js";
import type { DemandSystem, Sales } from "./demand.js";
import { effectsAmong } from "./demand.js";
import { priceSizes } from "./folding.js";
import type { ProductMarket } from "./market.js";
import type { Ownership } from "./sellers.js";
import { ownershipOf, recaptured, returningShares } from "./sellers.js";

/** Tables of pairs are made for so many products, the largest first. Linear demand has its matrix in any case. */
const MOST_PAIRED = { diversions: 50, elasticities: 12 };

export function screenPrices(
  market: ProductMarket,
  system: DemandSystem,
  { equilibria }: Solution,
  merger: Merger<ProductMarket>,
): GameScreens {
  const { firms } = market;
  const names = namesOfRows(firms, PRODUCT.name);
  const isMember = (row: number): boolean => merger.members.includes(firms[row].firm);
  const own = [...firms.keys()].filter(isMember);
  const ownerships = { before: ownershipOf(market), after: ownershipOf(merger.merged) };
  const screened = equilibria.map((equilibrium) =>
    pressureAndSavings(system.at(equilibrium.point), equilibrium, ownerships, own),
  );
  const across = (read: (each: (typeof screened)[number], rows: Equilibrium["rows"]) => number): Span | null =>
    spanOf(screened.map((each, k) => read(each, equilibria[k].rows)));

  // Linear demand has the same diversions at any prices, so they are given even with no equilibrium.
  const point = equilibria.at(0)?.point ?? (system.isLinear ? zeros(firms.length) : null);
  const sales = point && system.at(point);
  const largest = (rows: readonly number[], most: number): number[] =>
    sales
      ? rows
          .toSorted((a, b) => Number(isMember(b)) - Number(isMember(a)) || sales.quantities[b] - sales.quantities[a])
          .slice(0, most)
          .sort((a, b) => a - b)
      : [];
  const pairs = <Entry>(
    rows: readonly number[],
    entryOf: (from: number, to: number, effect: number, ownEffect: number) => Entry | false,
  ): Entry[] => {
    const effects = sales ? effectsAmong(sales, rows) : [];
    return rows.flatMap((from, a) =>
      rows.flatMap((to, b) => (effects[a][a] < 0 && entryOf(from, to, effects[b][a], effects[a][a])) || []),
    );
  };
  const reply = equilibria.length > 0 ? merger.bestReplyAt(point!) : null;
  return {
    costSavings: own.map((row) => ({
      name: names[row],
      perUnit: across(({ savings }) => savings[row]),
      fraction: across(({ savings }, rows) => savings[row] / (rows[row].marginalCost ?? 0)),
    })),
    diversions: pairs(
      largest(own, system.isLinear ? Infinity : MOST_PAIRED.diversions),
      (from, to, effect, ownEffect) =>
        firms[from].firm !== firms[to].firm && { from: names[from], to: names[to], ratio: effect / -ownEffect },
    ),
    pricingPressure: own.flatMap((row) => {
      const perUnit = across(({ pressures }) => pressures[row]);
      return perUnit
        ? { product: names[row], perUnit, fraction: across(({ pressures }, rows) => pressures[row] / rows[row].price) }
        : [];
    }),
    monopolistTest: reply ? own.map((row, k) => ({ product: names[row], rise: reply[k] / point![row] - 1 })) : [],
    elasticities: pairs(
      equilibria.length > 0 ? largest([...firms.keys()], MOST_PAIRED.elasticities) : [],
      (from, to, effect) =>
        equilibria[0].rows[to].quantity > 0 && {
          product: names[to],
          priceOf: names[from],
          elasticity: (effect * point![from]) / sales!.quantities[to],
        },
    ),
  };
}

/**
 * The pressure on a price is the margin won back from new partners, per unit of sales lost. The savings are Werden's (1996)
 * compensating reductions, which leave every first-order condition as it was. A price at its cap needs none, and one held up by a
 * floor or a capacity needs only what outweighs that limit's shadow price.
 */
function pressureAndSavings(
  sales: Sales,
  { rows }: Equilibrium,
  { before, after }: Record<"before" | "after", Ownership>,
  own: readonly number[],
): Record<"pressures" | "savings", Vector> {
  const n = rows.length;
  const returning = returningShares(sales);
  const rents = rows.map(({ limit, shadowPrice }) => (limit === "capacity" ? (shadowPrice ?? 0) : 0));
  const margins = rows.map(({ price, marginalCost }, row) => price - (marginalCost ?? 0) - rents[row]);
  const [was, is] = [before, after].map((ownership) => recaptured(sales, ownership, margins));
  const pressures = is.map((value, row) => (value - was[row]) / (1 - returning[row]));

  const widen = (raised: Float64Array): Float64Array => {
    const wonBack = recaptured(sales, after, raised);
    const next = new Float64Array(n);
    for (const row of own) {
      const { limit, shadowPrice } = rows[row];
      const wanted = pressures[row] + (wonBack[row] - returning[row] * raised[row]) / (1 - returning[row]);
      if (limit === "min_price")
        next[row] = Math.max(0, wanted - (shadowPrice ?? 0) / (sales.outflows[row] * (1 - returning[row])));
      else if (limit !== "max_price" && limit !== "off") next[row] = wanted;
    }
    return next;
  };
  const sizes = priceSizes(rows.map(({ price }) => price));
  const { image, residual } = fixedPoint(widen, new Float64Array(n), (raised) =>
    sizes.map((size, row) => size + Math.abs(raised[row])),
  );
  const isKnown = maxNorm(residual) <= SOLVED && image.every((value, row) => Math.abs(value) < sizes[row] / SLIVER);
  return {
    pressures,
    savings: image.map((value, row) =>
      !isKnown ? Number.NaN : rents[row] > 0 ? Math.max(0, value - rents[row]) : value,
    ),
  };
}
