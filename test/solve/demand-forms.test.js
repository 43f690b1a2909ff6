/** Seeded properties of every form of Bertrand demand. */
import { describe, expect, test } from "vitest";
import { ces } from "../../src/games/bertrand/demand/ces/form.js";
import { effectsAmong } from "../../src/games/bertrand/demand/demand-system.js";
import { productsOf } from "../../src/games/bertrand/demand/linear/data/products.js";
import { LinearSystem } from "../../src/games/bertrand/demand/linear/demand.js";
import { logit } from "../../src/games/bertrand/demand/logit/form.js";
import { mixedLogit } from "../../src/games/bertrand/demand/mixed-logit/form.js";
import { nestedLogit } from "../../src/games/bertrand/demand/nested-logit/form.js";
import { pcaids } from "../../src/games/bertrand/demand/pcaids/form.js";
import { solve } from "../../src/index.js";
import { TYPES, unfoldedSales } from "../referee/bertrand/rules.js";
import { randomMarket } from "../support/demand-forms.js";
import { randomSource } from "../support/random.js";

const RUNS = 6 * Number(process.env.OLIGO_RUNS ?? 1);
const seeded = (seed) => randomSource(seed).between.bind(null, 0, 1);
const seeds = (count = RUNS) => Array.from({ length: count }, (_, k) => k + 1);
const near = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));
const systemOf = (market) =>
  [logit, nestedLogit, ces, pcaids, mixedLogit].find(({ type }) => type === market.demand.type)?.systemOf(market) ??
  new LinearSystem(productsOf(market));

describe.each(TYPES)("%s demand", (type) => {
  test("has the sales of its formula, and the derivatives of its differences", () => {
    for (const seed of seeds()) {
      const market = randomMarket(type, seeded(seed));
      const prices = market.firms.map(({ marginal_cost, base_price }) => base_price ?? marginal_cost + 1);
      const sales = systemOf(market).at(prices);
      expect([...sales.quantities]).toEqual(near(unfoldedSales(market, prices), 8));
      const effects = effectsAmong(sales, [...prices.keys()]);
      prices.forEach((price, j) => {
        const [up, down] = [1e-5, -1e-5].map((step) => unfoldedSales(market, prices.with(j, price + step)));
        expect(effects.map((row) => row[j])).toEqual(
          near(
            up.map((value, k) => (value - down[k]) / 2e-5),
            4,
          ),
        );
      });
    }
  });

  test("has a surplus whose slope is minus the quantity", () => {
    const drawn = randomMarket(type, seeded(3));
    const market = { ...drawn, crossPrice: drawn.crossPrice?.map((row, i) => row.map((_, j) => Number(i !== j))) };
    const prices = market.firms.map(() => 4.5);
    const [up, down] = [1e-5, -1e-5].map((step) =>
      systemOf(market)
        .at(prices.with(0, 4.5 + step))
        .surplus(),
    );
    expect((down - up) / 2e-5).toBeCloseTo(unfoldedSales(market, prices)[0], 4);
  });

  test("gives the same answer in other units and another order of rows", () => {
    for (const seed of seeds(6)) {
      const market = randomMarket(type, seeded(seed));
      const [before, after] = [market, reversed(inCents(market))].map((each) => solve(each));
      expect(after.equilibria[0].point.map((price) => price / 100).reverse()).toEqual(near(before.equilibria[0].point));
      expect(after.complete).toBe(before.complete);
    }
  });
});

function inCents({ demand, firms, crossPrice, ...rest }) {
  const spends = demand.type === "ces" || demand.type === "pcaids";
  const perCent = ({ alpha, ...others }) => ({ ...others, ...(alpha && { alpha: alpha / 100 }) });
  const rows = firms.map((row) => ({
    ...row,
    marginal_cost: 100 * row.marginal_cost,
    ...(row.base_price && { base_price: 100 * row.base_price }),
    ...(row.own_price_slope && { own_price_slope: row.own_price_slope / 100 }),
    ...(demand.sigma && { utility: row.utility + (demand.sigma - 1) * Math.log(100) }),
  }));
  const keys = {
    ...perCent(demand),
    ...(spends && { size: 100 * demand.size }),
    ...(demand.consumers && { consumers: demand.consumers.map(perCent) }),
  };
  return {
    ...rest,
    demand: keys,
    firms: rows,
    ...(crossPrice && { crossPrice: crossPrice.map((row) => row.map((effect) => effect / 100)) }),
  };
}

function reversed({ demand, firms, crossPrice, ...rest }) {
  const consumers = demand.consumers?.map((each) => ({ ...each, utilities: each.utilities.toReversed() }));
  return {
    ...rest,
    demand: { ...demand, ...(consumers && { consumers }) },
    firms: firms.toReversed(),
    ...(crossPrice && { crossPrice: crossPrice.map((row) => row.toReversed()).reverse() }),
  };
}

test.each(["logit", "nested-logit", "ces"])("%s is proven unique", (type) => {
  expect(new Set(seeds(30).map((seed) => solve(randomMarket(type, seeded(seed), 12)).status))).toEqual(
    new Set(["unique"]),
  );
});

test("two-product mixed logit has the equilibria that best replies on a grid have", () => {
  const grid = Array.from({ length: 1500 }, (_, k) => 1 + 0.01 * k);
  const counts = seeds().map((seed) => {
    const random = seeded(seed);
    const share = 0.5 + 0.4 * random();
    const utilities = (low, high) => [0, 1].map(() => low + (high - low) * random());
    const consumers = [
      { weight: share, alpha: 4 + random(), utilities: utilities(9, 11) },
      { weight: 1 - share, alpha: 0.5, utilities: utilities(0, 5) },
    ];
    const market = {
      game: "bertrand",
      demand: { type: "mixed-logit", size: 1, consumers },
      firms: ["A", "B"].map((firm) => ({ firm, marginal_cost: 1 })),
    };
    const reply = (j, other) => {
      const profits = grid.map(
        (price) => (price - 1) * unfoldedSales(market, j === 0 ? [price, other] : [other, price])[j],
      );
      return grid[profits.indexOf(Math.max(...profits))];
    };
    // Replies are followed from many starts, and a fixed point is where they come to rest.
    const resting = [1.3, 1.6, 2, 2.5, 3, 4, 6].flatMap((start) => {
      let price = start;
      for (let round = 0; round < 8; round++) price = reply(0, reply(1, price));
      return Math.abs(reply(0, reply(1, price)) - price) < 0.015 ? [price] : [];
    });
    const { complete, equilibria } = solve(market);
    const prices = equilibria.map(({ point }) => point[0]);
    const lacking = (these, those) => these.filter((price) => !those.some((other) => Math.abs(other - price) < 0.03));
    expect({ seed, complete, missed: lacking(resting, prices), spurious: lacking(prices, resting) }).toEqual({
      seed,
      complete: true,
      missed: [],
      spurious: [],
    });
    return equilibria.length;
  });
  expect(new Set(counts).size).toBeGreaterThan(1);
}, 600_000);
