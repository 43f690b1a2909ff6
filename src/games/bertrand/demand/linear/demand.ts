/** Linear demand as a demand system, for the pricing code that all forms share. */

import { isMMatrix, multiply, solveLinear } from "../../../../numeric/linear/linear-system.js";
import { SOLVED } from "../../../../numeric/tolerances.js";
import type { Vector } from "../../../../numeric/vectors.js";
import { denseDot } from "../../../../numeric/vectors.js";
import type { DemandSystem, DiversionTerm, Sales } from "../demand-system.js";
import { picked } from "../demand-system.js";
import { surplusAt } from "./accounts/surplus.js";

/** `q = base + effects × p`, in the terms that every form of demand shares. */
export class LinearSystem implements DemandSystem {
  readonly canRunOut = true;
  readonly isLinear = true;
  private readonly base: Vector;
  private readonly effects: readonly Float64Array[];
  private readonly outflows: Float64Array;
  /** One for each product's price. */
  private readonly diversionTerms: readonly DiversionTerm[];

  constructor({ base, effects }: { readonly base: Vector; readonly effects: readonly Float64Array[] }) {
    this.base = base;
    this.effects = effects;
    const indices = [...effects.keys()];
    this.outflows = new Float64Array(effects.map((row, j) => -row[j]));
    this.diversionTerms = indices.map((j) => ({
      from: { indices: [j], weights: [1 / this.outflows[j]] },
      to: { indices, weights: this.outflows.map((_, k) => (k === j ? 0 : effects[k][j])) },
    }));
  }

  at(prices: Vector): Sales {
    const { base, effects, outflows, diversionTerms } = this;
    const quantities = multiply(effects, new Float64Array(prices)).map((moved, row) => base[row] + moved);
    return {
      quantities,
      outflows,
      diversionTerms,
      bareMarkups: quantities.map((quantity, row) => quantity / outflows[row]),
      surplus: () => surplusAt({ effects }, [...quantities]) ?? Number.NaN,
      among(some) {
        const block = some.map((row) => picked(effects[row], some));
        const own = multiply(block, picked(prices, some));
        return new LinearSystem({ base: some.map((row, k) => quantities[row] - own[k]), effects: block });
      },
    };
  }

  /**
   * Assumes substitutes. Each round lowers the products whose demand is negative to where it is just 0. That can only take
   * demand from the rest, so none ever comes back (Chandrasekaran's method for linear complementarity).
   */
  virtualPrices(offers: Vector): Float64Array | null {
    const { base, effects, outflows } = this;
    const rows = [...effects.keys()];
    const prices = Float64Array.from(offers);
    const out = rows.filter((row) => offers[row] === Infinity);
    const demandFor = (row: number): number => base[row] + denseDot(effects[row], prices);
    for (;;) {
      const block = out.map((row) => picked(effects[row], out).map((effect) => -effect));
      if (!isMMatrix(block)) return null;
      for (const row of out) prices[row] = 0;
      solveLinear(block, out.map(demandFor))!.forEach((choke, k) => (prices[out[k]] = choke));
      const isOut = new Set(out);
      const short = rows.filter(
        (row) => !isOut.has(row) && demandFor(row) < -SOLVED * outflows[row] * Math.abs(prices[row]),
      );
      if (short.length === 0) return prices;
      out.push(...short);
    }
  }
}
