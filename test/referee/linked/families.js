/** Linked markets for the referee: a family for each way of trading, with features that are drawn near their edges. */
import { judge } from "./judge.js";
import { COST_FORMULAS, SUM_FORMULA } from "./network.js";

/** It stands for no limit, and must act as none. */
const HUGE = 1e15;

/** Half of the markets have round numbers, so that costs tie and limits bind at the same flow. */
const numberFor = (market, random) => (lo, hi) =>
  market.title === "Round" ? 10 * random.whole(Math.ceil(lo / 10), Math.floor(hi / 10)) : random.between(lo, hi);

const limitFor = (market, random) =>
  random.pick([0, HUGE, Infinity, ...[0, 1, 2, 3].map(() => numberFor(market, random)(5, 40))]);

/** A feature that changes one row of a table, and each other row at even odds. */
const inSome = (table, change) => (market, random) => {
  const sure = random.whole(0, market[table].length - 1);
  const number = numberFor(market, random);
  const rows = market[table].map((row, k) =>
    k === sure || random.chance(0.5) ? change(row, { random, number, market }) : row,
  );
  return { ...market, [table]: rows };
};
const withColumns = (table, columns) => inSome(table, (row, draws) => ({ ...row, ...columns(draws, row) }));
const withKeys = (keys) => (market, random) => ({
  ...market,
  ...keys({ random, number: numberFor(market, random), market }),
});
const inFirstPlant = (columns) =>
  withKeys(({ market: { firms }, random }) => ({ firms: firms.with(0, { ...firms[0], ...columns(random) }) }));

const namesOf = ({ markets }) => markets.map(({ market }) => market);
const firmsOf = ({ firms }) => [...new Set(firms.map(({ firm }) => firm))];

function unlinked(random) {
  const title = random.pick(["Round", "General"]);
  const number = numberFor({ title }, random);
  const markets = Array.from({ length: random.whole(2, 4) }, (_, k) => ({
    market: `M${k}`,
    intercept: number(40, 120),
    slope: number(5, 20) / 10,
  }));
  const takers = [0, 1, 2].map(() => random.chance(0.3));
  const firms = Array.from({ length: random.whole(markets.length, 5) }, (_, k) => {
    const firm = k < 2 ? k : random.whole(0, 2);
    return {
      firm: `F${firm}`,
      plant: `P${k}`,
      marginal_cost: number(0, 40),
      ...(takers[firm] && { conduct: 0 }),
      extra: { co2: number(0, 20) / 10, levy: firm / 2 },
    };
  });
  const labels = { version: 2, title, description: "Drawn at random.", units: { price: "$/t", quantity: "t" } };
  return { game: "cournot", ...labels, firms, markets };
}

function withRoutes(random) {
  const market = unlinked(random);
  const names = namesOf(market);
  const routes = market.firms.flatMap(({ plant }, k) =>
    names
      .filter((_, place) => place === k % names.length || random.chance(0.5))
      .map((to) => ({ plant, market: to, cost: numberFor(market, random)(0, 20) })),
  );
  return { ...market, routes };
}

/** A tree, and up to two lines more. */
const withLines = (trading) => (random) => {
  const market = unlinked(random);
  const names = namesOf(market);
  const ends = names.slice(1).map((name, k) => random.shuffled([name, names[random.whole(0, k)]]));
  for (let more = random.whole(0, 2); more > 0; more--) ends.push(random.shuffled(names).slice(0, 2));
  const lines = ends.map(([from, to], k) => ({ line: `L${k}`, from, to, capacity: numberFor(market, random)(5, 40) }));
  const firms = market.firms.map((row) => ({ ...row, market: random.pick(names) }));
  return { ...market, firms, lines, trading };
};

const ALLOWED = {
  costs: withColumns("firms", ({ random, number }) => ({
    sunk_cost: number(0, 100),
    ...random.pick([{ quadratic_cost: number(10, 40) / 100 }, { quadratic_cost: 1e-4 }, { marginal_cost: -10 }]),
  })),
  shapes: withColumns("firms", ({ random }) =>
    random.pick([
      { cost_formula: random.pick(Object.keys(COST_FORMULAS)) },
      { cost_curve: [0, 10, 20, 50].map((output) => ({ output, cost: (output * output) / 2 })) },
    ]),
  ),
  capacity: withColumns("firms", ({ market, random }, { cost_formula }) => ({
    capacity: cost_formula ? random.pick([0, 20, HUGE]) : limitFor(market, random),
  })),
  mustRun: withColumns("firms", ({ random, number }, { capacity = Infinity, cost_curve }) => {
    const min_output = Math.min(capacity, cost_curve ? 50 : Infinity, random.pick([number(5, 30), number(5, 30), 200]));
    return { min_output, min_if_running: min_output };
  }),
  conduct: withKeys(({ market, random }) => {
    const conducts = new Map(
      firmsOf(market).map((firm) => [firm, random.pick(["price-taker", 0, 0.01, 0.5, "cournot"])]),
    );
    return { firms: market.firms.map((row) => ({ ...row, conduct: conducts.get(row.firm) })) };
  }),
  conductByMarket: withKeys(({ market, random }) => ({
    conductByMarket: firmsOf(market).map((firm) => ({
      firm,
      market: random.pick(namesOf(market)),
      conduct: random.pick([0, 0.5, 1]),
    })),
  })),
  demands: inSome("markets", ({ market: name, slope }, { market, random, number }) => {
    const cheapest = Math.min(...market.firms.map(({ marginal_cost }) => marginal_cost));
    const point = { price: number(20, 60), quantity: number(10, 60), elasticity: random.pick([0.1, -0.1, 0.001, 2]) };
    const barelyBuying = { intercept: Math.max(1, cheapest) + random.pick([0, 1e-6, 0.01]), slope };
    return { market: name, ...random.pick([point, barelyBuying]) };
  }),
  tax: withKeys(({ random, number }) => ({
    tax: {
      rate: number(-10, 20),
      ...random.pick([{ weights: "co2" }, { share: 0.2 }, { share: 0.9998 }]),
    },
  })),
  shareByFirm: withKeys(({ market }) => ({ tax: { rate: market.tax?.rate ?? 0, share: 0.5, weights: "levy" } })),
  constraints: withKeys(({ random, number }) => {
    const level = number(10, 80);
    const bounds = [{ max: level }, { max: 0 }, { min: 10 * level, max: HUGE }, { min: level, max: level }];
    const sums = [{}, { weights: "co2" }, { formula: SUM_FORMULA.formula }];
    return { constraints: [{ name: "Limit", ...random.pick(sums), ...random.pick(bounds) }] };
  }),
  forward: withColumns("firms", ({ random, number }) => ({ forward: random.pick([number(10, 40), -10, 500]) })),
  cover: withKeys(({ random }) => ({ cover: random.pick([0.5, 1]) })),
};

