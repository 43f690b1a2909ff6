/** Markets for tests: textbook ones, and random ones that are small enough for brute force. */

export function cournot(firms, rest = {}) {
  const rows = firms.map((row, i) => ({ firm: String.fromCodePoint(65 + i), ...row }));
  return { game: "cournot", firms: rows, demand: { intercept: 100, slope: 1 }, ...rest };
}

export function bertrand(firms, rest = {}) {
  const defaults = { base_demand: 100, own_price_slope: 2, marginal_cost: 10 };
  const rows = firms.map((row, i) => ({ firm: String.fromCodePoint(65 + i), ...defaults, ...row }));
  return { game: "bertrand", firms: rows, crossPrice: 1, ...rest };
}

export const twice = (row) => [row, row];

/** Price 100 − Q and marginal costs 10 and 20: the equilibrium is (100/3, 70/3). */
export const duopoly = (rest) =>
  cournot(
    [10, 20].map((marginal_cost) => ({ marginal_cost, capacity: 100 })),
    rest,
  );

function randomCurve(random) {
  const curve = [{ output: random.chance(0.5) ? 0 : random.between(2, 15), cost: random.between(0, 400) }];
  for (let k = random.whole(1, 2); k > 0; k--) {
    const [{ output, cost }, run] = [curve.at(-1), random.between(5, 25)];
    curve.push({ output: output + run, cost: cost + run * random.between(0, 50) });
  }
  return curve;
}

export function randomPlant(random, { convex = false, continuous = convex } = {}) {
  if (!continuous && random.chance(0.15)) return { cost_curve: randomCurve(random) };
  const capacity = random.between(15, 60);
  const concave = !convex && random.chance(0.4);
  return {
    marginal_cost: concave ? random.between(40, 90) : random.between(5, 45),
    quadratic_cost: concave ? random.between(-1.3, 0) : random.pick([0, random.between(0, 0.6)]),
    capacity,
    ...(random.chance(0.12) && { min_output: random.between(0, 0.4) * capacity }),
    ...(!continuous && random.chance(0.5) && { fixed_cost: random.between(20, 700) }),
    ...(!continuous && random.chance(0.3) && { min_if_running: random.pick([1, random.between(0.2, 0.9)]) * capacity }),
  };
}

/** `owners` has one letter for each row. */
export function randomCournot(random, owners, { ownDemands = random.chance(0.3), ...kind } = {}) {
  const lines = Object.fromEntries(
    owners
      .split("")
      .map((firm) => [firm, { demand_intercept: random.between(80, 160), demand_slope: random.between(0.4, 3) }]),
  );
  return cournot(
    owners.split("").map((firm) => ({ firm, ...randomPlant(random, kind), ...(ownDemands && lines[firm]) })),
  );
}

export function randomBertrand(random, owners) {
  const strong = random.chance(0.5);
  const firms = owners.split("").map((firm) => {
    const [slope, floor] = [random.between(1, 3), random.between(0, 20)];
    return {
      firm,
      base_demand: strong ? random.between(10, 50) : random.between(40, 140),
      own_price_slope: slope,
      marginal_cost: random.between(5, 40),
      quadratic_cost: (strong ? random.between(-1.3, -0.7) : random.between(-0.6, 0.3)) / slope,
      min_price: floor,
      max_price: floor + random.between(8, 70),
    };
  });
  const crossPrice = firms.map((_, i) => firms.map((__, j) => (i === j ? 0 : random.between(-0.5, 1.5))));
  return { game: "bertrand", firms, crossPrice };
}

/** Adds one or two linear constraints, of every kind, at levels where they tend to matter. */
export function constrained(random, market) {
  const typical = (row) => (market.game === "cournot" ? 16 : (row.min_price + row.max_price) / 2);
  const draw = () => random.pick([random.between(0.2, 2), random.between(0.2, 2), random.between(-1, 1)]);
  const firms = market.firms.map((row) => ({ ...row, extra: { one: 1, a: draw(), b: draw() } }));
  const constraints = random.pick([["one"], ["a"], ["a"], ["one", "b"], ["a", "b"]]).map((weights) => {
    const level = firms.reduce((total, row) => total + row.extra[weights] * typical(row), 0) * random.between(0.5, 1.3);
    const bounds = random.pick([
      { max: level },
      { max: level },
      { min: level },
      { min: level - 8, max: level },
      { min: level, max: level },
    ]);
    return { weights, ...bounds };
  });
  return { ...market, firms, constraints };
}

/** The same market, with every price multiplied by one factor and every quantity by another. */
export function inUnits(market, price, quantity) {
  const factors = {
    marginal_cost: price,
    quadratic_cost: price / quantity,
    fixed_cost: price * quantity,
    capacity: quantity,
    min_output: quantity,
    min_if_running: quantity,
    demand_intercept: price,
    demand_slope: price / quantity,
    intercept: price,
    slope: price / quantity,
    output: quantity,
    cost: price * quantity,
    base_demand: quantity,
    own_price_slope: quantity / price,
    min_price: price,
    max_price: price,
    min: market.game === "cournot" ? quantity : price,
    max: market.game === "cournot" ? quantity : price,
  };
  const scaled = JSON.parse(JSON.stringify(market), (key, value) => (key in factors ? value * factors[key] : value));
  const crossPrice = market.crossPrice?.map((row) => row.map((effect) => (effect * quantity) / price));
  return crossPrice ? { ...scaled, crossPrice } : scaled;
}

export function inOrder(market, order) {
  const crossPrice = market.crossPrice && order.map((i) => order.map((j) => market.crossPrice[i][j]));
  return { ...market, firms: order.map((i) => market.firms[i]), ...(crossPrice && { crossPrice }) };
}
