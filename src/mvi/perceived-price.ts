/**
 * The price that a block reckons with, given its conduct, its forward sales and the part of the price that it keeps.
 */

import type { Interval } from "../numeric/interval.js";
import { exactly, multiply, scale, subtract } from "../numeric/interval.js";
import type { Perception, PriceFunction, PriceLine } from "./aggregative.js";

/** A price as a block sees it. Where `price` is one stretch of a longer curve, moves are valued along the `whole`. */
export class PerceivedPrice implements PriceFunction {
  readonly line: PriceLine | null;
  readonly perception: Perception & { readonly of: PriceFunction };
  private readonly whole: Pick<PriceFunction, "value" | "values">;

  constructor(
    price: PriceFunction,
    { keep, conduct, forward }: Perception,
    whole: Pick<PriceFunction, "value" | "values"> = price,
  ) {
    const { line } = price;
    // Along a line, what is sold forward only shifts the marginal earnings.
    this.line = line && {
      intercept: keep * (line.intercept + conduct * line.slope * forward),
      slope: keep * line.slope,
    };
    this.perception = { keep, conduct, forward, of: price };
    this.whole = whole;
  }

  value(total: number): number {
    return this.perception.keep * this.whole.value(total);
  }

  values(total: Interval): Interval {
    return scale(this.whole.values(total), this.perception.keep);
  }

  earnings(own: Interval, total: Interval): Interval {
    const { of, keep, conduct, forward } = this.perception;
    return this.whole === of && conduct === 1 && forward === 0
      ? scale(of.earnings(own, total), keep)
      : multiply(this.exposed(own), this.values(total));
  }

  margins(own: Interval, total: Interval): Interval {
    const { of, keep } = this.perception;
    return scale(of.margins(this.felt(own), total), keep);
  }

  marginsByOwn(total: Interval): Interval {
    const { of, keep, conduct } = this.perception;
    return conduct === 0 ? exactly(0) : scale(of.marginsByOwn(total), keep * conduct);
  }

  marginsByTotal(own: Interval, total: Interval): Interval {
    const { of, keep } = this.perception;
    return scale(of.marginsByTotal(this.felt(own), total), keep);
  }

  marginSum(count: number, total: Interval): Interval {
    return this.perception.of.marginSum(count, total);
  }

  private exposed(own: Interval): Interval {
    return this.perception.forward === 0 ? own : subtract(own, exactly(this.perception.forward));
  }

  /** The sum at which a block that saw P as it is would have the same margin. */
  private felt(own: Interval): Interval {
    return scale(this.exposed(own), this.perception.conduct);
  }
}
