/**
 * The monotonic method and formula constraints, beside each other feature of both games. The response method is the judge:
 * a formula constraint here is a linear one in disguise, so that it can solve the same market.
 */
import { expect, test } from "vitest";
import { InputError, solve, verify } from "../../src/index.js";
import { randomBertrand, randomCournot } from "../support/markets.js";
import { forRandom } from "../support/random.js";

const withRow = (market, row, more) => ({
  ...market,
  firms: market.firms.with(row, { ...market.firms[row], ...more }),
});
const withEach = (market, more) => ({ ...market, firms: market.firms.map((row) => ({ ...row, ...more(row) })) });

const SHARED = {
  nothing: (market) => market,
  "a tax on units": (market, random) => ({ ...market, tax: { rate: random.between(-3, 10) } }),
  "a tax on revenue": (market, random) => ({ ...market, tax: { share: random.pick([0.1, 0.5, 0.9]) } }),
  "a stake": (market, random) => ({ ...market, stakes: [{ firm: "A", in: "B", weight: random.pick([0.1, 0.5, 1]) }] }),
};

const COURNOT = {
  ...SHARED,
  conduct: (market, random) => withRow(market, 0, { conduct: random.pick([0, 0.3, 0.5]) }),
  contracts: (market, random) => withRow(market, 0, { forward: random.pick([5, 20, 80]) }),
  "isoelastic demand": (market, random) => ({
    ...withEach(market, () => ({ demand_intercept: undefined, demand_slope: undefined, quadratic_cost: 0.1 })),
    demand: { type: "isoelastic", price: 50, quantity: 40, elasticity: random.pick([0.1, 0.5, 1, 1.5, 4]) },
  }),
  "a cost formula": (market, random) =>
    withRow(market, 0, { cost_formula: random.pick(["40*sqrt(q)", "min(30*q, 200 + 5*q)", "exp(q/10) - 1"]) }),
  "no capacity": (market) => withEach(market, () => ({ capacity: undefined, quadratic_cost: 0.2 })),
  "a huge capacity": (market) => withRow(market, 0, { capacity: 1e15, quadratic_cost: 0 }),
  "a closed plant": (market) => withRow(market, 0, { capacity: 0, min_output: 0 }),
  "a tiny firm": (market, random) =>
    withRow(market, 0, { capacity: 0.005, min_output: 0, quadratic_cost: random.pick([0, -100, -5000]) }),
  "a huge fixed cost that must be paid": (market) => withRow(market, 0, { min_output: 2, fixed_cost: 1e9 }),
};

const BERTRAND = {
  ...SHARED,
  "no price caps": (market) => withEach(market, () => ({ max_price: undefined, quadratic_cost: 0 })),
  "a fixed price": (market) => withRow(market, 0, { min_price: 20, max_price: 20 }),
  withdrawal: (market) => ({ ...withEach(market, () => ({ quadratic_cost: 0 })), version: 2, crossPrice: 0.4 }),
};

const GAMES = [
  { features: COURNOT, draw: (random, owners) => randomCournot(random, owners, { continuous: true }), typical: 18 },
  { features: BERTRAND, draw: randomBertrand, typical: 28 },
];

import { forSteps } from "../support/steps.js";

const MOST_STEPS = 5000;

/** Null if the market is refused. */
function solved(market, options) {
  try {
    return solve(market, { timeLimit: Infinity, ...options });
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** A bound on the sum of the decisions, and the same bound as a formula that is not linear. */
function boundOnSum(random, size, typical) {
  const total = Array.from({ length: size }, (_, i) => `x${i + 1}`).join(" + ");
  const level = size * typical * random.between(0.5, 1.3);
  const side = random.pick(["max", "max", "min"]);
  const [formula, disguised] = random.pick([
    [`(${total})^2`, level ** 2],
    [`ln(1 + ${total})`, Math.log(1 + level)],
  ]);
  return { plain: [{ [side]: level }], curved: [{ formula, [side]: disguised }] };
}

/** What is false in the monotonic method's verdict, given the response method's. Null if nothing is. */
function faultIn(one, all, market) {
  if (one.status !== "found") return [one.status, "undecided"].includes(all.status) ? null : `false ${one.status}`;
  if (["none", "infeasible"].includes(all.status)) return `found, for ${all.status}`;
  const [{ point }] = one.equilibria;
  if (!verify(market, point, { tolerance: 2e-6 }).equilibrium) return "fails verify";
  // A tiny firm too must be where it should.
  const isNear = (other) => other.point.every((x, i) => Math.abs(x - point[i]) <= 0.01 * Math.abs(x) + 1e-5);
  return !all.complete || all.equilibria.some(isNear) ? null : "far from every equilibrium";
}

test("no verdict of the monotonic method is false", () => {
  const statuses = [];
  const faults = [];
  forRandom(100, (random) => {
    const { features, draw, typical } = random.pick(GAMES);
    const owners = random.pick(["AB", "AB", "AB", "ABC", "AAB"]);
    const names = [0, 1].map(() => random.pick(Object.keys(features)));
    const free = names.reduce((before, name) => features[name](before, random), draw(random, owners));
    const bound = random.chance(0.6) ? boundOnSum(random, owners.length, typical) : {};
    const market = JSON.parse(JSON.stringify({ ...free, constraints: bound.plain }));
    const disguised = random.chance(0.7) && bound.curved ? { ...market, constraints: bound.curved } : market;

    const all = solved(market, forSteps(MOST_STEPS));
    const one = all && solved(disguised, { method: "monotonic", ...forSteps(MOST_STEPS) });
    if (!one) return;
    statuses.push(one.status);
    const fault = one.status === "undecided" ? null : faultIn(one, all, market);
    if (fault) faults.push(`${fault}: ${JSON.stringify(disguised)}`);
  });
  expect(faults).toEqual([]);
  expect(statuses.filter((status) => status !== "undecided").length).toBeGreaterThan(70);
});
