import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { FAMILIES } from "../referee/linked/families.js";
import { competitiveOf, judge, withCoverSold } from "../referee/linked/judge.js";
import { residualSupplyOf } from "../referee/linked/residual-supply.js";
import { drawMarket } from "../referee/pairs.js";
import { randomNetwork } from "../support/networks.js";
import { forRandom } from "../support/random.js";

const supplyIn = (market, options) => solve(market, { benchmarks: true, ...options }).benchmarks.residualSupply;
const near = (value) => expect.closeTo(value, 6);

/** A firm whose rivals can bring this much is as good as unlimited, and the referee does not tell the two apart. */
const bounded = (index) => Math.min(index ?? Infinity, 1e6);

function expectResidualSupply(market, { competitive, residualSupply }) {
  const loads = market.markets.map(({ quantity }, k) => quantity ?? competitive.equilibria[0].markets[k].quantity);
  const expected = residualSupplyOf(withCoverSold(market), loads).map(bounded);
  const figures = (index) => expect.closeTo(index, 6 - Math.log10(1 + Math.abs(index)));
  expect(residualSupply.map(({ index }) => bounded(index))).toEqual(expected.map(figures));
  expect(residualSupply.map(({ pivotal }) => pivotal)).toEqual(expected.map((index) => index < 1 - 1e-9));
  expect(residualSupply.filter(({ undecided }) => undecided)).toEqual([]);
}

/** The firms that are strategic anywhere as one, which is fully strategic wherever one of them is at all. */
function cartelOf(market) {
  const ownOf = (firm) => market.firms.find((row) => row.firm === firm).conduct ?? 1;
  const isStrategic = (firm, place) => {
    const entry = market.conductByMarket?.find((each) => each.firm === firm && each.market === place);
    return ![0, "price-taker"].includes(entry?.conduct ?? ownOf(firm));
  };
  const names = market.markets.map((region) => region.market);
  const members = market.firms.map(({ firm }) => firm).filter((firm) => names.some((name) => isStrategic(firm, name)));
  const cartel = new Set(members).size > 1 ? "Cartel" : members[0];
  const firms = market.firms.map((row) =>
    members.includes(row.firm) ? { ...row, firm: cartel, conduct: 1 } : { ...row, conduct: 0 },
  );
  const passive = names.filter((name) => members.length > 0 && !members.some((firm) => isStrategic(firm, name)));
  return { ...market, firms, conductByMarket: passive.map((name) => ({ firm: cartel, market: name, conduct: 0 })) };
}

test("the residual supply index agrees with HiGHS", () => {
  forRandom(60, (random) => {
    const drawn = randomNetwork(random);
    // With a point on each demand, the load no longer fits what can be delivered, as a competitive purchase does.
    const pointed = ({ market, quantity = 10 * random.whole(1, 3) }) => ({
      market,
      price: 50,
      quantity,
      elasticity: 0.5,
    });
    const market = random.chance(0.6) ? { ...drawn, markets: drawn.markets.map(pointed) } : drawn;
    expectResidualSupply(market, solve(market, { benchmarks: true }).benchmarks);
  });
});

test.each(FAMILIES)("$name: the benchmarks hold beside each feature", (family) => {
  const isRefusable = (name) => family.refusals.some(({ of }) => of.length === 1 && of[0] === name);
  for (const feature of Object.keys(family.features).filter((name) => !isRefusable(name)))
    for (let draw = 0; draw < Number(process.env.OLIGO_RUNS ?? 1); draw++) {
      const market = drawMarket(family, [...new Set(["capacity", feature])], draw);
      const { equilibria, benchmarks } = solve(market, { benchmarks: true });
      const { competitive, cartel, deadweightLoss, withheld } = benchmarks;
      judge(competitiveOf(market), competitive);
      // Firms that differ in their share of tax cannot be one.
      if (feature !== "shareByFirm") judge(cartelOf(withCoverSold(market)), cartel);
      const [[here], [there]] = [equilibria, competitive.equilibria];
      if (!here || !there) continue;
      expect(deadweightLoss.low - 1e-6).toBeLessThan(there.welfare - here.welfare);
      expect(deadweightLoss.high + 1e-6).toBeGreaterThan(there.welfare - here.welfare);
      expect(withheld.map(({ quantity }) => quantity.low)).toEqual(
        here.firms.map(({ quantity }, k) => near(there.firms[k].quantity - quantity)),
      );
      expectResidualSupply(market, benchmarks);
    }
});

