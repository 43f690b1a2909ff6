/** Random linked markets, and their potential for HiGHS. It shares no code with the product, and uses angles for the load flow. */
import { runHighs } from "./highs.js";

/** `price = a − b × quantity`, or null for a junction. */
export const lineOf = ({ intercept, slope, price, quantity, elasticity }) =>
  intercept
    ? { a: intercept, b: slope }
    : quantity
      ? { a: price + price / Math.abs(elasticity), b: price / Math.abs(elasticity) / quantity }
      : null;

/** With `isRound`, the numbers come from a few values, so that costs tie and limits bind at the same flow. */
export function randomNetwork(random, { isRound = random.chance(0.5), most = 6 } = {}) {
  const number = (lo, hi) =>
    isRound ? 10 * random.whole(Math.ceil(lo / 10), Math.floor(hi / 10)) : random.between(lo, hi);
  const perhaps = (chance, entries) => (random.chance(chance) ? entries : {});
  const trade = random.pick(["apart", "routes", "routes", "pool", "pool", "bilateral", "bilateral"]);
  const hasLines = trade === "pool" || trade === "bilateral";
  const names = Array.from({ length: random.whole(2, most) }, (_, k) => `M${k}`);
  const markets = names.map((market, k) =>
    hasLines && k > 0 && random.chance(0.25)
      ? { market, quantity: 0 }
      : { market, intercept: number(20, 120), slope: number(5, 20) / 10 },
  );
  const conducts = Array.from({ length: random.whole(1, 4) }, () => random.pick([0, 0, 0.5, 1, 1]));
  const firms = Array.from({ length: names.length + random.whole(0, most) }, (_, k) => {
    const firm = random.whole(0, conducts.length - 1);
    return {
      firm: `F${firm}`,
      plant: `P${k}`,
      conduct: conducts[firm],
      marginal_cost: number(0, 50),
      extra: { co2: number(0, 20) / 10 },
      ...(trade !== "routes" && { market: trade === "apart" ? (names[k] ?? random.pick(names)) : random.pick(names) }),
      ...perhaps(0.3, { quadratic_cost: number(10, 40) / 100 }),
      ...perhaps(0.7, { capacity: number(10, 50) }),
      ...((trade === "pool" || trade === "apart") && perhaps(0.2, { forward: number(0, 20) })),
    };
  });
  const market = {
    game: "cournot",
    firms,
    markets,
    ...perhaps(0.3, { tax: { rate: number(0, 10), weights: "co2" } }),
    ...perhaps(0.3, { constraints: [{ name: "cap", weights: "co2", max: number(10, 80) }] }),
  };
  if (trade !== "pool") {
    const pairs = [...new Set(firms.map(({ firm }) => firm))].flatMap((firm) =>
      names.map((name) => ({ firm, market: name })),
    );
    market.conductByMarket = pairs
      .filter(() => random.chance(0.2))
      .map((pair) => ({ ...pair, conduct: random.pick([0, 0.5, 1]) }));
  }
  if (trade === "routes") {
    market.hubs = ["H0", "H1"].map((hub) => ({ hub, capacity: number(0, 40) }));
    market.routes = firms.flatMap(({ plant }, k) =>
      names
        .filter((_, place) => place === k % names.length || random.chance(0.4))
        .map((to) => ({
          plant,
          market: to,
          cost: number(0, 20),
          ...perhaps(0.3, { capacity: number(0, 30) }),
          ...perhaps(0.3, { hub: `H${random.whole(0, 1)}` }),
        })),
    );
  }
  if (hasLines) {
    const hasReactances = random.chance(0.6);
    const ends = names.slice(1).map((name, k) => [name, names[random.whole(0, k)]]);
    for (let k = random.whole(0, names.length); k > 0; k--) ends.push(random.shuffled(names).slice(0, 2));
    market.trading = trade;
    market.lines = ends.map(([from, to], k) => ({
      line: `L${k}`,
      from,
      to,
      ...perhaps(0.7, { capacity: number(5, 30) }),
      ...perhaps(0.2, { reverse_capacity: number(0, 30) }),
      ...(hasReactances && { reactance: number(5, 30) / 100 }),
    }));
  }
  return market;
}

