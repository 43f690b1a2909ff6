/** The short cuts of mixed logit, against its profit worked out in full. */
import { expect, test } from "vitest";
import { MixedDemand } from "../../src/games/bertrand/demand/mixed-logit/demand.js";
import { solve } from "../../src/index.js";
import { randomSourceFor } from "../support/random.js";
import { forSteps } from "../support/steps.js";

const RUNS = Number(process.env.OLIGO_RUNS ?? 60);
const GRID = 25;

/** Two prices to choose, perhaps between bounds, and a stake in a third product. */
function firmFrom(random) {
  const spread = random.pick([0.2, 1, 2]);
  const types = Array.from({ length: random.whole(1, 4) }, () => ({
    count: random.pick([1, 10]),
    alpha: Math.exp(random.between(-spread, spread)),
    utilities: Float64Array.from([0, 1, 2], () => random.between(-2, 5)),
    outside: random.between(0, 2),
  }));
  const lower = [random.pick([0, 0, 3]), 0, 4];
  const upper = [Infinity, random.pick([Infinity, 0.5, 3]), 4];
  const pricing = { costs: [1, random.whole(0, 2), 2], weights: [1, 1, random.pick([0, 0.4])], lower, upper };
  const demand = new MixedDemand(types);
  const profitAt = (prices) =>
    demand
      .at(prices)
      .quantities.reduce((all, sold, k) => all + pricing.weights[k] * (prices[k] - pricing.costs[k]) * sold, 0);
  return { demand, pricing, profitAt };
}

test("no prices earn more than the bound on profit, which is mostly attained", () => {
  const random = randomSourceFor("bound on profit");
  let attained = 0;
  for (let run = 0; run < RUNS; run++) {
    const { demand, pricing, profitAt } = firmFrom(random);
    const { most, prices } = demand.profitBound(pricing, -Infinity);
    const along = (k) =>
      Array.from({ length: GRID }, (_, step) =>
        Math.min(pricing.lower[k] + 0.3 * 1.25 ** step - 0.3, pricing.upper[k]),
      );
    const tried = [prices, ...along(0).flatMap((first) => along(1).map((second) => [first, second, 4]))];
    expect(Math.max(...tried.map(profitAt))).toBeLessThanOrEqual(most);
    if (most - profitAt(prices) < 1e-10 * Math.abs(most)) attained++;
  }
  expect(attained).toBeGreaterThan(RUNS / 2);
});

test("a scan of one price gives the whole profit", () => {
  const random = randomSourceFor("scan");
  for (let run = 0; run < RUNS; run++) {
    const { demand, pricing, profitAt } = firmFrom(random);
    const price = random.pick([0.5, 3, 2000]);
    expect(demand.profitsAlong(pricing, [1.5, 2, 4])(0)(price)).toBeCloseTo(profitAt([price, 2, 4]), 10);
  }
});

test("firms of twenty products each are certified in a few steps", () => {
  const random = randomSourceFor("sixty products");
  const firms = Array.from({ length: 60 }, (_, k) => ({ firm: `F${k % 3}`, marginal_cost: random.between(5, 8) }));
  const consumers = [0.35, 0.4, 0.5, 0.6].map((alpha) => ({
    weight: 1,
    alpha,
    utilities: firms.map(() => 10 * alpha + random.between(-5, -3)),
  }));
  const market = { version: 2, game: "bertrand", firms, demand: { type: "mixed-logit", size: 100, consumers } };
  expect(solve(market, forSteps(100))).toMatchObject({ status: "found", search: { stoppedBy: null } });
});
