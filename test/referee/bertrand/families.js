/** Bertrand markets of each form of demand, and every feature that can be added. The draws are aimed at edges. */
import { followReplies } from "./deviations.js";
import { judge } from "./judge.js";
import {
  capOf,
  chokeOf,
  clamp,
  firmsOf,
  floorOf,
  offerAtCost,
  PRODUCT_OF_TWO,
  total,
  tradeAt,
  typeOf,
} from "./rules.js";

const OWNERS = ["AB", "ABC", "AAB", "AAB", "ABA", "AABC", "AABB", "AAAB"];

/** A third of the markets have round numbers, and so ties. */
function plainOf(type, describe) {
  return (random) => {
    const owners = [...random.pick(OWNERS)];
    const isRound = random.chance(1 / 3);
    const within = (lo, hi) => (isRound ? random.pick([lo, (lo + hi) / 2, hi]) : random.between(lo, hi));
    const { demand, columns, ...rest } = describe(within, owners, random);
    const firms = owners.map((firm, j) => ({ firm, product: `P${j}`, marginal_cost: within(2, 4), ...columns(j) }));
    return { version: 2, game: "bertrand", demand: { type, ...demand }, firms, ...rest };
  };
}

const withRows = (market, more) => ({ ...market, firms: market.firms.map((row, j) => ({ ...row, ...more(row, j) })) });
const withDemand = (market, keys) => ({ ...market, demand: { ...market.demand, ...keys } });

/** Changes one row for sure, and each other by chance. */
function withSomeRows(market, random, more) {
  const sure = random.whole(0, market.firms.length - 1);
  return withRows(market, (row, j) => (j === sure || random.chance(0.3) ? more(row, j) : {}));
}

/** Near an equilibrium, for limits to be placed where they matter. */
function roughTrade(market) {
  const start = market.firms.map((row) => clamp(Math.max(offerAtCost(market, row), 0) + 1, floorOf(row), capOf(row)));
  const prices = followReplies({ ...market, constraints: [] }, start, 4, { isQuick: true, finest: 0.01 });
  return tradeAt(market, prices.every(Number.isFinite) ? prices.map((price) => clamp(price, 0.5, 1e4)) : start);
}

const rounded = (value) => Number(value.toPrecision(3));

/** Moves a product's standing with buyers, by about so many markups. */
function withAppeal(market, chosen, change) {
  const { demand } = market;
  const changed = {
    linear: (row) => ({ base_demand: row.base_demand + 40 * change }),
    pcaids: (row) => ({ base_share: row.base_share * Math.exp(Math.max(change, -9)) }),
    "mixed-logit": () => ({}),
  }[demand.type];
  const consumers = demand.consumers?.map((each) => ({
    ...each,
    utilities: each.utilities.with(chosen, each.utilities[chosen] + change),
  }));
  return withRows(consumers ? withDemand(market, { consumers }) : market, (row, j) =>
    j === chosen ? (changed?.(row) ?? { utility: row.utility + change }) : {},
  );
}

