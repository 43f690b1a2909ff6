import { describe, expect, test } from "vitest";
import { check, InputError, solve, verify } from "../../src/index.js";
import { expectPoints, pointsOf } from "../support/expect.js";
import { bertrand, constrained, cournot, duopoly, randomBertrand, randomCournot, twice } from "../support/markets.js";
import { forRandom } from "../support/random.js";

const square = (size) => ({ game: "mvi", lower: [0, 0], upper: [size, size] });
const OUTSIDE_CIRCLE = [{ formula: "x1^2 + x2^2", min: 1 }];

/** The tolerance is on the gap, which is of second order in the distance from a solution. */
function expectOneOf(solution, points, tolerance = 0.01) {
  const [point] = pointsOf(solution);
  const distance = (other) => Math.hypot(...other.map((x, i) => x - point[i]));
  expect(solution.status).toBe("found");
  expectPoints([point], [points.toSorted((a, b) => distance(a) - distance(b))[0]], tolerance);
}

describe.each([
  { branching: "standard", polish: false },
  { branching: "adaptive", polish: false },
  { branching: "standard", polish: true },
])("with %o", (settings) => {
  const options = { method: "monotonic", ...settings };

  test.each([
    ["the duopoly", duopoly(), [[100 / 3, 70 / 3]]],
    ["a corner", cournot([10, 20].map((marginal_cost) => ({ marginal_cost, capacity: 20 }))), [[20, 20]]],
    ["Bertrand at its caps", bertrand(twice({ min_price: 10, max_price: 25 })), [[25, 25]]],
    ["a quota", duopoly({ constraints: [{ max: 40 }] }), [[25, 15]]],
    ["an equality", duopoly({ constraints: [{ min: 50, max: 50 }] }), [[30, 20]]],
    [
      "a hyperbola",
      {
        game: "mvi",
        lower: [0.25, 0.25],
        upper: [4, 4],
        F: ["x2 + 1", "x1 + 4"],
        constraints: [{ formula: "x1*x2", min: 1 }],
      },
      [[2, 0.5]],
    ],
    [
      "a set that is not convex",
      { ...square(1), F: ["x2 + 1", "x1 + 1"], constraints: OUTSIDE_CIRCLE },
      [
        [1, 0],
        [0, 1],
      ],
    ],
    [
      "a g that is not separable",
      { ...square(2), F: ["1 + x1/4", "2 + x2"], g: "3*x1*x2", constraints: [{ min: 2 }] },
      [[2, 0]],
    ],
    [
      "a lifted constraint",
      { ...square(3), F: ["x2 + 1", "x1 + 1"], g: "x1^2", constraints: [{ formula: "x1 - x2^2", min: 1 }, { min: 3 }] },
      [[2, 1]],
    ],
    ["negative bounds and a falling F", { game: "mvi", lower: [-3], upper: [3], F: ["1 - x1"], g: "x1^2" }, [[-1]]],
    [
      "black boxes",
      { game: "mvi", lower: [0.25, 0.25], upper: [4, 4], F: ([a, b]) => [b + 1, a + 4], h: ([a, b]) => a * b - 1 },
      [[2, 0.5]],
    ],
    [
      "black boxes with a difference",
      {
        ...square(3),
        F: ([a, b]) => [b + 1, a + 1],
        g: ([a]) => a * a,
        h: ([a, b]) => a + b - 3,
        differences: [{ r: ([, b]) => b * b + 1, h: ([a]) => a }],
      },
      [[2, 1]],
    ],
  ])("solves %s", (_, model, points) => {
    expectOneOf(solve(model, options), points);
  });

  test("proves that there is no solution", () => {
    const model = { ...square(1), F: ["x1 + 1", "x2 + 1"], constraints: OUTSIDE_CIRCLE };
    expect(solve(model, options)).toMatchObject({ status: "none", complete: true });
  });
});

test("a curved constraint in three variables, whose Lagrangian is not convex, is certified", () => {
  const constraints = [{ formula: "x1*x2*x3", min: 8 }];
  const model = { game: "mvi", lower: [0, 0, 0], upper: [5, 5, 5], F: ["x2 + 1", "x3 + 1", "x1 + 1"], constraints };
  expectOneOf(solve(model), [[2, 2, 2]], 1e-6);
});