/** Each market's price, or null for a junction. Lines, if there are any, must join all the markets. */
export function linkedByQp({
  firms,
  markets,
  routes,
  hubs = [],
  lines,
  trading,
  conductByMarket = [],
  tax,
  constraints = [],
}) {
  const [columns, rows, curvatures] = [[], [], []];
  const column = (properties, curvature = 0) => curvatures.push(curvature) && columns.push(properties) - 1;
  const row = (properties = { lo: 0, hi: 0 }) => rows[rows.push({ entries: [], ...properties }) - 1].entries;
  const FREE = { lo: -Infinity };
  const cached =
    (make, known = new Map()) =>
    (...key) =>
      known.get(key.join()) ?? known.set(key.join(), make(...key)).get(key.join());
  const demands = new Map(markets.map((each) => [each.market, lineOf(each)]));
  const conducts = new Map([
    ...firms.map((each) => [each.firm, each.conduct ?? 1]),
    ...conductByMarket.map((each) => [[each.firm, each.market].join(), each.conduct]),
  ]);
  const conductOf = (firm, place) => conducts.get([firm, place].join()) ?? conducts.get(firm);

  const outputs = firms.map((plant) =>
    column(
      { cost: plant.marginal_cost + (tax ? tax.rate * plant.extra[tax.weights] : 0), hi: plant.capacity },
      2 * (plant.quadratic_cost ?? 0),
    ),
  );
  for (const { weights, max } of constraints)
    row({ hi: max }).push(...firms.map((plant, k) => [outputs[k], plant.extra[weights]]));
  const bought = new Map(
    [...demands].filter(([, line]) => line).map(([place, { a, b }]) => [place, column({ cost: -a }, b)]),
  );
  const balanceOf = () => cached((place) => Object.assign(row(), bought.has(place) ? [[bought.get(place), -1]] : []));
  const [node, counter] = [balanceOf(), balanceOf()];

  if (routes) {
    const plants = new Map(
      firms.map((plant, k) => [plant.plant, { firm: plant.firm, balance: Object.assign(row(), [[outputs[k], -1]]) }]),
    );
    const through = new Map(hubs.map(({ hub, capacity }) => [hub, row({ hi: capacity })]));
    const stall = cached((firm, place) =>
      Object.assign(row(), [[column({}, conductOf(firm, place) * demands.get(place).b), -1]]),
    );
    for (const { plant, market, cost, capacity, hub } of routes) {
      const { firm, balance } = plants.get(plant);
      const shipment = column({ cost, hi: capacity });
      for (const entries of [
        balance,
        counter(market),
        through.get(hub),
        conductOf(firm, market) > 0 && stall(firm, market),
      ])
        if (entries) entries.push([shipment, 1]);
    }
  } else {
    firms.forEach((plant, k) => node(plant.market).push([outputs[k], 1]));
    const pooled = 1 / [...demands.values()].reduce((total, line) => total + (line ? 1 / line.b : 0), 0);
    const groupOf = (plant) => (lines ? plant.firm : [plant.firm, plant.market].join());
    for (const group of new Set(firms.map(groupOf))) {
      const own = [...firms.keys()].filter((k) => groupOf(firms[k]) === group);
      const [{ firm, market: home }, balance] = [
        firms[own[0]],
        Object.assign(
          row(),
          own.map((k) => [outputs[k], -1]),
        ),
      ];
      if (trading !== "bilateral") {
        const steepness = conductOf(firm, home) * (lines ? pooled : demands.get(home).b);
        balance.push([
          column({ cost: -steepness * own.reduce((total, k) => total + (firms[k].forward ?? 0), 0) }, steepness),
          1,
        ]);
      } else
        for (const place of bought.keys()) {
          const sale = column({}, conductOf(firm, place) * demands.get(place).b);
          for (const entries of [balance, counter(place)]) entries.push([sale, 1]);
        }
    }
    const angle = cached((place) => column(place === markets[0].market ? { hi: 0 } : FREE));
    for (const { from, to, capacity = Infinity, reverse_capacity = capacity, reactance } of lines ?? []) {
      const flow = column({ lo: -reverse_capacity, hi: capacity });
      node(from).push([flow, -1]);
      node(to).push([flow, 1]);
      if (reactance) row().push([flow, reactance], [angle(from), -1], [angle(to), 1]);
    }
  }

  const values = runHighs(
    columns,
    rows,
    curvatures.map((curvature, j) => (curvature ? [[j, curvature]] : [])),
    // Without its default regularisation HiGHS often fails on these. With it, its prices are good to about five digits.
    { qp_regularization_value: 1e-7 },
  );
  return [...demands].map(([place, line]) => (line ? line.a - line.b * values[bought.get(place)] : null));
}