const OF_PRODUCTS = {
  "one owner": (market) => withRows({ ...market, stakes: undefined }, () => ({ firm: "A" })),
  "a product that barely sells"(market, random) {
    const j = random.whole(0, market.firms.length - 1);
    if (typeOf(market) === "pcaids") {
      const dearer = Math.exp(random.between(0.6, 1.6) / market.demand.substitution);
      return withRows(market, (row, k) => (k === j ? { marginal_cost: row.base_price * dearer } : {}));
    }
    if (typeOf(market) !== "linear") return withAppeal(market, j, -random.pick([4, 12, 40, 720, 2000]));
    const room = chokeOf(market, roughTrade(market).prices, j) - market.firms[j].marginal_cost;
    return withAppeal(market, j, -room + random.between(-0.4, 0.6));
  },
  "a dominant product": (market, random) =>
    withAppeal(
      market,
      0,
      { linear: 50, ces: random.pick([4, 10]), pcaids: random.pick([3, 3, 3, 8.5]) }[typeOf(market)] ??
        random.pick([8, 25, 5000]),
    ),
  "rising costs": (market, random) =>
    withSomeRows(market, random, () => ({ quadratic_cost: random.pick([0.001, 0.01, 0.1]) })),
  "scale economies": (market, random) =>
    withSomeRows(market, random, () => ({ quadratic_cost: -random.pick([0.002, 0.01, 0.03]) })),
  "a tax": (market, random) => ({ ...market, tax: { ...market.tax, rate: random.pick([0.5, 2, -1, -3.5]) } }),
  "a tax on the price": (market, random) => ({
    ...market,
    tax: { rate: 0, ...market.tax, share: random.pick([0.2, 0.6]) },
  }),
  "a weighted tax"(market, random) {
    const byFirm = { A: 1, B: random.pick([0, 0.5]), C: 0.2 };
    const tax = { rate: 1, ...market.tax, weights: "levy" };
    return withRows({ ...market, tax }, (row) => ({ extra: { ...row.extra, levy: byFirm[row.firm] } }));
  },
  stakes(market, random) {
    const firms = firmsOf(market);
    const pairs = random.shuffled(
      firms.flatMap((firm) => firms.flatMap((other) => (other === firm ? [] : { firm, in: other }))),
    );
    const stakes = pairs.slice(0, random.whole(1, 3));
    return { ...market, stakes: stakes.map((pair) => ({ ...pair, weight: random.pick([0.1, 0.5, 0.9, 1]) })) };
  },
  floors(market, random) {
    const { prices } = roughTrade(market);
    const hasChoke = ["linear", "pcaids"].includes(typeOf(market));
    return withSomeRows(market, random, (_, j) => {
      const choke = hasChoke ? Math.min(chokeOf(market, prices, j), 100 * prices[j]) : 2 * prices[j];
      const floor = random.chance(0.5) ? choke * random.between(0.9, 1.15) : prices[j] * random.between(0.95, 1.3);
      return { min_price: rounded(Math.max(floor, 0.1)) };
    });
  },
  caps(market, random) {
    const { prices } = roughTrade(market);
    return withSomeRows(market, random, (row, j) => {
      const cost = Math.max(row.marginal_cost, 1);
      const cap = random.pick([0.5 * cost, cost, rounded(prices[j] * random.between(0.8, 1.1))]);
      return { max_price: Math.max(cap, floorOf(row)) };
    });
  },
  capacities(market, random) {
    const { sales } = roughTrade(market);
    return withSomeRows(market, random, (_, j) => ({
      capacity: rounded(Math.max(sales[j], 1) * random.pick([0.05, 0.5, 0.9, 1.1])),
    }));
  },
  "a closed product"(market, random) {
    const closed = random.whole(0, market.firms.length - 1);
    return withRows(market, (_, j) => (j === closed ? { capacity: 0 } : {}));
  },
  "huge bounds": (market, random) =>
    withRows(market, (row) => ({
      max_price: row.max_price ?? random.pick([1e9, Infinity]),
      capacity: row.capacity ?? random.pick([1e12, Infinity]),
    })),
  "a shared constraint"(market, random) {
    const weights = market.firms.map(() => random.pick([0, 1, 2, 0.5])).with(0, 1);
    const isWeighted = random.chance(0.5);
    const level = total(roughTrade(market).prices.map((price, j) => (isWeighted ? weights[j] : 1) * price));
    const bound = random.chance(0.5) ? { max: rounded(0.85 * level) } : { min: rounded(1.1 * level) };
    const constraints = [{ name: "index", ...(isWeighted && { weights: "basket" }), ...bound }];
    return withRows({ ...market, constraints }, (row, j) => ({ extra: { ...row.extra, basket: weights[j] } }));
  },
  "a formula constraint"(market) {
    const { prices } = roughTrade(market);
    const constraints = [
      ...(market.constraints ?? []),
      { formula: PRODUCT_OF_TWO, max: rounded(0.8 * prices[0] * prices[1]) },
    ];
    return { ...market, constraints };
  },
};

const NO_OUTSIDE = { "no outside good": (market) => withDemand(market, { outside: false }) };

const refusal = (of, because) => ({ of, because });
const SHARED = ["a shared constraint", "a formula constraint"];
const UNEQUAL_SHARES = refusal(["a tax on the price", "a weighted tax"], /share/);
const BEYOND_LINEAR = [
  ...SHARED.map((name) => refusal([name], /Shared constraints cannot be combined/)),
  refusal(["scale economies"], /Economies of scale cannot be combined/),
  UNEQUAL_SHARES,
];
const WITHOUT_OUTSIDE = [
  refusal(["no outside good", "one owner"], /only one seller/),
  refusal(["no outside good", "a closed product"], /only one seller/),
  refusal(["no outside good", "stakes"], /act as one/),
  refusal(["no outside good", "capacities"], /not the capacity/),
];
const POSITIVE_COSTS = refusal(["a tax"], /as the price nears 0/);
const LIMITED = ["capacities", "a closed product", "huge bounds"];

