/** Where rounding, overflow or a tolerance could make the monotonic method's verdict false. */
import { describe, expect, test } from "vitest";
import { encloser } from "../../src/formula/enclose.js";
import { parseInVariables } from "../../src/formula/parse.js";
import { solve, verify } from "../../src/index.js";
import { formulaField, isMet } from "../../src/mvi/general/field.js";
import { taylorBound } from "../../src/mvi/inner/taylor-bound.js";
import { expectPoints, pointsOf } from "../support/expect.js";
import { bertrand, cournot, twice } from "../support/markets.js";
import { forRandom } from "../support/random.js";
import { forSteps } from "../support/steps.js";

const mvi = (lower, upper, F, more) => ({ game: "mvi", lower, upper, F, ...more });
const MONOTONIC = { method: "monotonic" };

describe("an MVI with no solution has none found", () => {
  const constraints = [{ formula: "x1^2 + x2^2", min: 1 }];
  const F = ["x1 + 1", "x2 + 1"];
  const FAR = 1e7;
  const corner = Math.SQRT1_2;

  test.each([
    ["beside a huge fixed variable", mvi([0, 0, 1e9], [1, 1, 1e9], [...F, "1"], { constraints }), [1, 0, 1e9]],
    ["beside a huge slope", mvi([0, 0, 1], [1, 1, 2], [...F, "1e9"], { constraints }), [1, 0, 1]],
    ["beside a stiff variable", mvi([0, 0, 0], [1, 1, 2], [...F, "1e9*(x3 - 1)"], { constraints }), [1, 0, 1]],
    ["under a huge constant", mvi([0, 0], [1, 1], F, { g: "1e20", constraints }), [corner, corner]],
    [
      "on a box far from 0",
      mvi([FAR, FAR], [FAR + 1, FAR + 1], ["x1 - 1e7 + 1", "x2 - 1e7 + 1"], {
        constraints: [{ formula: "(x1 - 1e7)^2 + (x2 - 1e7)^2", min: 1 }],
      }),
      [FAR + 1, FAR],
    ],
  ])("%s", (_, model, claimed) => {
    expect(solve(model, forSteps(3000)).equilibria).toEqual([]);
    const { equilibrium, gap } = verify(model, claimed);
    expect(equilibrium).toBe(false);
    expect(gap).toBeGreaterThan(0.4);
  });
});

test.each([
  ["w overflows at the top of the box", mvi([0], [709], ["exp(x1) - exp(1)"]), [1]],
  [
    "the only feasible point is one but for rounding",
    mvi([0.1, 0.2], [0.1, 0.2], ["1", "1"], { constraints: [{ max: 0.3 }] }),
    [0.1, 0.2],
  ],
  ["a kink lies in a huge box", mvi([0], [1e20], ["-1"], { g: "3*max(0, x1 - 5)" }), [5]],
])("the solution is found where %s", (_, model, point) => {
  expectPoints(pointsOf(solve(model)), [point], 1e-9);
  expect(verify(model, point).equilibrium).toBe(true);
});

test("a point whose values overflow is left undecided", () => {
  expect(verify(mvi([0], [709], ["exp(x1) - exp(1)"]), [708])).toMatchObject({
    equilibrium: false,
    gap: null,
    warnings: [{ code: "undecided" }],
  });
});

test("a huge variable does not excuse another's leaving its bounds", () => {
  expect(verify(mvi([0, 0], [1, 1e7], ["1", "-1"]), [-5, 1e7]).feasible).toBe(false);
});

test("an infinite value meets no constraint", () => {
  expect(isMet({ field: { value: () => Infinity }, min: -Infinity, max: 0 }, [1])).toBe(false);
});

test("a function that has no value at one corner is refused", () => {
  const g = ([a, b]) => (a === 1 && b === 1 ? Number.NaN : a);
  expect(() => solve(mvi([0, 0], [1, 1], ([a, b]) => [a + 1, b + 1], { g }))).toThrow(/g: .*NaN at \(1, 1\)/);
});

