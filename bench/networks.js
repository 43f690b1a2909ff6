/** Generated networks, at a multiple of the size of the world coal market and of a 73-bus grid. Each is the same on every run. */
import { randomSource } from "../test/support/random.js";

function drawing(seed, scale) {
  const random = randomSource(seed);
  const draw = (lo, hi) => Number(random.between(lo, hi).toPrecision(5));
  // A larger network covers a larger area, so that each place has as many neighbours.
  const sites = (count) =>
    Array.from({ length: count * scale }, () => [0, 1].map(() => random.between(0, Math.sqrt(scale))));
  return { random, draw, sites };
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const nearest = (site, sites, count) =>
  [...sites.keys()].sort((a, b) => distance(site, sites[a]) - distance(site, sites[b])).slice(0, count);

/** 22 mines of 11 firms, 45 markets, 616 routes and 22 ports. Half of the firms are strategic. */
export function coalNetwork(scale = 1) {
  const { draw, sites } = drawing(11, scale);
  const [mines, cities] = [sites(22).sort((a, b) => a[0] - b[0]), sites(45)];
  const firms = mines.map((_, k) => {
    const capacity = draw(1000, 12_000);
    return {
      firm: `F${k >> 1}`,
      plant: `P${k}`,
      conduct: (k >> 1) % 2,
      marginal_cost: draw(1, 2.5),
      quadratic_cost: draw(0.3, 0.8) / capacity,
      capacity,
    };
  });
  const routes = mines.flatMap((mine, k) =>
    nearest(mine, cities, 28).map((city, rank) => ({
      plant: `P${k}`,
      market: `M${city}`,
      cost: draw(0.2, 0.6) + Number((2 * distance(mine, cities[city])).toFixed(4)),
      ...(rank < 2 ? { capacity: draw(500, 4000) } : { hub: `H${k}` }),
    })),
  );
  return {
    game: "cournot",
    firms,
    markets: cities.map((_, k) => ({
      market: `M${k}`,
      price: draw(3, 4.5),
      quantity: Math.round(Math.exp(draw(4.5, 9))),
      elasticity: draw(0.2, 0.5),
    })),
    routes,
    hubs: firms.map(({ capacity }, k) => ({ hub: `H${k}`, capacity: Math.round(capacity * draw(0.2, 0.8)) })),
  };
}

/** 73 buses, of which some 22 are junctions, 120 lines with reactances, and 151 plants of 3 firms, in a pool. */
export function gridNetwork(scale = 1) {
  const { random, draw, sites } = drawing(12, scale);
  const buses = sites(73).sort((a, b) => a[0] - b[0]);
  const ends = buses.slice(1).map((bus, k) => [k + 1, nearest(bus, buses.slice(0, k + 1), 1)[0]]);
  while (ends.length < 120 * scale) {
    const from = random.whole(0, buses.length - 1);
    ends.push([from, nearest(buses[from], buses, 6)[random.whole(1, 5)]]);
  }
  const firms = Array.from({ length: 151 * scale }, (_, k) => {
    const bus = random.whole(0, buses.length - 1);
    return {
      firm: `F${Math.floor((3 * bus) / 73)}`,
      plant: `P${k}`,
      market: `B${bus}`,
      marginal_cost: draw(0, 70),
      capacity: draw(10, 150),
    };
  });
  return {
    game: "cournot",
    firms,
    markets: buses.map((_, k) => ({
      market: `B${k}`,
      price: 30,
      quantity: random.chance(0.3) ? 0 : draw(50, 260),
      elasticity: 0.2,
    })),
    lines: ends.map(([from, to], k) => ({
      line: `L${k}`,
      from: `B${from}`,
      to: `B${to}`,
      capacity: random.pick([175, 175, 400, 500]),
      reactance: draw(0.014, 0.21),
    })),
  };
}

export const NETWORKS = { coal: coalNetwork, grid: gridNetwork };
