import { expect, test } from "vitest";
import { ConvexProgram } from "../../src/numeric/convex/convex-program.js";
import { forRandom } from "../support/random.js";

const ramp = (lo, hi, slope, curvature = 0) => [{ lo, hi, slope, curvature }];

test("random programs, degenerate ones too, end at a point that meets the optimality conditions", () => {
  forRandom(400, (random) => {
    const number = random.chance(0.5) ? random.whole : random.between;
    const functions = Array.from({ length: random.whole(1, 30) }, () =>
      ramp(0, number(1, 9), number(-5, 5), random.pick([0, number(0, 2)])),
    );
    const inside = functions.map(([{ hi }]) => random.pick([0, hi, random.between(0, hi)]));
    const constraints = Array.from({ length: random.whole(1, 6) }, () => {
      const weights = functions.map(() => number(-2, 3) || 1);
      const level = weights.reduce((total, weight, j) => total + weight * inside[j], 0);
      return {
        indices: [...weights.keys()],
        weights,
        min: random.pick([level, -Infinity]),
        max: level + random.pick([0, 5]),
      };
    });
    const { point, multipliers, converged } = new ConvexProgram(functions, constraints).solve();

    const residual = (value, push, lo, hi) => Math.abs(value - Math.min(Math.max(value + push, lo), hi));
    const errors = [
      ...functions.map(([{ lo, hi, slope, curvature }], j) => {
        const charge = constraints.reduce((total, { weights }, k) => total + weights[j] * multipliers[k], 0);
        return residual(point[j], -(slope + curvature * point[j] + charge), lo, hi);
      }),
      ...constraints.map(({ weights, min, max }, k) =>
        residual(
          weights.reduce((total, weight, j) => total + weight * point[j], 0),
          multipliers[k],
          min,
          max,
        ),
      ),
    ];
    expect(converged).toBe(true);
    expect(Math.max(...errors)).toBeLessThan(1e-8);
  });
});

test("constraints that conflict are proven to", () => {
  const both = { indices: [0, 1], weights: [1, 1] };
  const constraints = [
    { ...both, min: 5, max: Infinity },
    { ...both, min: -Infinity, max: 4.999 },
  ];
  expect(new ConvexProgram([ramp(0, 9, 1), ramp(0, 9, -1, 1)], constraints).solve()).toBeNull();
});
