/**
 * A proof that every product of a linear market of substitutes sells, in every equilibrium.
 *
 * An owner may drop a product that could sell, if the margin at its choke price is at most the worth of its buyers: what
 * they bring to the other products that the owner counts. Buyers are passed on by every product that is idle, so one firm's
 * dropping can make another's pay, and looking at one equilibrium shows nothing. Both sides of that test are linear in the
 * margins once it is known which products are idle. So it is refuted over a box that holds every equilibrium's margins: first
 * for all products at once, then firm by firm, and then for each set of those that are left.
 */

import { isMMatrix, solveLinear } from "../../../../../numeric/linear/linear-system.js";
import { SAFE_MARGIN } from "../../../../../numeric/tolerances.js";
import { cancellingSum, dot } from "../../../../../numeric/vectors.js";
import type { Sellers } from "../../../data/sellers.js";
import { idleOffer } from "../../../data/sellers.js";
import type { Products } from "../data/products.js";
import type { PriceBounds } from "./price-bounds.js";
import { loneProducts, sellsAgainst } from "./price-bounds.js";

/** The operations that each of the two closer looks may take. They are counted, not timed, so that every run ends alike. */
const MOST_EFFORT = 50_000_000;

type Matrix = readonly Float64Array[];

/** Demand with some products withdrawn. Each row has its own product on the diagonal, and 0 for the other withdrawn ones. */
interface Flows {
  /** Row k is its demand per unit of each margin, and last its demand when every margin is 0. */
  readonly demand: Matrix;
  /** Row k is what each product gains per unit of k's price. */
  readonly diversion: Matrix;
}

/** Of each product's price over the cost of its first unit. */
interface Margins {
  readonly least: readonly number[];
  readonly most: readonly number[];
}

export function everyProductSells(sellers: Sellers, products: Products, { lowest, highest }: PriceBounds): boolean {
  const { linearCost, lower, upper } = sellers;
  const rows = [...products.effects.keys()];
  const isLone = loneProducts(sellers);
  const sellsAt = sellsAgainst(sellers, lowest);
  // A lone product sells if it can at its offer. Any other must at least be able to, at its floor.
  if (!rows.every((row) => sellsAt(row, isLone[row] ? idleOffer(sellers, row) : lower[row]))) return false;
  const doubtful = rows.filter((row) => !isLone[row] && !sellsAt(row, upper[row]));
  if (doubtful.length === 0) return true;

  const margins = {
    least: rows.map((row) => lowest[row] - linearCost[row]),
    most: rows.map((row) => highest[row] - linearCost[row]),
  };
  const proof = new DroppingProof(sellers, products, margins);
  if (proof.clearsAll(doubtful)) return true;
  return rows.every((row) => sellsAt(row, lowest[row])) && proof.clearsEachSet(proof.afterEachFirm(doubtful));
}

class DroppingProof {
  private readonly sellers: Sellers;
  private readonly margins: Margins;
  private readonly allOnSale: Flows;
  private readonly rows: readonly number[];
  private readonly products: Products;

  constructor(sellers: Sellers, products: Products, margins: Margins) {
    const { effects } = products;
    const atCost = sellers.system.at(sellers.linearCost).quantities;
    this.sellers = sellers;
    this.products = products;
    this.margins = margins;
    this.rows = [...effects.keys()];
    this.allOnSale = {
      demand: effects.map((row, k) => Float64Array.of(...row, atCost[k])),
      diversion: effects.map((row, k) => row.map((_, i) => effects[i][k])),
    };
  }

  /**
   * Of the idle products, take the one whose buyers are worth most to some owner, for its margin. If any is dropped that ratio
   * is at least 1, and the test holds of this product even with each other idle one worth only its margin.
   */
  clearsAll(doubtful: readonly number[]): boolean {
    const { ownerOf, ownerCount, holdings } = this.sellers;
    const heaviestStake = new Float64Array(ownerCount);
    for (const { held, weight } of holdings) heaviestStake[held] = Math.max(heaviestStake[held], weight);
    const weights = loneProducts(this.sellers).map((isLone, row) => (isLone ? heaviestStake[ownerOf[row]] : 1));
    return doubtful.every((k) => paysToSell(k, this.allOnSale, weights, this.margins));
  }

  /** The same among the products that one firm counts, with all other doubtful ones passing buyers on. Returns those still in doubt. */
  afterEachFirm(doubtful: readonly number[]): readonly number[] {
    const { ownerOf } = this.sellers;
    const firms = new Set(doubtful.map((row) => ownerOf[row]));
    if (firms.size * doubtful.length * this.rows.length ** 2 > MOST_EFFORT) return doubtful;
    let left = doubtful;
    for (const firm of firms) {
      const counted = this.weightsOf(firm);
      const group = left.filter((row) => counted[row] > 0);
      const others = left.filter((row) => counted[row] === 0);
      const diversion = others.reduce<Matrix | null>(
        (matrix, row) => matrix && eliminating(matrix, row),
        this.allOnSale.diversion,
      );
      const weights = counted.map((weight, row) => (group.includes(row) ? 1 : weight));
      const isCleared =
        diversion && group.every((k) => paysToSell(k, { ...this.allOnSale, diversion }, weights, this.margins));
      if (isCleared) left = left.filter((row) => ownerOf[row] !== firm);
    }
    return left.length < doubtful.length ? this.afterEachFirm(left) : left;
  }

