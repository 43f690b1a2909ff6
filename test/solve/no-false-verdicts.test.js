/** `none` and `complete` are proofs. These markets are drawn to sit where rounding, ties and infinite slopes tempt a false one. */
import { describe, expect, test } from "vitest";
import { solve, verify } from "../../src/index.js";
import { bruteForce, firmsOf } from "../support/brute-force.js";
import { codesOf, distinct, expectPoints, pointsOf } from "../support/expect.js";
import { bertrand, cournot, randomCournot, twice } from "../support/markets.js";
import { forRandom } from "../support/random.js";
import { forSteps } from "../support/steps.js";

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const typed = (value) => Number(value.toPrecision(3));
const quickly = () => forSteps(5000);
const atAGlance = () => forSteps(100);

const boundsOf = (row) =>
  "base_demand" in row ? [row.min_price ?? 0, row.max_price] : [row.min_output ?? 0, row.capacity];

/** Adds constraints that a known point only just meets, often at a corner of the box, with weights far apart. */
function tightlyConstrained(random, market) {
  const weight = () => random.pick([0, 1, typed(random.between(-1, 4)), typed(10 ** random.between(-7, 0))]);
  const firms = market.firms.map((row) => ({ ...row, extra: { a: weight(), b: weight() } }));
  const side = random.pick([1, -1]);
  const place = random.pick([1, 1, 1 - 10 ** random.between(-12, -2), random.between(0, 1)]);
  const witness = firms.map((row) => {
    const [lo, hi] = side * row.extra.a > 0 ? boundsOf(row) : boundsOf(row).reverse();
    return place === 1 ? hi : lo + place * (hi - lo);
  });
  const constraints = random.pick([["a"], ["a"], ["a", "b"]]).map((weights) => {
    const level = total(firms.map((row, i) => row.extra[weights] * witness[i]));
    return { weights, ...random.pick([{ min: level, max: level }, side > 0 ? { min: level } : { max: level }]) };
  });
  return { ...market, firms, constraints };
}

/** Adds two constraints that meet at a known point, and whose weights differ only in some late digit. */
function nearlyParallel(random, market) {
  const apart = 10 ** random.between(-10, -2);
  const firms = market.firms.map((row) => {
    const a = random.pick([0, 1, random.between(0, 3)]);
    return { ...row, extra: { a, b: a + apart * random.between(-1, 1) } };
  });
  const witness = firms.map((row) => random.pick([...boundsOf(row), random.between(...boundsOf(row))]));
  const constraints = ["a", "b"].map((weights) => {
    const level = total(firms.map((row, i) => row.extra[weights] * witness[i]));
    return { weights, ...random.pick([{ min: level }, { max: level }, { min: level, max: level }]) };
  });
  return { ...market, firms, constraints };
}

function concaveBertrand(random) {
  const firms = random
    .pick(["AB", "ABC", "AAB", "AABB"])
    .split("")
    .map((firm) => ({
      firm,
      base_demand: typed(random.between(80, 150)),
      own_price_slope: typed(random.between(1.5, 3)),
      marginal_cost: typed(random.between(5, 12)),
      max_price: typed(random.between(30, 70)),
    }));
  return bertrand(firms, { crossPrice: typed(random.between(0, 0.4)) });
}

const convexCournot = (random) => randomCournot(random, random.pick(["AB", "ABC", "AAB"]), { convex: true });

/** Convex, with an infinite slope at an end, a cusp of the kind that is convex on each side, or neither. */
function formulaCournot(random, formulas) {
  const row = () => ({ cost_formula: random.pick(formulas)(typed(random.between(5, 30))), capacity: 40 });
  return cournot(Array.from({ length: random.whole(2, 3) }, row));
}

const STEEP = [(k) => `20*q - ${k}*sqrt(q)`, (k) => `${k}*q - 8*sqrt(40 - q)`, (k) => `${k}*q + 0.002*q^3`];
const CUSPS = [(k) => `10*q + 200*((q - ${k})^2)^0.25`, (k) => `${k}*q + 30*sqrt(q)`, (k) => `${k}*q`];

/** Rosen's theorem gives the first kinds an equilibrium, and a potential function gives the last two one. */
const SURE_TO_HAVE_ONE = [
  ["concave Bertrand under tight constraints", 400, (random) => tightlyConstrained(random, concaveBertrand(random))],
  ["convex Cournot under tight constraints", 400, (random) => tightlyConstrained(random, convexCournot(random))],
  [
    "steep convex costs under tight constraints",
    40,
    (random) => tightlyConstrained(random, formulaCournot(random, STEEP)),
  ],
  ["any quadratic costs under linear demand", 300, (random) => randomCournot(random, random.pick(["ABCDE", "AABBC"]))],
  ["costs with cusps under linear demand", 40, (random) => formulaCournot(random, CUSPS)],
];

