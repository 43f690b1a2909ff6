/** Cournot fleets of 10 to 200 plants and 3 to 20 owners, and the features that analysts add to them. */
import { rounded, total, withRows } from "./drawing.js";

/** Each technology's range of marginal costs, its emissions, and its range of capacities. */
const TECHNOLOGIES = [
  { costs: [2, 12], co2: 0, sizes: [50, 900] },
  { costs: [18, 32], co2: 1, sizes: [200, 700] },
  { costs: [30, 50], co2: 0.4, sizes: [150, 600] },
  { costs: [30, 50], co2: 0.4, sizes: [150, 600] },
  { costs: [55, 95], co2: 0.6, sizes: [20, 200] },
];

const PRICE = 50;

/** The first owners are the largest. A third of the fleets have round costs, and so ties. */
export function plantsOf(random, count, owners) {
  const step = random.pick([5, 0.01, 0.01]);
  return Array.from({ length: count }, (_, k) => {
    const { costs, co2, sizes } = TECHNOLOGIES[k < TECHNOLOGIES.length ? k : random.whole(0, TECHNOLOGIES.length - 1)];
    const owner = k < owners ? k : Math.floor(owners * random.between(0, 1) ** 1.5);
    return {
      firm: `F${owner}`,
      plant: `P${k}`,
      marginal_cost: rounded(step * Math.ceil(random.between(...costs) / step)),
      capacity: 10 * Math.round(random.between(...sizes) / 10),
      extra: { co2 },
    };
  });
}

const loadOf = (firms, part) => Math.round(part * total(firms.map(({ capacity }) => capacity)));

function fleetOn(demandThrough) {
  return (random, { plants, owners }) => {
    const firms = plantsOf(random, random.whole(...plants), random.whole(...owners));
    const point = { price: PRICE, quantity: loadOf(firms, random.between(0.5, 0.8)) };
    const elasticity = rounded(random.between(0.4, 1.2));
    return { version: 2, game: "cournot", firms, demand: demandThrough({ ...point, elasticity }, random) };
  };
}

const CURVE = [
  [0.4, 3],
  [0.8, 1.5],
  [1, 1],
  [1.15, 0.7],
  [1.6, 0.1],
];

const DEMANDS = {
  linear: (point) => point,
  isoelastic: (point) => ({ type: "isoelastic", ...point }),
  capped: (point, random) => ({ ...point, cap: 5 * random.whole(9, 14) }),
  "given as points": ({ price, quantity }) => ({
    type: "curve",
    points: CURVE.map(([bought, paid]) => ({ quantity: rounded(bought * quantity), price: rounded(paid * price) })),
  }),
};

const ownersOf = ({ firms }) => [...new Set(firms.map(({ firm }) => firm))];
const isThermal = (row) => row.extra.co2 > 0;
const perCapacity = (row, part) => rounded((part * row.marginal_cost) / row.capacity);

/** Those that keep every cost convex, and that linked markets take too. */
export const CONVEX_FEATURES = {
  "rising costs": (market, random) =>
    withRows(market, (row) => isThermal(row) && { quadratic_cost: perCapacity(row, random.between(0.05, 0.3)) }),
  "cost formulas": (market, random) =>
    withRows(
      market,
      (row, k) =>
        (k === 1 || random.chance(0.3)) && {
          cost_formula: `${rounded(random.between(0.1, 0.4) * row.marginal_cost)} * q * (q / ${row.capacity})^1.5`,
        },
    ),
  "price-takers"(market) {
    const owners = ownersOf(market);
    const fringe = owners.slice(Math.ceil(owners.length / 2));
    return withRows(market, ({ firm }) => fringe.includes(firm) && { conduct: 0 });
  },
  contracts: (market, random) =>
    withRows(market, ({ capacity }) => ({ forward: Math.round(capacity * random.between(0.1, 0.5)) })),
  "a carbon tax": (market, random) => ({ ...market, tax: { rate: 5 * random.whole(1, 6), weights: "co2" } }),
  "an emissions cap"(market, random) {
    const most = total(market.firms.map(({ capacity, extra }) => capacity * extra.co2));
    return { ...market, constraints: [{ weights: "co2", max: Math.round(most * random.between(0.2, 0.5)) }] };
  },
};

const NONCONVEX_FEATURES = {
  "fixed costs": (market, random) =>
    withRows(
      market,
      (row) =>
        isThermal(row) && {
          fixed_cost: Math.round(row.capacity * random.between(1, 6)),
          ...(random.chance(0.5) && { min_if_running: Math.round(0.4 * row.capacity) }),
        },
    ),
  "scale economies": (market, random) =>
    withRows(
      market,
      (row, k) => (k === 2 || random.chance(0.3)) && { quadratic_cost: -perCapacity(row, random.between(0.03, 0.15)) },
    ),
};

const FEATURES = {
  ...CONVEX_FEATURES,
  ...NONCONVEX_FEATURES,
  /** On kinked demand its followers must take the price. */
  "a leader"(market) {
    const isKinked = market.demand.type === "curve" || market.demand.cap !== undefined;
    return withRows(market, ({ firm }) => (firm === "F0" ? { leader: 1 } : isKinked && { conduct: 0 }));
  },
  stakes: (market, random) => ({
    ...market,
    stakes: [
      { firm: "F0", in: "F1", weight: random.pick([0.1, 0.25, 0.4]) },
      { firm: "F2", in: "F0", weight: 0.1 },
    ].slice(0, random.whole(1, 2)),
  }),
};

const SIZES = [
  { plants: [10, 20], owners: [3, 6] },
  { plants: [30, 80], owners: [5, 12] },
  { plants: [120, 200], owners: [8, 20] },
];

function costsIn(pair) {
  if (!pair.some((name) => name in NONCONVEX_FEATURES)) return "convex costs";
  return pair.includes("an emissions cap") ? "other costs under an emissions cap" : "other costs";
}

export const FLEETS = Object.entries(DEMANDS).map(([name, demandThrough]) => ({
  name: `Cournot, ${name}`,
  plain: fleetOn(demandThrough),
  features: FEATURES,
  sizes: SIZES,
  groupOf: costsIn,
  promise: (pair) => (name === "isoelastic" && pair.includes("stakes") ? "one" : "all"),
}));