test("a root of a negative number is refused, however steep the rest of its base", () => {
  expect(() => solve(mvi([0], [100], ["1"], { g: "sqrt(exp(x1) - 5)" }))).toThrow(/finite value near 0/);
  expect(solve(mvi([0], [1], ["0"], { g: "x1 + sqrt(x1*(1 - x1))" })).status).toBe("found");
});

test("an enclosure holds a value whose factors overflow and underflow", () => {
  const { lo, hi } = encloser(parseInVariables("exp(x1)*exp(-x1)"))([{ lo: 800, hi: 900 }]);
  expect([lo <= 1, hi >= 1]).toEqual([true, true]);
});

test("the second-order bound on a huge box is not above the minimum", () => {
  const objective = formulaField(parseInVariables("0.3*x1^2 - 3*x1"), 1)();
  forRandom(50, (random) => {
    const box = [{ lo: 0, hi: 10 ** random.between(8, 14) }];
    expect(taylorBound(objective, [], [], { box, best: null })).toBeLessThanOrEqual(-7.5);
  });
});

describe("markets", () => {
  test("a tiny firm is held to its own best reply", () => {
    const market = cournot([
      { marginal_cost: 10, capacity: 100 },
      { marginal_cost: 55.3, quadratic_cost: -100, capacity: 0.005 },
    ]);
    expect(solve(market, MONOTONIC).equilibria[0].point[1]).toBe(0.005);
  });

  test("a huge cost that must be paid does not loosen the tolerance", () => {
    const market = cournot([
      { marginal_cost: 10, capacity: 100, min_output: 1, fixed_cost: 1e12 },
      { marginal_cost: 20, capacity: 100 },
    ]);
    expectPoints(pointsOf(solve(market, { ...MONOTONIC, polish: false })), [[100 / 3, 70 / 3]], 0.01);
  });

  test("a monopolist, whose slopes all vanish at its best output, is still judged by its profit", () => {
    const market = cournot([{ marginal_cost: 10.1, capacity: 70 }]);
    const { search, status } = solve(market, { ...MONOTONIC, polish: false });
    expect([status, search.boxes < 1000]).toEqual(["found", true]);
  });

  test("a price that runs away is no equilibrium", () => {
    const demand = { type: "isoelastic", price: 50, quantity: 60, elasticity: 0.5 };
    const market = cournot(twice({ marginal_cost: 10, capacity: 100 }), { demand });
    expect(solve(market).status).toBe("none");
    expect(solve(market, { ...MONOTONIC, ...forSteps(2000) }).equilibria).toEqual([]);
  });

  test("nor is it one where a constraint binds", () => {
    const demand = { type: "isoelastic", price: 50, quantity: 60, elasticity: 0.5 };
    const constraints = [{ formula: "x1 - x2", min: 0, max: 0 }];
    const market = cournot(twice({ marginal_cost: 10, capacity: 100 }), { demand, constraints });
    expect(solve(market, { ...MONOTONIC, ...forSteps(2000) }).equilibria).toEqual([]);
  });

  test.each(["monotonic", "response"])(
    "a stake beside a constraint that cannot be met is infeasible by %s",
    (method) => {
      const more = { stakes: [{ firm: "A", in: "B", weight: 0.1 }], constraints: [{ min: 500 }] };
      expect(solve(bertrand(twice({ max_price: 90 }), more), { method }).status).toBe("infeasible");
    },
  );

  test("under a tax on prices, a formula constraint leaves a firm's gain what it keeps", () => {
    const market = bertrand(twice({ max_price: 90 }), { tax: { share: 0.5 } });
    const gainUnder = (constraints) => verify({ ...market, constraints }, [30, 30]).maxGain;
    expect(gainUnder([{ formula: "x1*x2", max: 1e4 }])).toBeCloseTo(gainUnder([]), 3);
  });
});