test.each(SURE_TO_HAVE_ONE)("a market that must have an equilibrium never gets none: %s", (_, runs, draw) => {
  const statuses = [];
  forRandom(runs, (random) => {
    const market = draw(random);
    const { status } = solve(market, quickly());
    expect(status, JSON.stringify(market)).not.toMatch(/none|infeasible/);
    statuses.push(status);
  });
  // Giving up would never be false either.
  expect(statuses.filter((status) => status === "undecided").length).toBeLessThan(0.1 * statuses.length);
});

test("constraints that are all but parallel may leave a market undecided, but never without an equilibrium", () => {
  forRandom(400, (random) => {
    const market = nearlyParallel(random, concaveBertrand(random));
    expect(solve(market, quickly()).status, JSON.stringify(market)).not.toMatch(/none|infeasible/);
  });
});

function roundMarket(random, { owners = random.pick(["AB", "ABC", "AAB"]), isConstrained = random.chance(0.5) } = {}) {
  const firms = owners.split("").map((firm) => ({
    firm,
    marginal_cost: random.pick([10, 10, 20, 40]),
    capacity: random.pick([20, 30, 45, 60]),
    ...random.pick([{}, { fixed_cost: random.pick([100, 225, 400, 900]) }, { min_if_running: random.pick([10, 20]) }]),
    extra: { w: random.pick([0, 1, 1, 2]) },
  }));
  const level = random.pick([0, 5, 10, 20, 30, 40, 60]);
  const constraint = { weights: "w", ...random.pick([{ max: level }, { max: level }, { min: level }]) };
  return cournot(firms, isConstrained ? { constraints: [constraint] } : {});
}

const totalsOf = (market, point) =>
  firmsOf(market).map((firm) => total(point.filter((_, i) => market.firms[i].firm === firm)));

/** The corners of every row's range, and where best replies lead from each. */
function pointsWorthClaiming(market) {
  const stops = market.firms.map((row) => [...new Set([...boundsOf(row), row.min_if_running ?? boundsOf(row)[0]])]);
  const corners = stops.reduce((mixes, list) => mixes.flatMap((mix) => list.map((x) => [...mix, x])), [[]]);
  return corners.flatMap((corner) => {
    const replies = verify(market, corner, atAGlance()).firms.map(({ firm, bestResponse }) => {
      const own = [...bestResponse];
      return corner.map((x, i) => (market.firms[i].firm === firm ? own.shift() : x));
    });
    return [corner, ...replies];
  });
}

const ISOELASTIC = { type: "isoelastic", price: 50, quantity: 40, elasticity: 2 };

test.each([
  ["round numbers", 150, roundMarket],
  [
    "round numbers under isoelastic demand",
    40,
    (random) => ({ ...roundMarket(random, { owners: "AB" }), demand: ISOELASTIC }),
  ],
  ["Bertrand under tight constraints", 60, (random) => tightlyConstrained(random, concaveBertrand(random))],
  ["steep costs under tight constraints", 20, (random) => tightlyConstrained(random, formulaCournot(random, STEEP))],
])("no point that verify accepts is missing from a complete list: %s", (_, runs, draw) => {
  let accepted = 0;
  forRandom(runs, (random) => {
    const market = draw(random);
    const solution = solve(market, quickly());
    if (!solution.complete) return;
    const identity = (point) => (market.game === "cournot" ? totalsOf(market, point) : point);
    const listed = pointsOf(solution).map(identity);
    // `verify` takes a constraint that holds to ten digits as binding, and the eleventh can free a row of tiny weight.
    const isFeasible = (point) =>
      (market.constraints ?? []).every(({ weights, min = -Infinity, max = Infinity }) => {
        const used = total(point.map((x, i) => x * market.firms[i].extra[weights]));
        return [used - min, max - used].every((room) => room === 0 || room > 1e-10 * Math.abs(used));
      });
    const claims = pointsWorthClaiming(market).filter(
      (point) => isFeasible(point) && verify(market, point, atAGlance()).equilibrium,
    );
    accepted += claims.length;
    const isListed = (point) => listed.some((other) => identity(point).every((x, i) => Math.abs(x - other[i]) < 1e-3));
    expect(
      claims.filter((point) => !isListed(point)),
      JSON.stringify(market),
    ).toEqual([]);
  });
  expect(accepted).toBeGreaterThan(0);
});

test("round-number markets, where ties are exact, have the equilibria that brute force finds", () => {
  let several = 0;
  forRandom(300, (random) => {
    const market = roundMarket(random, { owners: random.pick(["AB", "ABC"]) });
    const reference = bruteForce(market);
    const solution = solve(market);
    several += Number(solution.equilibria.length > 1);
    expect(solution.complete, JSON.stringify(market)).toBe(true);
    expectPoints(pointsOf(solution), distinct(reference.points));
  });
  expect(several).toBeGreaterThan(10);
});

