/** Markets of 3 to 100 products, fitted to shares and a margin as an analyst would, and the changes made to them. */
import { calibrate } from "../../dist/index.js";
import { rounded, total, withRows } from "./drawing.js";

const MARKET_SIZE = 1000;

/** The first firms have the most products, and the first product has the one known margin. */
function observationsOf(random, { products, owners }) {
  const count = random.whole(...products);
  const firms = Math.min(count, random.whole(...owners));
  const sizes = Array.from({ length: count }, () => Math.exp(random.between(-1.5, 1)));
  return sizes.map((size, k) => ({
    firm: `F${k < firms ? k : Math.floor(firms * random.between(0, 1) ** 1.5)}`,
    product: `P${k}`,
    price: rounded(random.between(8, 14)),
    quantity: rounded((MARKET_SIZE * size) / total(sizes)),
    ...(k === 0 && { margin: rounded(random.between(0.25, 0.4)) }),
  }));
}

/** Each row keeps its observed price and sales among its further columns, for limits to be set near them. */
function fitted(demandOf, columnsOf = () => ({})) {
  return (random, size) => {
    const firms = observationsOf(random, size).map((row) => ({ ...row, ...columnsOf(random) }));
    const { market } = calibrate({ game: "bertrand", firms, ...demandOf(random) });
    return withRows({ ...market, version: 2 }, (_, k) => ({
      extra: { paid: firms[k].price, sold: firms[k].quantity },
    }));
  };
}

const withOutside = (type, more) => (random) => ({
  demand: { type },
  outsideShare: rounded(random.between(0.2, 0.6)),
  ...more,
});

const logit = fitted(withOutside("logit"));

/** Logit's buyers, spread in their regard for price and in their tastes. At the observed prices they buy much as those did. */
function mixedLogit(random, size) {
  const { demand, firms, ...market } = logit(random, size);
  const consumers = Array.from({ length: random.pick([3, 10, 20]) }, () => {
    const alpha = rounded(demand.alpha * Math.exp(random.between(-0.4, 0.4)));
    const utilities = firms.map(({ utility, extra }) =>
      rounded(utility + (alpha - demand.alpha) * extra.paid + random.between(-1, 1)),
    );
    return { weight: 1, alpha, utilities };
  });
  return {
    ...market,
    demand: { type: "mixed-logit", size: demand.size, consumers },
    firms: firms.map(({ utility: _utility, ...row }) => row),
  };
}

const FORMS = {
  linear: fitted(withOutside("linear")),
  logit,
  "nested logit": fitted(withOutside("nested-logit", { nesting: 0.4 }), (random) => ({
    nest: random.pick(["a", "b", "c"]),
  })),
  CES: fitted(withOutside("ces")),
  PCAIDS: fitted((random) => ({ demand: { type: "pcaids" }, elasticity: random.pick([1, 1.3, 1.8]) })),
  "mixed logit": mixedLogit,
};

/** Changes one row for sure, and each other by chance. */
function withSomeRows(market, random, more) {
  const sure = random.whole(0, market.firms.length - 1);
  return withRows(market, (row, k) => (k === sure || random.chance(0.2)) && more(row));
}

const FEATURES = {
  "a merger": (market) => withRows(market, ({ firm }) => firm === "F2" && { firm: "F0" }),
  "rising costs": (market, random) =>
    withSomeRows(market, random, ({ extra }) => ({
      quadratic_cost: rounded((random.between(0.02, 0.1) * extra.paid) / extra.sold),
    })),
  "scale economies": (market, random) =>
    withSomeRows(market, random, ({ extra }) => ({
      quadratic_cost: -rounded((random.between(0.005, 0.02) * extra.paid) / extra.sold),
    })),
  capacities: (market, random) =>
    withSomeRows(market, random, ({ extra }) => ({ capacity: rounded(extra.sold * random.between(0.7, 1.2)) })),
  "a closed product"(market, random) {
    const closed = random.whole(0, market.firms.length - 1);
    return withRows(market, (_, k) => k === closed && { capacity: 0 });
  },
  "price caps": (market, random) =>
    withSomeRows(market, random, ({ extra }) => ({ max_price: rounded(extra.paid * random.between(0.92, 1.15)) })),
  stakes: (market, random) => ({
    ...market,
    stakes: [{ firm: "F0", in: "F1", weight: random.pick([0.1, 0.25, 0.4]) }],
  }),
  "a tax": (market, random) => ({ ...market, tax: random.pick([{ rate: 1 }, { rate: 0, share: 0.15 }]) }),
  "a cap on the mean price": (market) => ({
    ...market,
    constraints: [{ max: rounded(0.95 * total(market.firms.map(({ extra }) => extra.paid))) }],
  }),
};

const SIZES = [
  { products: [3, 6], owners: [3, 5] },
  { products: [10, 30], owners: [4, 8] },
  { products: [50, 100], owners: [6, 20] },
];

const LIMITS = ["rising costs", "capacities", "a closed product", "price caps"];
const has = (pair, ...names) => names.some((name) => pair.includes(name));

/** As the README's table and the conditions in docs/demand.md have it. */
const PROMISES = {
  linear: (pair) => (has(pair, "a closed product") ? "one" : "all"),
  logit: (pair) => (has(pair, "stakes", "price caps") ? "one" : "all"),
  "nested logit": (pair) => (has(pair, "stakes", ...LIMITS) ? "one" : "all"),
  CES: (pair) => (has(pair, "stakes") ? "one" : "all"),
  PCAIDS: () => "local",
  "mixed logit": () => "local",
};

export const PRODUCT_MARKETS = Object.entries(FORMS).map(([name, plain]) => ({
  name: `Bertrand, ${name}`,
  plain,
  features: FEATURES,
  sizes: SIZES,
  promise: PROMISES[name],
}));
