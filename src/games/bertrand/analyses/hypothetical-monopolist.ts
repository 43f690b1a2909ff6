/**
 * The hypothetical monopolist sets the merging firms' prices for their own profit, within their bounds, capacities and
 * shared constraints. It plays in a market whose other prices are fixed, so demand runs out for it as for any firm.
 */

import { LATEST_VERSION } from "../../../model/market.js";
import type { Point } from "../../../mvi/general/field.js";
import { FEASIBILITY_TOLERANCE } from "../../../numeric/tolerances.js";
import { dot, maxNorm } from "../../../numeric/vectors.js";
import type { Objection } from "../../roles/comparing.js";
import type { ProductMarket } from "../data/market.js";
import { areRemote, sellersOf } from "../data/sellers.js";
import { effectsAmong } from "../demand/demand-system.js";
import type { Screened } from "./cost-savings.js";
import { idleProducts, isIdle } from "./idle-products.js";

/** Constraints on prices need bounds. An unlimited price is capped at so many times the highest that is in sight. */
const CAP_FACTOR = 100;

/** For each of the members' rows, its price under the monopolist and whether it then sells. */
export function monopolistPrices(screened: Screened): { price: number; sells: boolean }[] | Objection {
  const { system, equilibrium, merger, own } = screened;
  const { rows } = equilibrium;
  if (own.some((row) => rows[row].quantity < 0))
    return { objection: "the merging firms sell a negative amount to begin with." };
  if (own.some((row) => rows[row].quantity > 0 && rows[row].price <= 0))
    return { objection: "a price is 0 to begin with, so its rise is no fraction of it." };
  const { market, prices } = withRivalsHeld(screened);
  const { outflows } = system.at(equilibrium.point);
  const rounding = (row: number): number => FEASIBILITY_TOLERANCE * Math.abs(outflows[row] * rows[row].price);

  let reply = merger.bestReplyIn(market, prices);
  if ("objection" in reply) return reply;
  const first = reply;
  if (own.some((row) => first.quantities[row] < -rounding(row))) {
    const cap = CAP_FACTOR * Math.max(maxNorm(prices), maxNorm(first.point));
    reply = merger.bestReplyIn(withSalesKeptUp(market, screened, cap), prices);
    if ("objection" in reply) return reply;
    if (maxNorm(reply.point) > cap / 2) return { objection: "it would raise them without limit." };
  }
  const { point, quantities } = reply;
  if (areRemote(sellersOf(market, system), point)) return { objection: "they are too high to be worked out." };
  return own.map((row) => {
    if (system.canRunOut) return { price: point[row], sells: quantities[row] > rounding(row) };
    // A product that is off the market has a price only as a placeholder.
    return isIdle(rows[row]) ? { price: rows[row].price, sells: false } : { price: point[row], sells: true };
  });
}

/** A rival keeps its price, or if idle its offer, and serves whoever comes. Stakes are left out. */
function withRivalsHeld({ market, system, equilibrium, merger, own }: Screened): {
  market: ProductMarket;
  prices: Point;
} {
  const prices = [...equilibrium.point];
  const members = new Set(own);
  for (const { row, offer } of idleProducts(market, system, equilibrium)) if (!members.has(row)) prices[row] = offer;
  const firms = merger.merged.firms.map((product, row) => {
    if (members.has(row)) return product;
    const { capacity, ...unlimited } = product;
    const isOffTheMarket = capacity === 0 && !system.canRunOut;
    return { ...(isOffTheMarket ? product : unlimited), min_price: prices[row], max_price: prices[row] };
  });
  // The first version of the format withdraws no product. It is kept only where a rival's sales are already negative.
  const version = equilibrium.rows.some(({ quantity }) => quantity < 0) ? market.version : LATEST_VERSION;
  return { market: { ...merger.merged, version, firms, stakes: undefined }, prices };
}

/**
 * Linear demand withdraws no product among complements, or under shared constraints or economies of scale. There each
 * of the monopolist's quantities is kept from falling below 0 by a constraint on its prices.
 */
function withSalesKeptUp(market: ProductMarket, { system, equilibrium, own }: Screened, cap: number): ProductMarket {
  const effects = effectsAmong(system.at(equilibrium.point), own);
  const prices = own.map((row) => equilibrium.point[row]);
  const columns = own.map((row) => `effect on the sales of row ${row}`);
  const firms = market.firms.map((product, row) => {
    const weights = columns.map((column, k) => [column, effects[k][own.indexOf(row)] ?? 0]);
    const max_price = Math.min(product.max_price ?? Infinity, cap);
    return { ...product, max_price, extra: { ...product.extra, ...Object.fromEntries(weights) } };
  });
  const floors = own.map((row, k) => ({
    name: columns[k],
    weights: columns[k],
    min: dot(effects[k], prices) - equilibrium.rows[row].quantity,
  }));
  return { ...market, firms, constraints: [...(market.constraints ?? []), ...floors] };
}
