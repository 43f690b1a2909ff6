/** Tolerances rest on the point that is judged. A huge bound or a steep formula elsewhere must not loosen them. */
import { expect, test } from "vitest";
import { compare, solve, verify } from "../../src/index.js";
import { expectPoints, pointsOf } from "../support/expect.js";
import { bertrand, cournot, twice } from "../support/markets.js";

const STEEP = { game: "mvi", lower: [0], upper: [100], F: ["exp(x1) - 5"] };

test.each([
  ["a price cap of 1e15", bertrand(twice({ max_price: 1e15 })), [40, 40]],
  [
    "a price cap of 1e9 under a curved constraint",
    bertrand(twice({ max_price: 1e9 }), { constraints: [{ formula: "x1^2 + x2^2", max: 1800 }] }),
    [30, 30],
  ],
  [
    "an exponential constraint",
    cournot([{ marginal_cost: 10 }], { constraints: [{ formula: "exp(x1)", max: 1000 }] }),
    [Math.log(1000)],
  ],
  ["an exponential F", STEEP, [Math.log(5)]],
  ["a solution at the origin", { game: "mvi", lower: [-1, -2], upper: [2, 1], F: ["x1", "x2"] }, [0, 0]],
])("%s gives the true solution", (_, model, point) => {
  expectPoints(pointsOf(solve(model)), [point], 1e-6);
  expect(verify(model, point).equilibrium).toBe(true);
});

test("an idle firm's gain is not excused by what its cost would be at capacity", () => {
  const market = cournot([{ marginal_cost: 10 }, { cost_formula: "20*q + exp(q/10) - 1", capacity: 400 }]);
  expect(verify(market, [45, 0]).equilibrium).toBe(false);
});

test("a large gap or a broken constraint is not excused by a formula's range", () => {
  expect(verify(STEEP, [13]).equilibrium).toBe(false);
  const model = (max) => ({
    game: "mvi",
    lower: [0, 0],
    upper: [50, 50],
    F: ["1", "1"],
    constraints: [{ formula: "exp(x1) + exp(x2)", max }],
  });
  expect(verify(model(20), [10, 10]).feasible).toBe(false);
  expect(solve(model(1)).status).toBe("infeasible");
});

test("a remote bound that cannot be replaced is refused", () => {
  const firms = [1, -1].map((lead) => ({ marginal_cost: 10, capacity: 1e20, extra: { lead } }));
  expect(() => solve(cournot(firms, { constraints: [{ weights: "lead", min: -5, max: 5 }] }))).toThrow(
    /far beyond the market's size/,
  );
});

test("a bound derived from one constraint does not put the blame on another", () => {
  const constraints = [
    { name: "supply", min: 200 },
    { name: "quota", max: 60 },
  ];
  expect(solve(cournot(twice({ marginal_cost: 10 }), { constraints })).warnings[0].message).toMatch(
    /"supply" and "quota"/,
  );
});

test("prices held far above their best by a floor need no saving in a merger", () => {
  const { merger } = compare(bertrand(twice({ min_price: 70, max_price: 90 })), { merge: ["A", "B"] });
  expect(merger.costSavings.map(({ perUnit }) => perUnit.high)).toEqual([0, 0]);
});
