/** Small Cournot markets under each form of demand, and every feature that they can have. The draws lean to edges and to round numbers. */
import { total } from "../../support/brute-force.js";
import { judge, MOST_STEPS } from "./judge.js";

/** As often as not, one of the eleven round numbers of a range. */
const amount = (random, lo, hi) =>
  random.chance(0.5) ? Number((lo + ((hi - lo) * random.whole(0, 10)) / 10).toPrecision(6)) : random.between(lo, hi);

const namesIn = ({ firms }) => [...new Set(firms.map(({ firm }) => firm))];

function plantOf(random, firm) {
  return {
    firm,
    marginal_cost: amount(random, 5, 55),
    ...(random.chance(0.6) && { capacity: amount(random, 10, 60) }),
  };
}

function plainWith(demandOf) {
  return (random) => {
    const names = ["A", "B", "C"].slice(0, random.pick([1, 2, 2, 2, 3, 3, 3]));
    return { version: 2, game: "cournot", demand: demandOf(random), firms: names.map((firm) => plantOf(random, firm)) };
  };
}

const withRows = (market, changed) => ({ ...market, firms: market.firms.map(changed) });

/** A feature that changes one row for certain, and each other by chance. */
const onSomeRows = (changesOf) => (market, random) => {
  const chosen = random.whole(0, market.firms.length - 1);
  return withRows(market, (row, i) =>
    i === chosen || random.chance(0.4) ? { ...row, ...changesOf(random, row) } : row,
  );
};

/** A feature that changes all the rows of some firms alike. */
const onSomeFirms = (chance, changesOf) => (market, random) => {
  const chosen = random.pick(namesIn(market));
  const changes = new Map(
    namesIn(market).map((name) => [name, (name === chosen || random.chance(chance)) && changesOf(random)]),
  );
  return withRows(market, (row) => ({ ...row, ...changes.get(row.firm) }));
};

const withColumn = (market, column, valueOf) =>
  withRows(market, (row) => ({ ...row, extra: { ...row.extra, [column]: valueOf(row) } }));

const withConstraint = (market, constraint) => ({
  ...market,
  constraints: [...(market.constraints ?? []), constraint],
});

function costCurve(random) {
  const curve = [
    random.pick([0, 0, 5]) === 0 ? { output: 0, cost: random.pick([0, 0, 100]) } : { output: 5, cost: 150 },
  ];
  for (let legs = random.whole(1, 2); legs > 0; legs--) {
    const [{ output, cost }, run] = [curve.at(-1), amount(random, 10, 30)];
    curve.push({ output: output + run, cost: cost + run * amount(random, 0, 30) });
  }
  return curve;
}

function observedFrom({ firms, demand, ...rest }, random) {
  const sales = firms.map(({ capacity = 50 }) => Math.min(capacity, amount(random, 10, 60)));
  const isByShare = random.chance(0.3);
  const isByMargin = random.chance(0.3);
  const observed = firms.map(({ marginal_cost: _cost, capacity, ...row }, i) => ({
    ...row,
    ...(isByShare ? { share: sales[i] / total(sales) } : { quantity: sales[i] }),
    ...(capacity && !isByShare && !(isByMargin && i === 0) && { capacity }),
    ...(isByMargin && i === 0 && { margin: (sales[0] / total(sales)) * amount(random, 0.2, 0.4) }),
  }));
  const { type, cap } = demand ?? {};
  const assumed = { price: amount(random, 30, 80), ...(!isByMargin && { elasticity: amount(random, 1.1, 3.1) }) };
  return { ...rest, observed, demand: { ...(type && { type }), ...(cap && { cap }), ...assumed } };
}