test("both methods agree on random small markets", () => {
  forRandom(60, (random) => {
    const owners = random.pick(["AB", "AB", "ABC", "AAB"]);
    const plain = random.chance(0.5)
      ? randomCournot(random, owners, { continuous: true })
      : randomBertrand(random, owners);
    const market = owners === "AB" && random.chance(0.5) ? constrained(random, plain) : plain;
    const all = solve(market);
    const one = solve(market, { method: "monotonic", tolerance: 1e-9 });
    const expected = all.equilibria.length > 0 ? "found" : all.status;
    expect(one.status).toBe(expected);
    if (expected === "found") expectOneOf(one, pointsOf(all), 1e-3);
  });
});

test("the trace has every box, and its fate", () => {
  const fates = [];
  const { search } = solve(duopoly(), {
    method: "monotonic",
    polish: false,
    tolerance: 1e-3,
    onBox: ({ fate }) => fates.push(fate),
  });
  expect(fates).toHaveLength(search.boxes);
  expect(fates.filter((fate) => fate === "split")).toHaveLength((search.boxes - 1) / 2);
  expect(fates.filter((fate) => fate === "solved")).toHaveLength(1);
});

test.each([
  [
    "a cost that jumps",
    cournot([{ marginal_cost: 10, fixed_cost: 5 }]),
    { method: "monotonic" },
    /fixed_cost.*continuous/,
  ],
  [
    "a formula for the response method",
    duopoly({ constraints: [{ formula: "x1*x2", max: 9 }] }),
    { method: "response" },
    /monotonic/,
  ],
  ["a black box that falls", { ...square(1), F: ([a, b]) => [2 - a, b] }, {}, /F\[0\].*increase/],
  ["a formula with no value", { ...square(1), F: ["ln(x1)", "1"] }, {}, /F\[0\].*finite/],
])("%s is refused in plain words", (_, model, options, words) => {
  expect(() => solve(model, options)).toThrow(InputError);
  expect(() => solve(model, options)).toThrow(words);
});

test("verify measures a bare MVI's gap", () => {
  const model = { ...square(1), F: ["x2 + 1", "x1 + 1"], constraints: OUTSIDE_CIRCLE };
  expect(verify(model, [1, 0]).equilibrium).toBe(true);
  expect(verify(model, [1, 1])).toMatchObject({ equilibrium: false, gap: expect.closeTo(2, 5) });
  expect(verify(model, [0.5, 0.5]).feasible).toBe(false);
});

describe("check", () => {
  test("gives Lemma 10's matrices, shift and tilt", () => {
    const { mvi, lemma10 } = check(duopoly());
    expect(mvi).toMatchObject({
      P: [
        [0, 1],
        [1, 0],
      ],
      Q: [
        [1, 0],
        [0, 1],
      ],
      gMin: -3625,
      shift: 3625,
    });
    expect(mvi.tilt).toEqual([expect.closeTo(90, 9), expect.closeTo(80, 9)]);
    expect(lemma10[0]).toEqual({ firm: "A", costIncreasing: true, gIncreasing: false });
  });

  test("gives both of Lemma 11's conditions for each firm", () => {
    expect(check(bertrand([{ max_price: 25 }, { max_price: 60 }, {}])).lemma11).toMatchObject([
      { first: 1, second: 20, holds: true },
      { first: 1, second: -120, holds: false },
      { first: 1, second: null, holds: false },
    ]);
  });

  test("says which assumptions of a bare MVI are proven", () => {
    const { assumptions } = check({
      ...square(3),
      F: ["x2 + 1", "5 - x1"],
      g: "x1^2",
      constraints: [{ name: "lead", formula: "x1 - x2^2", min: 1 }],
    });
    expect(assumptions.filter(({ proven }) => !proven).map(({ name }) => name)).toEqual([
      "F increases",
      "lead is monotonic",
    ]);
  });

  test("takes a market that the monotonic method cannot, and leaves large matrices out", () => {
    const firms = Array.from({ length: 51 }, (_, i) => ({ firm: `F${i}`, marginal_cost: 10, fixed_cost: 25 }));
    expect(check(cournot(firms)).mvi).toMatchObject({ P: null, tilt: null, gMin: -51 * 2000 });
  });
});
