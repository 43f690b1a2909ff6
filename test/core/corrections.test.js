/** One test for each correction to the paper. Where the printed rule can be switched on, the test shows it failing. */
import { describe, expect, test } from "vitest";
import { marketProblem } from "../../src/analysis/solve/by-monotonic.js";
import { reduceBox } from "../../src/brb/monotonic/reduce.js";
import { Reformulation } from "../../src/brb/monotonic/reformulation.js";
import { gameOf } from "../../src/games/kinds.js";
import { check, solve, verify } from "../../src/index.js";
import { Budget } from "../../src/numeric/budget.js";
import { expectPoints, pointsOf } from "../support/expect.js";
import {
  bertrand,
  constrained,
  cournot,
  duopoly,
  inUnits,
  randomBertrand,
  randomCournot,
  twice,
} from "../support/markets.js";
import { forRandom } from "../support/random.js";

const UNAIDED = { method: "monotonic", polish: false };
const SOLUTION = [100 / 3, 70 / 3];

function reformulate(market, overrides) {
  const { mvi, monotonicity: given } = marketProblem(gameOf(market), new Budget(Infinity));
  const monotonicity = { ...given, ...overrides };
  const problem = new Reformulation(mvi, monotonicity);
  const reduce = (lower, upper, replies = []) => {
    const rest = (corner) => corner.slice(lower.length);
    return reduceBox({ p: [...lower, ...rest(problem.a)], q: [...upper, ...rest(problem.b)], replies }, problem);
  };
  const w = (x) =>
    mvi.objective(x, x) + monotonicity.shift + x.reduce((total, part, i) => total + part * monotonicity.tilt[i], 0);
  return { mvi, problem, reduce, w };
}

const holds = (box, point) => box !== null && point.every((x, i) => box.p[i] <= x && x <= box.q[i]);

test("Lemma 10: without the tilt, reduction throws the solution away", () => {
  const box = [
    [0, 23],
    [34, 24],
  ];
  expect(holds(reformulate(duopoly(), { tilt: [0, 0] }).reduce(...box), SOLUTION)).toBe(false);
  expect(holds(reformulate(duopoly()).reduce(...box), SOLUTION)).toBe(true);
});

test("V: the printed value lies below w at the solution, and would cut it off", () => {
  const market = cournot([10, 20].map((marginal_cost) => ({ marginal_cost, capacity: 20 })));
  const { problem, w } = reformulate(market);
  expect(w([20, 20]) - w([0, 0])).toBeLessThan(w([20, 20]));
  expect(problem.V).toBeCloseTo(w([20, 20]), 9);
  expectPoints(pointsOf(solve(market, UNAIDED)), [[20, 20]], 1e-3);
});

test("Lemma 11's sign: prices go to the profit maximum, not the minimum at (10, 10)", () => {
  expectPoints(pointsOf(solve(bertrand(twice({ min_price: 10, max_price: 25 })), UNAIDED)), [[25, 25]], 1e-3);
});

test("Lemma 11's conditions: a market that fails them is still solved", () => {
  const market = bertrand(twice({ min_price: 10, max_price: 60 }));
  expect(check(market).lemma11[0].holds).toBe(false);
  expectPoints(pointsOf(solve(market, UNAIDED)), [[40, 40]], 0.005);
});

test("Lemma 11's proof: prices follow marginal cost and the rival's price, not the cap", () => {
  const prices = [60, 90].map(
    (max_price) =>
      pointsOf(
        solve(
          bertrand(twice({ max_price }), {
            crossPrice: [
              [0, 2],
              [0, 0],
            ],
          }),
        ),
      )[0],
  );
  expect(prices).toEqual([
    [45, 30],
    [45, 30],
  ]);
});

test("Proposition 7: with no h at all, the lower corner still moves", () => {
  const { p } = reformulate(duopoly()).reduce([0, 0], [34, 24]);
  expect(Math.max(p[0], p[1], p[2])).toBeGreaterThan(0);
});