const FEATURES = {
  portfolio(market, random) {
    const owners = random.pick([["A"], ["A"], ["A", namesIn(market).at(-1)]]).slice(0, 4 - market.firms.length);
    const plants = owners.map((firm, k) => ({ ...plantOf(random, firm), plant: `Plant ${k + 1}` }));
    return { ...market, firms: [...market.firms, ...plants] };
  },
  /** The others' shares are about 0.02%. */
  dominant: (market) => withRows(market, (row) => (row.firm === "A" ? row : { ...row, capacity: 0.005 })),
  /** Its cost is a hair below the price that the first firm would set alone on the line 100 − S. */
  barelyRuns(market, random) {
    const marginal_cost = 50 + market.firms[0].marginal_cost / 2 - random.pick([0, 1e-9, 1e-6, 1e-3]);
    return { ...market, firms: [...market.firms.slice(0, 3), { firm: "Z", marginal_cost, capacity: 20 }] };
  },
  unlimited: (market, random) =>
    withRows(market, ({ capacity: _capacity, ...row }) => (random.chance(0.3) ? { ...row, capacity: 1e12 } : row)),
  closed: (market) => withRows(market, (row, i) => (i === 1 ? { ...row, capacity: 0 } : row)),
  risingCost: onSomeRows((random) => ({ quadratic_cost: random.pick([0.001, 0.05, amount(random, 0.1, 1.1)]) })),
  fallingCost: onSomeRows((random, { capacity = 40 }) => ({
    quadratic_cost: -random.pick([0.5, 1, amount(random, 0.05, 0.55)]),
    capacity: Math.min(capacity, 40),
  })),
  fixedCost: onSomeRows((random) => ({ fixed_cost: amount(random, 50, 650), sunk_cost: random.pick([0, 100]) })),
  mustRun: onSomeRows((random, { capacity = 40 }) => ({ min_output: Math.min(capacity, amount(random, 2, 32)) })),
  minIfRunning: onSomeRows((random, { capacity = 40 }) => ({
    min_if_running: Math.min(capacity, amount(random, 5, 35)),
  })),
  costCurve: onSomeRows((random, { capacity = Infinity, min_output = 0, min_if_running = 0 }) => {
    const cost_curve = costCurve(random);
    const fits = Math.max(min_output, min_if_running) <= cost_curve.at(-1).output && capacity >= cost_curve[0].output;
    return fits ? { cost_curve } : {};
  }),
  costFormula: onSomeRows((random, row) => {
    const formulas = ["a*q^1.5", "a*q^3/100", "30*a*sqrt(q)", "100*a*ln(1+q)", "a*exp(q/10)", "a*max(0,q-15)^2"];
    return row.cost_curve ? {} : { cost_formula: random.pick(formulas), extra: { a: amount(random, 0.5, 2.5) } };
  }),
  conduct: onSomeFirms(0.4, (random) => ({ conduct: random.pick([0.01, 0.5, amount(random, 0.1, 0.9)]) })),
  priceTaker: onSomeFirms(0.3, (random) => ({ conduct: random.pick([0, "price-taker"]) })),
  forward: onSomeRows((random) => ({ forward: amount(random, -10, 40) })),
  cover: (market, random) => ({ ...market, cover: random.pick([1, amount(random, 0.1, 0.9)]) }),
  /** Half the time the followers take the price, as they must on a curve or under a cap. */
  leader(market, random) {
    const led = onSomeFirms(0.25, () => ({ leader: random.pick([1, "yes"]) }))(market, random);
    const areTakers = random.chance(market.demand.type === "curve" ? 0.9 : 0.5);
    return withRows(led, (row) => (areTakers && !row.leader ? { ...row, conduct: 0 } : row));
  },
  ownLines: onSomeFirms(0.5, (random) => ({
    demand_intercept: amount(random, 70, 120),
    demand_slope: amount(random, 0.5, 1.5),
  })),
  cap(market, random) {
    const costs = market.firms.map(({ marginal_cost }) => marginal_cost);
    const cap = random.pick([
      Math.min(...costs) - 1,
      random.pick(costs),
      random.pick(costs) + 0.01,
      amount(random, 30, 80),
      amount(random, 30, 80),
    ]);
    return { ...market, demand: { ...market.demand, cap } };
  },
  tax(market, random) {
    const rates = new Map(namesIn(market).map((name) => [name, random.pick([0, 1, amount(random, 0.2, 1.2)])]));
    const tax = random.pick([
      { rate: amount(random, -4, 16) },
      { rate: 0, share: 0.2 },
      { rate: 5, share: amount(random, 0.1, 0.6) },
    ]);
    if (random.chance(0.5)) return { ...market, tax };
    return { ...withColumn(market, "taxed", ({ firm }) => rates.get(firm)), tax: { ...tax, weights: "taxed" } };
  },
  stakes(market, random) {
    const firms = namesIn(market).length > 1 ? market.firms : [...market.firms, { ...market.firms[0], firm: "B" }];
    const [holder, held] = random.shuffled(namesIn({ firms }));
    const stakeOf = (firm, other) => ({ firm, in: other, weight: random.pick([1, amount(random, 0.05, 0.55)]) });
    return {
      ...market,
      firms,
      stakes: [stakeOf(holder, held), ...(random.chance(0.4) ? [stakeOf(held, holder)] : [])],
    };
  },
  quota(market, random) {
    if (random.chance(0.3)) return withConstraint(market, { name: "quota", max: amount(random, 10, 60) });
    const weighted = withColumn(market, "co2", () => random.pick([0, 0.4, 1, amount(random, 0.1, 1.1)]));
    return withConstraint(weighted, { weights: "co2", max: amount(random, 5, 45) });
  },
  /** A least total, a band, an equation, or a least share for some rows. */
  obligation(market, random) {
    const level = amount(random, 10, 70);
    if (random.chance(0.6))
      return withConstraint(
        market,
        random.pick([{ min: level }, { min: level, max: level + 10 }, { min: level, max: level }]),
      );
    const green = random.pick(market.firms);
    const weighted = withColumn(market, "green", (row) => (row === green ? 0.7 : random.pick([0.7, -0.3, -0.3])));
    return withConstraint(weighted, { weights: "green", min: 0 });
  },
  formulaConstraint(market, random) {
    const last = `x${market.firms.length}`;
    const formula = random.pick([`x1 + 2*${last}`, `x1/2 + ${last} + 5`, `(x1^2 + ${last}^2)/30`]);
    return withConstraint(market, { formula, max: amount(random, 20, 70) });
  },
  observed: observedFrom,
};

