/** The methods for fleets of many lumpy plants, each against the general search that it replaces. */
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { solve, verify } from "../../src/index.js";
import { solveReport } from "../../src/report/solve/report.js";
import { expectPoints, pointsOf } from "../support/expect.js";
import { constrained, cournot, randomCournot, randomPlant } from "../support/markets.js";
import { forRandom, randomSource } from "../support/random.js";

function expectSame(solution, reference) {
  expect([solution.status, solution.complete]).toEqual([reference.status, true]);
  expectPoints(pointsOf(solution), pointsOf(reference));
}

describe("swaps under one constraint", () => {
  test("lose no equilibrium of the search under two, of which the second never binds", () => {
    let found = 0;
    forRandom(40, (random) => {
      const drawn = constrained(random, randomCournot(random, random.pick(["ABCDE", "AABCD"]), { ownDemands: false }));
      const [limit] = drawn.constraints;
      const looser = {
        ...limit,
        ...(limit.max === undefined ? { min: limit.min - 1 } : { min: undefined, max: limit.max + 1 }),
      };
      const reference = solve({ ...drawn, constraints: [limit, looser] });
      if (reference.complete) expectSame(solve({ ...drawn, constraints: [limit] }), reference);
      found += reference.equilibria.length;
    });
    expect(found).toBeGreaterThan(20);
  });

  test("do not take a firm's cost to run on smoothly where it drops as a cheaper plant comes in", () => {
    const firms = [
      { firm: "A", marginal_cost: 13.7, capacity: 27, fixed_cost: 38, min_if_running: 13.6 },
      { firm: "A", marginal_cost: 14.8, capacity: 26, fixed_cost: 82, min_if_running: 13, quadratic_cost: 0.4 },
      { marginal_cost: 10.6, capacity: 18, quadratic_cost: -0.19 },
    ];
    const market = cournot(firms, { demand: { intercept: 90, slope: 0.28 }, constraints: [{ max: 31.4 }] });
    expectPoints(pointsOf(solve(market)), [[13.6, 0, 17.8]]);
  });

  test("settle 24 plants under a quota, whose 2^24 ways to run could not be tried", () => {
    const random = randomSource(3);
    const firms = Array.from({ length: 24 }, (_, k) => {
      const capacity = random.between(20, 200);
      return {
        firm: `F${k}`,
        marginal_cost: random.between(15, 35),
        capacity,
        fixed_cost: 3 * capacity,
        min_if_running: capacity / 2,
      };
    });
    const { complete, priceRange, search } = solve(
      cournot(firms, { demand: { intercept: 120, slope: 0.05 }, constraints: [{ max: 1200 }] }),
    );
    expect([complete, priceRange[0]]).toEqual([true, expect.closeTo(60, 9)]);
    expect(search.boxes).toBeLessThan(5000);
  });
});

test("arcs under isoelastic demand give the equilibria of the search by intervals", () => {
  let byArcs = 0;
  forRandom(25, (random) => {
    const firms = Array.from({ length: 9 }, () => {
      const plant = randomPlant(random);
      return plant.quadratic_cost < 0 ? { ...plant, quadratic_cost: 0 } : plant;
    });
    const market = cournot(firms, {
      demand: { type: "isoelastic", price: 60, quantity: 220, elasticity: random.pick([0.5, 1, 3]) },
    });
    // A firm that sells a vanishing amount forward is no plain Cournot seller, which sends the market to the general search.
    const reference = solve({ ...market, firms: market.firms.with(0, { ...market.firms[0], forward: 1e-12 }) });
    const solution = solve(market);
    byArcs += Number(solution.search.boxes !== reference.search.boxes);
    if (reference.complete) expectSame(solution, reference);
    for (const { point } of solution.equilibria) expect(verify(market, point).equilibrium).toBe(true);
  });
  expect(byArcs).toBeGreaterThan(15);
});

test("an exact tie is kept under isoelastic demand that is all but flat", () => {
  const firms = Array.from({ length: 6 }, () => ({ marginal_cost: 4, capacity: 1, fixed_cost: 16 }));
  const { equilibria } = solve(
    cournot(firms, { demand: { type: "isoelastic", price: 20, quantity: 5, elasticity: 1e5 } }),
  );
  // Any five run at a profit of 0, or any four.
  expect(equilibria).toHaveLength(6 + 15);
});

describe("many equilibria", () => {
  const like = { marginal_cost: 10, fixed_cost: 100, capacity: 50 };
  const market = () =>
    cournot([
      { marginal_cost: 0, capacity: 5 },
      ...Array.from({ length: 12 }, () => like),
      { marginal_cost: 95, capacity: 5 },
    ]);
  const running = { always: [0], never: [13], inDoubt: Array.from({ length: 12 }, (_, k) => k + 1) };

  test("say which plants always run, which never do and which are in doubt, whether or not all are listed", () => {
    const [all, few] = [10_000, 4].map((maxEquilibria) => solve(market(), { maxEquilibria }));
    expect([all.complete, few.complete]).toEqual([true, false]);
    expect([all.running, few.running]).toEqual([running, running]);
    expect(solveReport(market(), all).finding[1]).toBe(
      "Of the 14 plants, 1 always runs, 1 never runs and 12 are in doubt.",
    );
  });

  test("never claim of a plant what an equilibrium that is not listed denies", () => {
    forRandom(40, (random) => {
      const firms = Array.from({ length: 12 }, () => ({
        marginal_cost: random.between(5, 30),
        fixed_cost: random.between(50, 250),
        capacity: random.between(10, 40),
      }));
      const { always = [], never = [] } = solve(cournot(firms), { maxEquilibria: 2 }).running ?? {};
      for (const point of pointsOf(solve(cournot(firms), { maxEquilibria: 10_000 }))) {
        expect([always.filter((row) => point[row] === 0), never.filter((row) => point[row] > 0)]).toEqual([[], []]);
      }
    });
  });

  test("have the right accounts when rows inherit their figures", () => {
    const inheriting = market();
    inheriting.firms = inheriting.firms.map(({ firm, ...figures }) => Object.assign(Object.create(figures), { firm }));
    const [given, plain] = [inheriting, market()].map((each) => solve(each).equilibria.at(-1).welfare);
    expect(given).toBe(plain);
  });

  test("have accounts that behave as plain data, and are of the market as it was solved", () => {
    const changing = market();
    const { equilibria } = solve(changing);
    changing.firms[0].capacity = 500;
    const last = Object.freeze(equilibria.at(-1));
    last.point.reverse();
    expect(last.rows[0]).toMatchObject({ quantity: 5, limit: "capacity" });
    expect(last.firms).toBe(last.firms);
    expect(structuredClone(last)).toEqual(JSON.parse(JSON.stringify(last)));
    expect(Object.keys(last)).toEqual(Object.keys(solve(market(), { maxEquilibria: 1 }).equilibria[0]));
    expect(inspect(last)).toContain(`totalOutput: ${last.totalOutput}`);
  });
});
