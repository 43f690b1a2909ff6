/** Networks of up to 200 markets, joined by routes or by lines. All are convex. */
import { rounded, total, withRows } from "./drawing.js";
import { CONVEX_FEATURES, plantsOf } from "./fleets.js";

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const nearest = (site, sites, count) =>
  [...sites.keys()].sort((a, b) => distance(site, sites[a]) - distance(site, sites[b])).slice(0, count);
const sitesOf = (random, count) => Array.from({ length: count }, () => [random.between(0, 1), random.between(0, 1)]);

function networkOf(join) {
  return (random, size) => {
    const sites = sitesOf(random, random.whole(...size.markets));
    const firms = plantsOf(random, random.whole(...size.plants), random.whole(...size.owners));
    const typical = (0.6 * total(firms.map(({ capacity }) => capacity))) / sites.length;
    const markets = sites.map((_, k) => ({
      market: `M${k}`,
      price: rounded(random.between(45, 65)),
      quantity: rounded(typical * Math.exp(random.between(-1.5, 1))),
      elasticity: rounded(random.between(0.2, 0.8)),
    }));
    return join({ version: 2, game: "cournot", firms, markets }, { random, sites, typical });
  };
}

/** Each plant ships to so many markets nearby, and to any other that is nearer to it than to any other plant. */
const byRoutes =
  (reach) =>
  (market, { random, sites }) => {
    const plants = sitesOf(random, market.firms.length);
    const nearestPlants = sites.map((site) => nearest(site, plants, 1)[0]);
    const routes = plants.flatMap((site, k) => {
      const own = [...sites.keys()].filter((to) => nearestPlants[to] === k);
      return [...new Set([...nearest(site, sites, reach), ...own])].map((to) => ({
        plant: `P${k}`,
        market: `M${to}`,
        cost: Number((1 + 15 * distance(site, sites[to])).toFixed(2)),
      }));
    });
    return { ...market, routes };
  };

const byLines =
  (trading, hasReactances) =>
  (market, { random, sites, typical }) => {
    const ends = sites.slice(1).map((site, k) => [k + 1, nearest(site, sites.slice(0, k + 1), 1)[0]]);
    while (ends.length < 1.5 * sites.length) {
      const from = random.whole(0, sites.length - 1);
      ends.push([from, nearest(sites[from], sites, 5)[random.whole(1, 4)]]);
    }
    const lines = ends.map(([from, to], k) => ({
      line: `L${k}`,
      from: `M${from}`,
      to: `M${to}`,
      capacity: rounded(typical * random.pick([1, 2, 4, 8])),
      ...(hasReactances && { reactance: rounded(random.between(0.02, 0.2)) }),
    }));
    return withRows({ ...market, lines, trading }, () => ({ market: `M${random.whole(0, sites.length - 1)}` }));
  };

const FEATURES = {
  ...CONVEX_FEATURES,
  /** Tight lines, or a port for each plant. */
  bottlenecks(market, random) {
    const tighter = (capacity) => rounded(capacity * random.between(0.2, 0.9));
    if (market.lines)
      return { ...market, lines: market.lines.map((line) => ({ ...line, capacity: tighter(line.capacity) })) };
    return {
      ...market,
      routes: market.routes.map((route, k) => (k % 3 === 0 ? route : { ...route, hub: `Port ${route.plant}` })),
      hubs: market.firms.map(({ plant, capacity }) => ({ hub: `Port ${plant}`, capacity: tighter(capacity) })),
    };
  },
};

const SIZES = [
  { markets: [5, 20], plants: [10, 30], owners: [3, 6] },
  { markets: [40, 80], plants: [30, 80], owners: [5, 12] },
  { markets: [120, 200], plants: [50, 100], owners: [8, 20] },
];

const JOINS = {
  "routes to nearby markets": byRoutes(20),
  "routes to every market": byRoutes(Infinity),
  "a pool with reactances": byLines("pool", true),
  "bilateral trade over lines": byLines("bilateral", false),
};

export const NETWORKS = Object.entries(JOINS).map(([name, join]) => ({
  name: `Linked, ${name}`,
  plain: networkOf(join),
  features: FEATURES,
  sizes: SIZES,
  promise: () => "all",
  goal: 100,
}));