const OF_ROUTES = {
  routeLimits: withColumns("routes", ({ market, random }) => ({ capacity: limitFor(market, random) })),
  hubs: (market, random) => ({
    ...withColumns("routes", () => ({ hub: random.pick(["H0", "H1"]) }))(market, random),
    hubs: ["H0", "H1"].map((hub) => ({ hub, capacity: limitFor(market, random) })),
  }),
  homes: withColumns("firms", () => ({ market: "M0" })),
};

const OF_LINES = {
  lineLimits: withColumns("lines", ({ market, random }) => ({
    capacity: limitFor(market, random),
    ...(random.chance(0.5) && { reverse_capacity: limitFor(market, random) }),
  })),
  reactance: withKeys(({ market, number }) => ({
    lines: market.lines.map((line) => ({ ...line, reactance: number(5, 30) / 100 })),
  })),
  junction: withKeys(({ market: { markets } }) => ({ markets: markets.with(0, { market: "M0", quantity: 0 }) })),
};

const apart = ({ lines: _lines, trading: _trading, ...market }) => ({
  ...market,
  firms: market.firms.map((row, k) => ({ ...row, market: namesOf(market)[k] ?? row.market })),
});

/** Each with the reason that must be given. */
const REFUSED = {
  fixedCost: [inFirstPlant(() => ({ fixed_cost: 50 })), /a fixed cost is not/],
  minimumIfRunning: [inFirstPlant(() => ({ min_if_running: 10, min_output: 0, capacity: 20 })), /runs at a minimum/],
  fallingCost: [
    inFirstPlant((random) => ({
      capacity: Infinity,
      cost_curve: undefined,
      ...random.pick([
        { quadratic_cost: -0.01, cost_formula: undefined },
        { quadratic_cost: 0, cost_formula: random.pick(["sqrt(q)", "min(q^2, 1000000000000)"]) },
      ]),
    })),
    /marginal cost (never )?falls/,
  ],
  leader: [inFirstPlant(() => ({ leader: "yes" })), /Leaders cannot/],
  stakes: [withKeys(() => ({ stakes: [{ firm: "F0", in: "F1", weight: 0.1 }] })), /Stakes cannot/],
  demand: [withKeys(() => ({ demand: { intercept: 100, slope: 1 } })), /take their demand/],
  curvedConstraint: [withKeys(() => ({ constraints: [{ formula: "x1^2", max: 400 }] })), /only linear constraints/],
  observed: [withKeys(() => ({ observed: [{ firm: "F0", quantity: 10 }] })), /observed|observations/],
};

const SHARED_FEES = /tax.share must be the same for all/;
const NEEDS_POOL = [
  { of: ["forward"], because: /Forward sales need a pool/ },
  { of: ["cover"], because: /Forward sales need a pool/ },
];
const HUBS_ALONE = [withKeys(() => ({ hubs: [{ hub: "H0", capacity: 10 }] })), /Hubs limit routes/];

function familyOf(name, plain, allowed, refusedToo, refusals) {
  const refused = Object.entries({ ...REFUSED, ...refusedToo });
  return {
    name,
    plain,
    features: { ...ALLOWED, ...allowed, ...Object.fromEntries(refused.map(([key, [feature]]) => [key, feature])) },
    refusals: [
      ...refused.map(([key, [, because]]) => ({ of: [key], because })),
      { of: ["forward", "cover"], because: /Cover cannot be combined/ },
      { of: ["shareByFirm", "constraints"], because: SHARED_FEES },
      { of: ["shareByFirm", "curvedConstraint"], because: SHARED_FEES },
      ...refusals,
    ],
    judge,
    mostSteps: 5000,
    draws: 1,
    leastDecided: 0.98,
  };
}

export const FAMILIES = [
  familyOf(
    "routes",
    withRoutes,
    OF_ROUTES,
    {
      lines: [withKeys(() => ({ lines: [{ from: "M0", to: "M1" }] })), /routes or lines/],
      trading: [withKeys(() => ({ trading: "pool" })), /how lines are traded/],
    },
    [...NEEDS_POOL, { of: ["shareByFirm", "hubs"], because: SHARED_FEES }],
  ),
  familyOf("pool", withLines("pool"), { ...OF_LINES, apart }, { hubs: HUBS_ALONE }, [
    { of: ["conductByMarket"], because: /cannot differ between them/ },
    { of: ["junction", "apart"], because: /junction of lines/ },
  ]),
  familyOf("bilateral", withLines("bilateral"), OF_LINES, { hubs: HUBS_ALONE }, [
    ...NEEDS_POOL,
    { of: ["shareByFirm"], because: SHARED_FEES },
  ]),
];
