/**
 * A test for one equilibrium under capacities. A concave firm's best reply is continuous, and linear wherever the same
 * prices and quantities are held at their limits. Let N bound how far each price moves with each rival's, in any such
 * regime. If N's spectral radius is below 1, replies are a contraction, and have one fixed point.
 *
 * It assumes that every product sells in every equilibrium, so that each is a fixed point of the replies under the plain formula for demand.
 */

import { factorDefinite } from "../../../../../numeric/linear/cholesky.js";
import { factor, isMMatrix } from "../../../../../numeric/linear/linear-system.js";
import { zeros } from "../../../../../numeric/vectors.js";
import type { Sellers } from "../../../data/sellers.js";
import { picked } from "../../demand-system.js";
import type { Products } from "../data/products.js";
import { conditionsOf } from "./first-order-conditions.js";
import { recaptureIsPositive } from "./price-bounds.js";

/** A firm with more regimes than this is not tested. */
const MOST_REGIMES = 1024;

interface Held {
  readonly price: boolean;
  readonly quantity: boolean;
}

export function repliesContract(products: Products, sellers: Sellers): boolean {
  const { own, cross } = conditionsOf(products);
  const slopes = cross.map((row, j) => row.with(j, own[j]));
  const slack = slopes.map((row, j) => new Float64Array(row.length).fill(1, j, j + 1));
  const staysAboveCost = recaptureIsPositive(sellers, products);
  for (const { rows } of products.owners) {
    const choices = rows.map((row) => waysToHold(sellers, row, staysAboveCost));
    const isConcave = factorDefinite(rows.map((j) => picked(slopes[j], rows)));
    if (!isConcave || choices.reduce((count, ways) => count * ways.length, 1) > MOST_REGIMES) return false;
    const regimes = choices.reduce<Held[][]>(
      (partial, ways) => partial.flatMap((held) => ways.map((way) => [...held, way])),
      [[]],
    );
    for (const regime of regimes) {
      responsesIn(regime, rows, slopes, products.effects).forEach((responses, k) => {
        const row = slack[rows[k]];
        responses.forEach(
          (response, rival) => rows.includes(rival) || (row[rival] = Math.min(row[rival], -Math.abs(response))),
        );
      });
    }
  }
  return isMMatrix(slack);
}

/** A floor at or below cost binds at no equilibrium whose prices stay above cost, and is left out of the replies. */
function waysToHold({ lower, upper, linearCost, capacity }: Sellers, row: number, staysAboveCost: boolean): Held[] {
  const floorMayBind = !staysAboveCost || lower[row] > linearCost[row];
  const prices = upper[row] < Infinity || floorMayBind ? [false, true] : [false];
  const quantities = capacity[row] < Infinity ? [false, true] : [false];
  return prices.flatMap((price) => quantities.map((quantity) => ({ price, quantity })));
}

/** How each own price moves with every other. The unknowns are the own prices, and then the rents on the quantities. */
function responsesIn(
  regime: readonly Held[],
  rows: readonly number[],
  slopes: readonly Float64Array[],
  effects: readonly Float64Array[],
): Float64Array[] {
  const size = slopes.length;
  const unit = (length: number, place: number): Float64Array => new Float64Array(length).fill(1, place, place + 1);
  const none = zeros(rows.length);
  const equations = [
    ...rows.map((j, k) =>
      regime[k].price
        ? { prices: unit(size, j), rents: none }
        : { prices: slopes[j], rents: rows.map((i) => effects[i][j]) },
    ),
    ...rows.map((j, k) =>
      regime[k].quantity
        ? { prices: effects[j], rents: none }
        : { prices: new Float64Array(size), rents: unit(rows.length, k) },
    ),
  ];
  const solve = factor(equations.map(({ prices, rents }) => [...picked(prices, rows), ...rents]));
  if (!solve) return [];
  const columns = slopes.map((_, rival) => solve(equations.map(({ prices }) => prices[rival])));
  return rows.map((_, k) => Float64Array.from(columns, (column) => column[k]));
}
