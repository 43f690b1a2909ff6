/** Generated markets. Each is the same on every run. */
import { randomSource } from "../test/support/random.js";

const rows = (count, row) => Array.from({ length: count }, (_, i) => Object.assign({ firm: `F${i + 1}` }, row(i)));
const rounded = (value) => Number(value.toPrecision(5));

/** Demand through a price of 50 at about half of all capacity, so that firms are idle, interior and full. */
function cournot(firms, elasticity = 0.5) {
  const quantity = 0.5 * firms.reduce((total, { capacity }) => total + capacity, 0);
  const slope = 50 / (elasticity * quantity);
  return { game: "cournot", firms, demand: { intercept: 50 + slope * quantity, slope } };
}

function draws(seed) {
  const random = randomSource(seed);
  return (lo, hi) => rounded(random.between(lo, hi));
}

export function convexFirms(count) {
  const draw = draws(1);
  return cournot(
    rows(count, () => ({ marginal_cost: draw(10, 70), quadratic_cost: draw(0.1, 1), capacity: draw(5, 45) })),
  );
}

/** Five caps on weighted sums, each below what the market would use without them. */
export function constrainedFirms(count) {
  const draw = draws(2);
  const market = convexFirms(count);
  const names = ["a", "b", "c", "d", "e"];
  const firms = market.firms.map((row) =>
    Object.assign(row, { extra: Object.fromEntries(names.map((name) => [name, draw(0, 2)])) }),
  );
  return { ...market, firms, constraints: names.map((weights) => ({ weights, max: count * draw(8.5, 9) })) };
}

/** The less elastic the demand, the more equilibria there are. */
export function lumpyFirms(count, seed, elasticity) {
  const draw = draws(seed);
  const plant = () => {
    const capacity = draw(20, 350);
    const [marginal_cost, fixed_cost, min_if_running] = [
      draw(15, 55),
      capacity * draw(2, 15),
      capacity * draw(0.3, 0.6),
    ];
    return { marginal_cost, fixed_cost, min_if_running, capacity };
  };
  return cournot(rows(count, plant), elasticity);
}

export function quotaFirms(count) {
  const draw = draws(4);
  const plant = () => ({
    marginal_cost: draw(15, 35),
    quadratic_cost: draw(-0.15, 0),
    fixed_cost: draw(20, 200),
    capacity: draw(15, 45),
  });
  return { ...cournot(rows(count, plant)), constraints: [{ name: "quota", max: 12 * count }] };
}

/** 200 plants with minimum outputs: a few owners of 15, and many small ones. */
export function owners() {
  const draw = draws(5);
  const sizes = [15, 15, 15, 13, 12, 10, 8, 8, 6, 6, 5, 5, 4, 4, 4, 3, 3, 3, 3, ...Array(27).fill(2), 1, 1, 1, 1];
  const plants = sizes.flatMap((size, owner) =>
    Array.from({ length: size }, () => {
      const capacity = draw(30, 700);
      return {
        firm: `F${owner + 1}`,
        marginal_cost: draw(5, 70),
        capacity,
        min_if_running: rounded(capacity * draw(0.2, 0.6)),
      };
    }),
  );
  return cournot(plants, 0.3);
}

export function formulaFirms(count) {
  const draw = draws(6);
  const shapes = [
    () => `${draw(10, 45)}*q + ${draw(20, 120)}*ln(1 + q)`,
    () => `${draw(30, 70)}*q - ${draw(0.5, 1.5)}*q^2 + q^3/${draw(30, 60)}`,
    () => `${draw(10, 45)}*q + ${draw(0.5, 2)}*q^${draw(1.3, 1.9)}`,
  ];
  return cournot(rows(count, (i) => ({ cost_formula: shapes[i % 3](), capacity: draw(20, 60) })));
}

export function denseProducts(count) {
  const draw = draws(7);
  const crossPrice = Array.from({ length: count }, () => Array(count).fill(0));
  for (let i = 0; i < count; i++) for (let j = 0; j < i; j++) crossPrice[i][j] = crossPrice[j][i] = draw(0, 3) / count;
  const product = () => ({
    base_demand: draw(80, 140),
    own_price_slope: draw(2, 3),
    marginal_cost: draw(5, 25),
    min_price: draw(20, 40),
    max_price: draw(45, 70),
  });
  return { game: "bertrand", firms: rows(count, product), crossPrice };
}

/** Price 100 − Q, and marginal costs of 10, 13, 16 and so on. */
export function textbookFirms(count) {
  const firms = rows(count, (i) => ({ marginal_cost: 10 + 3 * i, capacity: 50 }));
  return { game: "cournot", firms, demand: { intercept: 100, slope: 1 } };
}

/** Ten products to a firm, in ten nests, with about a third of the buyers buying nothing. */
export function logitProducts(count, nesting) {
  const draw = draws(8);
  const firms = Array.from({ length: count }, (_, i) => ({
    firm: `F${(i % (count / 10)) + 1}`,
    marginal_cost: draw(2, 4),
    utility: draw(2, 6) - Math.log(count),
    ...(nesting && { nest: `N${Math.floor(draw(0, 10))}` }),
  }));
  const demand = nesting ? { type: "nested-logit", nesting } : { type: "logit" };
  return { game: "bertrand", firms, demand: { ...demand, alpha: 1, size: 1e6 } };
}

/** Prices and sales of 50 firms, and one margin. */
export function observedProducts(count) {
  const draw = draws(9);
  return Array.from({ length: count }, (_, i) => ({
    firm: `F${(i % 50) + 1}`,
    product: `P${i + 1}`,
    price: draw(4, 6),
    quantity: draw(10, 1000),
    margin: i === 0 ? 0.3 : "",
  }));
}

/** The convex firms again: every other one takes the price as given, and the rest have sold half their capacity forward. */
export function mixedConduct(count) {
  const market = convexFirms(count);
  return {
    ...market,
    firms: market.firms.map((row, i) =>
      Object.assign(row, i % 2 === 0 ? { conduct: 0 } : { forward: row.capacity / 2 }),
    ),
  };
}

/** Ten leaders with two fifths of all capacity, over a fringe whose supply is a staircase of 1,000 steps. */
export function leadersOverFringe() {
  const draw = draws(10);
  const leaders = rows(10, () => ({ marginal_cost: draw(10, 35), capacity: draw(2500, 4500), leader: 1, conduct: 1 }));
  const fringe = rows(1000, (i) => ({
    firm: `P${i + 1}`,
    marginal_cost: draw(5, 95),
    capacity: draw(10, 100),
    leader: 0,
    conduct: 0,
  }));
  return { version: 2, ...cournot([...leaders, ...fringe]) };
}
