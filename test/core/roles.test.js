/** The certificate needs only a game's strategic form, and a firm's plan in it may span periods. */
import { expect, test } from "vitest";
import { certify } from "../../src/games/shared/certificate/certify.js";
import { sharedConstraints } from "../../src/games/shared/data/constraints.js";
import { quadraticPiece } from "../../src/mvi/pieces/piece.js";
import { Budget } from "../../src/numeric/budget.js";

/** The price is 60 − Q at night and 120 − Q by day. A dam has 40 units of water for both, and a gas plant costs 30. */
const INTERCEPTS = [60, 120];
const owners = [
  { name: "Dam", rows: [0, 1], cost: 0 },
  { name: "Gas", rows: [2, 3], cost: 30 },
];
const plan = [1, 1, 0, 0].map((water) => ({ extra: { water } }));

const twoPeriods = {
  owners,
  lower: [0, 0, 0, 0],
  upper: [100, 100, 100, 100],
  constraints: sharedConstraints({ firms: plan, constraints: [{ weights: "water", max: 40 }] }),
  objectives: {
    deviationsAt: (point) => (owner) => {
      const rival = owners.find((other) => other !== owner);
      const losses = INTERCEPTS.map((intercept, period) => [
        quadraticPiece({ lo: 0, hi: 100 }, 0, owner.cost + point[rival.rows[period]] - intercept, 1),
      ]);
      return { terms: losses, forms: [], turnover: () => 1000 };
    },
  },
};

const certified = (point) => certify(twoPeriods, point, { budget: new Budget(Infinity) });

test("a plan that puts the water where it is worth most is certified", () => {
  // The dam's marginal revenue is 30 in both periods.
  expect(certified([10, 30, 10, 30]).verdict).toBe("equilibrium");
});

test("one that is best in each period alone, for the water that it uses there, is refuted", () => {
  const { verdict, deviation } = certified([20, 20, 5, 35]);
  expect(verdict).toBe("refuted");
  expect(deviation).toMatchObject({ firm: "Dam", bestResponse: [expect.closeTo(12.5), expect.closeTo(27.5)] });
});