test.each(["standard", "adaptive"])("%s subdivision: the search is the same in any units", (branching) => {
  const boxes = [1, 1024].map(
    (price) => solve(inUnits(duopoly(), price, 1), { ...UNAIDED, branching, tolerance: 1e-4 }).search.boxes,
  );
  expect(boxes[1]).toBe(boxes[0]);
});

test("C_j: a deviation must stay feasible with the rivals held fixed", () => {
  expect(verify(duopoly({ constraints: [{ max: 40 }] }), [25, 15])).toMatchObject({ equilibrium: true, maxGain: 0 });
  expect(verify(duopoly(), [25, 15]).maxGain).toBeGreaterThan(100);
});

test("Step 2(iii): the search ends at a relative tolerance, though no candidate is exact", () => {
  const [{ gap, producerSurplus }] = solve(duopoly(), UNAIDED).equilibria;
  expect(gap).toBeGreaterThan(0);
  expect(gap).toBeLessThan(1e-6 * producerSurplus);
});

test("Step 2(iii): a box with no feasible midpoint is kept", () => {
  const model = {
    game: "mvi",
    lower: [0, 0],
    upper: [3, 3],
    F: ["1", "1"],
    constraints: [{ formula: "x1*x2", min: 2, max: 2 }],
  };
  expectPoints(pointsOf(solve(model, UNAIDED)), [[Math.SQRT2, Math.SQRT2]], 0.005);
});

test("an empty list of boxes means no solution, which is not an empty feasible set", () => {
  const model = (min) => ({
    game: "mvi",
    lower: [0, 0],
    upper: [1, 1],
    F: ["x1 + 1", "x2 + 1"],
    constraints: [{ formula: "x1^2 + x2^2", min }],
  });
  expect([1, 3].map((min) => solve(model(min)).status)).toEqual(["none", "infeasible"]);
});

test("(17): there can be no variational equilibrium though a generalised one exists", () => {
  const firms = [1, -1].map((lead) => ({ marginal_cost: 10, fixed_cost: 1000, capacity: 60, extra: { lead } }));
  const market = cournot(firms, { constraints: [{ weights: "lead", min: -5, max: 5 }] });
  expect(solve(market)).toMatchObject({ status: "none", concept: "variational" });
  expect(verify(market, [0, 0])).toMatchObject({ equilibrium: false, maxGain: 0 });
});

describe("a reduction never loses a known solution", () => {
  test("by Proposition 7, from any box around it", () => {
    forRandom(150, (random) => {
      const owners = random.pick(["AB", "ABC"]);
      const plain = random.chance(0.5)
        ? randomCournot(random, owners, { continuous: true })
        : randomBertrand(random, owners);
      const market = random.chance(0.5) ? constrained(random, plain) : plain;
      const { mvi, reduce } = reformulate(market);
      const solutions = pointsOf(solve(market));
      const lost = solutions.filter((point) => {
        const reach = 10 ** random.between(-6, 0);
        const [lower, upper] = ["lo", "hi"].map((end) =>
          point.map((x, i) => x + reach * random.between(0, 1) * (mvi.box[i][end] - x)),
        );
        return !holds(reduce(lower, upper, solutions), point);
      });
      expect(lost).toEqual([]);
    });
  });

  test("by the response parts: each equilibrium lies in a box that was solved", () => {
    forRandom(100, (random) => {
      const market = random.chance(0.5) ? randomCournot(random, "ABAC") : randomBertrand(random, "ABC");
      const boxes = [];
      const points = pointsOf(solve(market, { onBox: (box) => boxes.push(box) }));
      const isIn = (point, { lower, upper, fate }) =>
        fate === "solved" && point.every((x, i) => lower[i] - 1e-7 <= x && x <= upper[i] + 1e-7);
      expect(points.filter((point) => !boxes.some((box) => isIn(point, box)))).toEqual([]);
    });
  });
});