  /**
   * Whether no set of these can be just the idle ones. It assumes that every product has buyers when all prices are at their
   * lowest. Then a set whose demands, passed among them, do not die out can never all be idle.
   */
  clearsEachSet(doubtful: readonly number[]): boolean {
    if (2 ** doubtful.length * this.rows.length ** 2 * (this.rows.length + 2) > MOST_EFFORT) return false;
    const weights = new Map(doubtful.map((row) => [row, this.weightsOf(this.sellers.ownerOf[row])]));
    const clearsSupersets = (idle: readonly number[], flows: Flows, others: readonly number[]): boolean =>
      others.every((row, k) => {
        const demand = eliminating(flows.demand, row);
        const diversion = eliminating(flows.diversion, row);
        if (!demand || !diversion) return true;
        const set = [...idle, row];
        const next = { demand, diversion };
        const isRefutedWithin = (margins: Margins): boolean =>
          set.some((j) => paysToSell(j, next, weights.get(j)!, margins));
        const isRefuted = isRefutedWithin(this.margins) || isRefutedWithin(this.marginsWith(set, demand));
        return isRefuted && clearsSupersets(set, next, others.slice(k + 1));
      });
    return clearsSupersets([], this.allOnSale, doubtful);
  }

  /**
   * A product that sells is at its floor, or just fits its capacity, or gains nothing by a lower price, at which the idle ones
   * stay out. Those conditions are `Z m ≤ b`. If Z is an M-matrix, then `m ≤ floors + Z⁻¹ max(b − Z floors, 0)`.
   */
  private marginsWith(idle: readonly number[], demand: Matrix): Margins {
    const { sellers, margins, rows } = this;
    const { ownerOf, linearCost, quadraticCost, lower, capacity } = sellers;
    const selling = rows.filter((row) => !idle.includes(row));
    const atCost = (i: number): number => demand[i][rows.length];
    const floors = selling.map((i) => {
      const pull = selling.reduce(
        (total, j) => (j === i || demand[i][j] === 0 ? total : total + demand[i][j] * margins.most[j]),
        atCost(i),
      );
      return Math.max(0, lower[i] - linearCost[i], capacity[i] < Infinity ? (capacity[i] - pull) / demand[i][i] : 0);
    });
    const steepness = selling.map((i) => 1 - 2 * quadraticCost[i] * demand[i][i]);
    const Z = selling.map((i, k) => {
      const weights = this.weightsOf(ownerOf[i]);
      return Float64Array.from(selling, (j) => -steepness[k] * demand[i][j] - weights[j] * demand[j][i]);
    });
    if (!floors.every(Number.isFinite) || !isMMatrix(Z)) return margins;
    const excess = selling.map((i, k) => Math.max(steepness[k] * atCost(i) - dot(Z[k], floors), 0));
    const rises = solveLinear(Z, excess)!;
    const most = [...margins.most];
    selling.forEach((i, k) => (most[i] = Math.min(most[i], (1 + SAFE_MARGIN) * (floors[k] + rises[k]))));
    return { least: margins.least, most };
  }

  /** How much a firm counts the profit on each product. */
  private weightsOf(firm: number): number[] {
    const weights = this.rows.map(() => 0);
    for (const [row, weight] of this.products.countedBy(this.products.owners[firm])) weights[row] = weight;
    return weights;
  }
}

/** Whether product k's margin at its choke price exceeds the worth of its buyers, at all margins within the bounds. */
function paysToSell(
  k: number,
  { demand, diversion }: Flows,
  weights: readonly number[],
  { least, most }: Margins,
): boolean {
  let surplus = demand[k][weights.length] / -demand[k][k];
  let size = Math.abs(surplus);
  for (let i = 0; i < weights.length; i++) {
    if (i === k) continue;
    const lift = demand[k][i] / -demand[k][k];
    const net = cancellingSum(lift, (weights[i] * diversion[k][i]) / diversion[k][k]);
    // A buyer is worth nothing at a negative margin. So the term is concave in the margin, and least at an end of its range.
    const atLeast = (least[i] < 0 ? lift : net) * least[i];
    const term = net < 0 ? Math.min(atLeast, net * Math.max(most[i], 0)) : atLeast;
    surplus += term;
    size += Math.abs(term);
  }
  return surplus > SAFE_MARGIN * size && Math.max(demand[k][k], diversion[k][k]) < 0;
}

/** One step of Gauss-Jordan elimination. Null if all of that product's buyers come back to it. */
function eliminating(matrix: Matrix, k: number): Matrix | null {
  const pivot = matrix[k];
  if (!(pivot[k] < 0)) return null;
  return matrix.map((row, i) => {
    if (i === k || row[k] === 0) return row;
    const share = row[k] / -pivot[k];
    return row.map((entry, j) => (j === k ? 0 : cancellingSum(entry, share * pivot[j])));
  });
}