/** Under these two forms a firm's best reply is proven by a search, whose steps are slow. */
const MOST_STEPS = { pcaids: 300, "mixed-logit": 3000, others: 2000 };

const family = (name, describe, features, refusals, leastDecided = 0.9) => ({
  name: `Bertrand, ${name}`,
  plain: plainOf(name, describe),
  features: { ...features, ...OF_PRODUCTS },
  refusals,
  judge,
  mostSteps: MOST_STEPS[name] ?? MOST_STEPS.others,
  draws: 1,
  leastDecided,
});

const scaledEffects = (market, factor) => ({
  ...market,
  crossPrice:
    market.crossPrice.map?.((row, i) => row.map((effect, j) => effect * factor(i, j))) ??
    market.crossPrice * factor(0, 1),
});

export const FAMILIES = [
  family(
    "linear",
    (within, owners) => ({
      demand: {},
      columns: () => ({ base_demand: within(80, 240), own_price_slope: within(30, 50) }),
      crossPrice: owners.map((_, i) => owners.map((__, j) => (i === j ? 0 : within(0, 30 / (owners.length - 1))))),
    }),
    {
      "one cross effect": (market, random) => ({ ...market, crossPrice: random.pick([0, 5, 9]) }),
      "strong cross effects": (market, random) => scaledEffects(market, () => random.pick([1, 2, 3])),
      complements: (market, random) => scaledEffects(market, () => random.pick([-1, -1, 1])),
      "version 1": (market) => ({ ...market, version: undefined }),
    },
    [
      ...LIMITED.flatMap((name) => [
        ...SHARED.map((shared) => refusal([name, shared], /Shared constraints cannot be combined/)),
        refusal([name, "scale economies"], /Economies of scale cannot be combined/),
        refusal([name, "complements"], /cannot be combined with complements/),
      ]),
      ...["strong cross effects", "one owner", "stakes", "scale economies", ...SHARED].map((name) =>
        refusal([name], /max_price/),
      ),
      UNEQUAL_SHARES,
    ],
  ),
  family(
    "logit",
    (within) => ({ demand: { alpha: within(0.5, 2), size: 1000 }, columns: () => ({ utility: within(1, 7) }) }),
    NO_OUTSIDE,
    [...BEYOND_LINEAR, ...WITHOUT_OUTSIDE],
  ),
  family(
    "nested-logit",
    (within, _, random) => ({
      demand: { alpha: within(0.5, 2), nesting: within(0, 0.9), size: 1000 },
      columns: (j) => ({ utility: within(1, 7), nest: j === 0 ? "x" : random.pick(["x", "y", undefined]) }),
    }),
    NO_OUTSIDE,
    [...BEYOND_LINEAR, ...WITHOUT_OUTSIDE],
  ),
  family(
    "ces",
    (within) => ({ demand: { sigma: within(1.5, 6.5), size: 5000 }, columns: () => ({ utility: within(1, 5) }) }),
    NO_OUTSIDE,
    [...BEYOND_LINEAR, ...WITHOUT_OUTSIDE, POSITIVE_COSTS],
  ),
  family(
    "pcaids",
    (within, _, random) => ({
      demand: { substitution: within(2, 6), elasticity: random.pick([1, within(1.1, 2.5)]), size: 5000 },
      columns: () => ({ base_price: within(4, 6), base_share: within(0.2, 1) }),
    }),
    { "inelastic demand": (market, random) => withDemand(market, { elasticity: random.pick([0.1, 0.7]) }) },
    [...BEYOND_LINEAR, POSITIVE_COSTS, refusal(["one owner"], /One firm sells everything/)],
  ),
  family(
    "mixed-logit",
    (within, owners) => ({
      demand: {
        size: 1000,
        consumers: [0, 1].map(() => ({
          weight: within(0.2, 1),
          alpha: within(0.6, 2),
          utilities: owners.map(() => within(1, 7)),
        })),
      },
      columns: () => ({}),
    }),
    {
      "bargain hunters"(market, random) {
        const utilities = market.firms.map((row) => 4 * row.marginal_cost + random.between(3, 6));
        return withDemand(market, {
          consumers: market.demand.consumers.with(0, { weight: random.between(1, 5), alpha: 4, utilities }),
        });
      },
    },
    BEYOND_LINEAR,
  ),
];
