/** The zero of a function of one variable, within a bracket. */

const MOST_STEPS = 300;
const BISECTION_PERIOD = 3;

/**
 * Where a continuous function crosses zero between two points of opposite sign, by default to full precision.
 * False position with the Illinois rule, and a bisection at every third step to bound the work.
 */
export function crossing(f: (x: number) => number, from: number, to: number, precision = 0): number {
  let a = from;
  let b = to;
  let fa = f(from);
  let fb = f(to);
  if (fa === 0) return a;
  for (let step = 0; step < MOST_STEPS && fb !== 0 && Math.abs(b - a) > precision; step++) {
    const middle = a + (b - a) / 2;
    if (middle === a || middle === b) break;
    const secant = b - (fb * (b - a)) / (fb - fa);
    const x = (step + 1) % BISECTION_PERIOD > 0 && (secant - a) * (secant - b) < 0 ? secant : middle;
    const fx = f(x);
    if (fx > 0 === fb > 0) fa /= 2;
    else {
      a = b;
      fa = fb;
    }
    b = x;
    fb = fx;
  }
  return b;
}
