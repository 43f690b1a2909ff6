import { multiply } from "../../../numeric/linear-system.js";
import type { Vector } from "../../../numeric/vectors.js";
import type { Channel, DemandSystem, Sales } from "../system/demand.js";
import { picked } from "../system/demand.js";
import { surplusAt } from "./surplus.js";

/** `q = base + effects × p`, in the terms that every form of demand shares. */
export class LinearSystem implements DemandSystem {
  readonly canRunOut = true;
  readonly isLinear = true;
  private readonly base: Vector;
  private readonly effects: readonly Float64Array[];
  private readonly outflows: Float64Array;
  /** One for each product's price. */
  private readonly channels: readonly Channel[];

  constructor({ base, effects }: { readonly base: Vector; readonly effects: readonly Float64Array[] }) {
    [this.base, this.effects] = [base, effects];
    const indices = [...effects.keys()];
    this.outflows = new Float64Array(effects.map((row, j) => -row[j]));
    this.channels = indices.map((j) => ({
      from: { indices: [j], weights: [1 / this.outflows[j]] },
      to: { indices, weights: this.outflows.map((_, k) => (k === j ? 0 : effects[k][j])) },
    }));
  }

  at(prices: Vector): Sales {
    const { base, effects, outflows, channels } = this;
    const quantities = multiply(effects, new Float64Array(prices)).map((moved, row) => base[row] + moved);
    return {
      quantities,
      outflows,
      channels,
      bareMarkups: quantities.map((quantity, row) => quantity / outflows[row]),
      surplus: () => surplusAt({ effects }, [...quantities]) ?? Number.NaN,
      among(some) {
        const block = some.map((row) => picked(effects[row], some));
        const own = multiply(block, picked(prices, some));
        return new LinearSystem({ base: some.map((row, k) => quantities[row] - own[k]), effects: block });
      },
    };
  }
}