describe("the residual supply index", () => {
  const city = (market, quantity = 100) => ({ market, price: 50, quantity, elasticity: 0.5 });
  const line = (from, to, capacity, reactance) => ({ from, to, capacity, reactance });
  /** A stands in the City, and its rival Far away. */
  const grid = (lines, more) => ({
    game: "cournot",
    firms: [
      { firm: "A", market: "City", marginal_cost: 20, capacity: 200 },
      { firm: "B", market: "Far", marginal_cost: 10, capacity: 500 },
    ],
    markets: [city("City"), city("Mid", 0), city("Far", 0)],
    lines,
    ...more,
  });
  const series = [line("Far", "Mid", 10), line("Mid", "City", 300)];

  test.each([
    ["lines in series", grid(series), 0.1],
    ["bilateral trading", grid(series, { trading: "bilateral" }), 0.1],
    ["lines in parallel", grid([...series, line("Far", "City", 30)]), 0.4],
    ["a reverse capacity", grid([{ ...line("Mid", "Far", 300), reverse_capacity: 20 }, series[1]]), 0.2],
    // A third of the flow takes the long way round, and fills its first line.
    ["loop flows", grid([...series, line("Far", "City", 300)].map((each) => ({ ...each, reactance: 1 }))), 0.3],
    [
      "two markets behind one line, which could serve either",
      grid([line("Far", "Mid", 150), series[1]], { markets: [city("City"), city("Mid"), city("Far", 0)] }),
      0.75,
    ],
    [
      "a hub",
      grid(undefined, {
        markets: [city("City")],
        routes: [
          { plant: "A", market: "City", cost: 0 },
          { plant: "B", market: "City", cost: 5, hub: "Port" },
        ],
        hubs: [{ hub: "Port", capacity: 10 }],
      }),
      0.1,
    ],
  ])("allows for %s", (_, market, index) => expect(supplyIn(market)[0]).toEqual({ firm: "A", index, pivotal: true }));

  test("blames no firm for a shortage that it could not relieve", () => {
    const market = grid([line("Far", "Mid", 10), line("Far", "City", 300)], {
      markets: [city("City"), city("Mid"), city("Far", 0)],
    });
    expect(supplyIn(market)[0]).toEqual({ firm: "A", index: 1.55, pivotal: false });
  });

  test("says so if its search is cut short", () => {
    expect(supplyIn(grid(series), { shouldStop: () => true })[0]).toMatchObject({ index: null, undecided: true });
  });

  const single = (firms, more) => ({ game: "cournot", firms, demand: { intercept: 100, slope: 1 }, ...more });

  test("in one market, keeps the rivals' capacity beside a huge one", () => {
    const firms = [1e18, 45].map((capacity, k) => ({ firm: `F${k}`, marginal_cost: 10, capacity }));
    expect(supplyIn(single(firms))[0].index).toBeCloseTo(0.5, 9);
  });

  test("in one market, does not make an idle firm pivotal by rounding", () => {
    forRandom(30, (random) => {
      const firms = [1, 2, 3, 4, 5].map((k) => ({
        firm: `F${k % 3}`,
        marginal_cost: k,
        capacity: random.between(1, 9),
      }));
      expect(supplyIn(single([...firms, { firm: "Idle", marginal_cost: 99, capacity: 7.3 }])).at(-1).pivotal).toBe(
        false,
      );
    });
  });

  test("in one market, counts no cover for a price-taker, which has sold none", () => {
    const firms = [1, 0].map((conduct) => ({ firm: `F${conduct}`, marginal_cost: 10, capacity: 30, conduct }));
    expect(supplyIn(single(firms, { cover: 0.5 })).map(({ index }) => index)).toEqual([0.75, 0.5].map(near));
  });
});
