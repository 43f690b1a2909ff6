/**
 * A Latin hypercube (McKay, Beckman and Conover 1979): each input's range is cut into as many equally likely strata as there
 * are draws, and each stratum is drawn once, in an order of the input's own. A draw depends only on its number, the seed and
 * the target, so every thread makes the same, and adding an input leaves the others' as they were.
 */
import type { Change } from "../../model/changes/change.js";
import type { Uncertain } from "./distributions.js";

export const DEFAULT_DRAWS = { draws: 1_000, seed: 1 };

export class Sample {
  readonly inputs: readonly Uncertain[];
  readonly count: number;
  readonly seed: number;
  /** For each input, the stratum of each draw. */
  private readonly strata: readonly Uint32Array[];
  /** For each input, the key of its random numbers: the even ones shuffle its strata, and the odd ones draw within them. */
  private readonly keys: readonly number[];

  constructor(inputs: readonly Uncertain[], count: number, seed: number) {
    this.inputs = inputs;
    this.count = count;
    this.seed = seed;
    this.keys = inputs.map(({ target }) =>
      Array.from(`${seed} ${target}`, (letter) => letter.codePointAt(0)!).reduce(mixed, 0),
    );
    this.strata = this.keys.map((key) => {
      // Fisher and Yates's shuffle, which places each new number as it comes.
      const order = new Uint32Array(count);
      for (let k = 0; k < count; k++) {
        const other = Math.floor(fraction(key, 2 * k) * (k + 1));
        order[k] = order[other];
        order[other] = k;
      }
      return order;
    });
  }

  valueAt(input: number, draw: number): number {
    return this.inputs[input].quantile(
      (this.strata[input][draw] + fraction(this.keys[input], 2 * draw + 1)) / this.count,
    );
  }

  changesAt(draw: number): Change[] {
    return this.inputs.map(({ target, operator }, input) => ({ target, operator, value: this.valueAt(input, draw) }));
  }
}

/* oxlint-disable no-magic-numbers -- The constants are those of MurmurHash3's finaliser, and the golden ratio's. */

/** 32 bits, of which each depends on every bit of both numbers. */
function mixed(key: number, number: number): number {
  let bits = key + Math.imul(number + 1, 0x9e3779b9);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** Strictly between 0 and 1. */
function fraction(key: number, number: number): number {
  return (mixed(mixed(key, number), 0) + 0.5) / 2 ** 32;
}