const CONSTRAINTS = ["quota", "obligation", "formulaConstraint"];
const LUMPY = ["fallingCost", "fixedCost", "minIfRunning", "costCurve", "costFormula"];
const apart = (one, others, because) => others.map((other) => ({ of: [one, other], because }));

/** Beside each of these, a form of demand that has kinks refuses what a cap does. */
const NOT_ON_KINKS = [...CONSTRAINTS, "costFormula", "stakes", "ownLines"];
const ON_KINKS = /a demand curve or a price cap|A cap cannot be combined|A curve has only its points/i;

const REFUSALS = [
  {
    of: [],
    because: /has (no capacity|a capacity far beyond the market's size), and (its profit|the shared constraints)/,
  },
  ...apart("cap", NOT_ON_KINKS, ON_KINKS),
  ...apart("leader", [...CONSTRAINTS, "stakes", "ownLines"], /cannot be combined with (leaders|conduct|firms' own)/),
  ...apart("leader", LUMPY, /This follower has a fixed cost/),
  ...apart("leader", ["cap"], /strategic followers may have several/),
  ...apart("leader", ["costFormula"], /With isoelastic demand or cost formulas/),
  ...apart("stakes", ["conduct", "priceTaker", "forward", "cover", "tax", "ownLines"], /Stakes cannot be combined/),
  ...apart("formulaConstraint", LUMPY, /cost jumps as it starts up/),
  { of: ["forward", "cover"], because: /Cover cannot be combined with a forward column/ },
  { of: ["cover"], because: /the competitive market has (several equilibria|no equilibrium that is proven)/ },
  {
    of: ["observed"],
    because: /not a key|unknown|has two rows|negative marginal cost|Nothing is sold|No demand that can be calibrated/i,
  },
];

function family(name, demandOf, refusals, leastDecided = 0.98) {
  const plain = plainWith(demandOf);
  return {
    name,
    plain,
    features: FEATURES,
    refusals: [...REFUSALS, ...refusals],
    judge,
    mostSteps: MOST_STEPS,
    draws: 1,
    leastDecided,
  };
}

function curveOf(random) {
  const points = [{ quantity: random.pick([0, 10]), price: amount(random, 80, 130) }];
  for (let legs = random.whole(1, 3); legs > 0; legs--) {
    const { quantity, price } = points.at(-1);
    const fall = legs > 1 && random.chance(0.15) ? 0 : amount(random, 10, 60);
    points.push({ quantity: quantity + amount(random, 10, 60), price: price - fall });
  }
  return { type: "curve", points };
}

export const FAMILIES = [
  family(
    "linear Cournot",
    (random) =>
      random.chance(0.7)
        ? { intercept: 100, slope: 1 }
        : { price: 50, quantity: amount(random, 30, 80), elasticity: random.pick([0.1, -0.5, 1, 3]) },
    [],
  ),
  family(
    "isoelastic Cournot",
    (random) => ({
      type: "isoelastic",
      price: 50,
      quantity: amount(random, 30, 80),
      elasticity: random.pick([0.1, 0.5, 1, 1.5, 2, random.between(0.3, 5)]),
    }),
    [
      { of: ["ownLines"], because: /own demand line cannot be combined with isoelastic demand/ },
      { of: ["leader"], because: /With isoelastic demand or cost formulas|a cap on isoelastic demand/ },
      { of: ["leader"], because: /a strategic follower that has bought forward or has a marginal cost below 0/ },
      ...apart("stakes", LUMPY, /cannot be combined with a cost that jumps/),
    ],
    // Stakes and curved constraints need the monotonic method here, which often takes more steps than it is given.
    0.9,
  ),
  family("Cournot on a curve", curveOf, [
    ...NOT_ON_KINKS.map((feature) => ({ of: [feature], because: ON_KINKS })),
    { of: ["leader"], because: /strategic followers may have several/ },
  ]),
];