/** For each set of running firms the outputs are unique. They are an equilibrium if no firm would start or stop. */
function byEnumeration({ firms, demand: { intercept, slope } }) {
  const within = (row, output) => Math.min(row.capacity, Math.max(row.min_if_running, output));
  const profit = (row, own, rivals) => (intercept - slope * (own + rivals) - row.marginal_cost) * own - row.fixed_cost;
  return Array.from({ length: 2 ** firms.length }, (_, running) => {
    const outputsAt = (sum) =>
      firms.map((row, i) => ((running >> i) & 1 ? within(row, (intercept - row.marginal_cost) / slope - sum) : 0));
    let [lo, hi] = [0, total(firms.map(({ capacity }) => capacity))];
    for (let step = 0; step < 60; step++) {
      const middle = (lo + hi) / 2;
      [lo, hi] = total(outputsAt(middle)) > middle ? [middle, hi] : [lo, middle];
    }
    return outputsAt(lo);
  }).filter((point) =>
    firms.every((row, i) => {
      const rivals = total(point) - point[i];
      const best = profit(row, within(row, ((intercept - row.marginal_cost) / slope - rivals) / 2), rivals);
      return point[i] > 0 ? best > -1e-9 : best < 1e-9;
    }),
  );
}

test.each([
  ["in general position", (random, lo, hi) => random.between(lo, hi)],
  ["of a few round kinds", (random, lo, hi) => random.pick([lo, hi])],
])("8 to 11 firms that are on or off, %s, have the equilibria that plain enumeration finds", (_, number) => {
  let most = 0;
  forRandom(25, (random) => {
    const market = cournot(
      Array.from({ length: random.whole(8, 11) }, () => ({
        marginal_cost: number(random, 10, 20),
        fixed_cost: number(random, 100, 225),
        min_if_running: number(random, 5, 10),
        capacity: number(random, 10, 30),
      })),
    );
    const solution = solve(market, { maxEquilibria: 5000 });
    most = Math.max(most, solution.equilibria.length);
    expect(solution.complete).toBe(true);
    expectPoints(pointsOf(solution), byEnumeration(market));
  });
  expect(most).toBeGreaterThan(10);
});

describe("a firm far smaller than the market, under a quota", () => {
  /** The quota's shadow price is 15 at a price of 50, so the small firm nets 25 a unit against its fixed cost. */
  const market = (size, costPerUnit) =>
    cournot(
      [
        ...twice({ marginal_cost: 10, capacity: 60 }),
        { marginal_cost: 10, capacity: size, fixed_cost: costPerUnit * size },
      ],
      {
        constraints: [{ max: 50 }],
      },
    );

  test.each([1e-4, 1e-6, 1e-8, 1e-9, 1e-10].flatMap((size) => [20, 30].map((cost) => [size, cost])))(
    "of size %d with a fixed cost of %d a unit has only its true equilibrium",
    (size, cost) => {
      const solution = solve(market(size, cost));
      expect(solution).toMatchObject({ status: "unique", complete: true });
      expect(solution.equilibria[0].point[2]).toBe(cost < 25 ? size : 0);
      expect(
        verify(market(size, cost), cost < 25 ? [25, 25, 0] : [25 - size / 2, 25 - size / 2, size]).equilibrium,
      ).toBe(false);
    },
  );
});

describe("where first-order conditions fail", () => {
  test("a quota that shuts every firm out of an isoelastic market is undecided, since no price exists there", () => {
    const market = cournot(twice({ marginal_cost: 10, min_if_running: 10, capacity: 50 }), {
      demand: ISOELASTIC,
      constraints: [{ max: 5 }],
    });
    expect(verify(market, [0, 0]).equilibrium).toBe(true);
    expect([solve(market).status, codesOf(solve(market))]).toEqual(["undecided", ["no-trade"]]);
  });

  test("a plant that a constraint holds where its cost has no slope is found there", () => {
    const firms = [
      { cost_formula: "20*q - 5*sqrt(q)", capacity: 40, extra: { w: 1 } },
      { marginal_cost: 10, capacity: 60 },
    ];
    const solution = solve(cournot(firms, { constraints: [{ weights: "w", max: 0 }] }));
    expect(solution.status).toBe("unique");
    expectPoints(pointsOf(solution), [[0, 45]]);
  });

  test.each([15, 15.3])("an equilibrium on a cusp at %d is found on it", (cusp) => {
    const solution = solve(
      cournot([{ cost_formula: `10*q + 200*((q - ${cusp})^2)^0.25`, capacity: 60 }, { marginal_cost: 10 }]),
    );
    expect(pointsOf(solution)).toEqual([[cusp, expect.closeTo((90 - cusp) / 2)]]);
  });

  test("a cusp that no number lies on is not taken for proof of none", () => {
    const firms = [{ cost_formula: "10*q + 20*((q^2 - 230)^2)^0.1*10", capacity: 60 }, { marginal_cost: 10 }];
    expect(solve(cournot(firms), quickly())).toMatchObject({ complete: false });
  });
});
