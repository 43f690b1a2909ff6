/** Least squares by a line with breaks, each placed where it helps most. So an effect confined to a few draws is still seen. */

const FEWEST_IN_PIECE = 4;

/** Running sums of points, which give their best straight line. */
class Moments {
  count = 0;
  meanX = 0;
  meanY = 0;
  private xx = 0;
  private xy = 0;
  private yy = 0;

  /** Welford's update, which loses no digits to a large mean. */
  add(x: number, y: number): void {
    const offX = x - this.meanX;
    const offY = y - this.meanY;
    this.count++;
    this.meanX += offX / this.count;
    this.meanY += offY / this.count;
    this.xx += offX * (x - this.meanX);
    this.xy += offX * (y - this.meanY);
    this.yy += offY * (y - this.meanY);
  }

  get slope(): number {
    return this.xx > 0 ? this.xy / this.xx : 0;
  }

  get error(): number {
    return this.yy - this.slope * this.xy;
  }
}

/** `x` rises, and a break must lower the sum of squared errors by `worthBreaking`. Fills `fitted`, and returns its degrees of freedom. */
export function brokenLine(x: Float64Array, y: Float64Array, worthBreaking: number, fitted: Float64Array): number {
  const errorBefore = new Float64Array(x.length);
  const fit = (from: number, to: number): number => {
    const whole = new Moments();
    for (let k = from; k < to; k++) {
      errorBefore[k] = whole.error;
      whole.add(x[k], y[k]);
    }
    const after = new Moments();
    let least = whole.error - worthBreaking;
    let breakAt = -1;
    for (let k = to - 1; k >= from + FEWEST_IN_PIECE; k--) {
      after.add(x[k], y[k]);
      const error = errorBefore[k] + after.error;
      if (after.count >= FEWEST_IN_PIECE && error < least) {
        least = error;
        breakAt = k;
      }
    }
    // A break frees two more parameters: where it is, and the level after it.
    if (breakAt >= 0) return fit(from, breakAt) + fit(breakAt, to) + 2;
    for (let k = from; k < to; k++) fitted[k] = whole.meanY + whole.slope * (x[k] - whole.meanX);
    return 1;
  };
  return fit(0, x.length);
}
