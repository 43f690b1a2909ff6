/**
 * Where a continuous function crosses zero between two points of opposite sign, to full precision.
 * False position with the Illinois rule, and a bisection at every third step to bound the work.
 */
export function crossing(f: (x: number) => number, from: number, to: number): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  if (fa === 0) return a;
  for (let step = 0; step < 300 && fb !== 0; step++) {
    const middle = a + (b - a) / 2;
    if (middle === a || middle === b) break;
    const secant = b - (fb * (b - a)) / (fb - fa);
    const x = step % 3 < 2 && (secant - a) * (secant - b) < 0 ? secant : middle;
    const fx = f(x);
    if (fx > 0 === fb > 0) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
  }
  return b;
}
