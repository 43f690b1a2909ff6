/** The interval Newton step that the searches share loses no zero, and closes in on a regular one. */
import { expect, test } from "vitest";
import { add, contains, exactly, midpoint, multiply, scale, subtract, width } from "../../src/numeric/interval.js";
import { intervalNewtonStep } from "../../src/numeric/interval-methods/newton.js";

const range = (lo, hi) => ({ lo, hi });

/** The circle `x² + y² = 25` and the line `y = x + 1`, which meet at (3, 4) and (−4, −3). */
function stepOnCircleAndLine(box) {
  const centre = box.map(midpoint);
  const [x, y] = centre.map(exactly);
  return intervalNewtonStep(box, {
    centre,
    values: [subtract(add(multiply(x, x), multiply(y, y)), exactly(25)), subtract(y, add(x, exactly(1)))],
    jacobian: [box.map((side) => scale(side, 2)), [exactly(-1), exactly(1)]],
    unknowns: [0, 1],
  });
}

test("a few steps close a box on a regular zero", () => {
  let box = [range(2, 4.5), range(3, 6)];
  for (let step = 0; step < 6; step++) box = stepOnCircleAndLine(box);
  expect([contains(box[0], 3), contains(box[1], 4)]).toEqual([true, true]);
  expect(Math.max(...box.map(width))).toBeLessThan(1e-13);
});

test("no box loses a zero, even where the Jacobian may be singular", () => {
  const reaches = [0, 0.1, 1, 5, 20];
  const around = (x) => reaches.flatMap((below) => reaches.map((above) => range(x - below, x + above)));
  const losing = around(3)
    .flatMap((first) => around(4).map((second) => [first, second]))
    .filter((box) => !stepOnCircleAndLine(box)?.every((side, i) => contains(side, [3, 4][i])));
  expect(losing).toEqual([]);
});

test("a box with no zero is proven empty", () => {
  expect(stepOnCircleAndLine([range(4, 5), range(4, 5)])).toBeNull();
});

test("a slope that may be 0 still rules out the points near the centre", () => {
  const step = (value) =>
    intervalNewtonStep([range(-1, 1)], {
      centre: [0],
      values: [exactly(value)],
      jacobian: [[range(-1, 4)]],
      unknowns: [0],
    });
  expect(step(2)).toEqual([{ lo: -1, hi: expect.closeTo(-0.5) }]);
  expect(step(5)).toBeNull();
});

test("a parameter keeps its range, and widens the unknown's", () => {
  // x = 2 p.
  const equations = { centre: [0, 1.5], values: [exactly(-3)], jacobian: [[exactly(1), exactly(-2)]], unknowns: [0] };
  expect(intervalNewtonStep([range(-9, 9), range(1, 2)], equations)).toEqual([
    { lo: expect.closeTo(2), hi: expect.closeTo(4) },
    range(1, 2),
  ]);
});
