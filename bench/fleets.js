/**
 * Generated fleets of thermal units, like those of the IEEE PES pglib-uc cases. Each unit is its own firm, with a minimum
 * output, a cost of running at all and a rising cost curve. Units come in types, and many are exact twins.
 */
import { randomSource } from "../test/support/random.js";

const rounded = (value) => Number(value.toPrecision(5));

/** `sizes` bound the capacities, and `costs` the first marginal costs. A type has up to `twins` units. */
function fleet(count, seed, { sizes, costs, twins }) {
  const random = randomSource(seed);
  const firms = [];
  while (firms.length < count) {
    const capacity = sizes[0] * (sizes[1] / sizes[0]) ** random.between(0, 1);
    const [least, marginal] = [
      capacity * random.between(0.25, 0.55),
      costs[0] * (costs[1] / costs[0]) ** (random.between(0, 1) ** 1.5),
    ];
    const steps = random.whole(1, 3);
    let cost = marginal * least * random.between(1.05, 1.7);
    const cost_curve = Array.from({ length: steps + 1 }, (_, k) => {
      if (k > 0) cost += (marginal * (1 + k * 0.08) * (capacity - least)) / steps;
      return { output: rounded(least + (k * (capacity - least)) / steps), cost: rounded(cost) };
    });
    const mustRun = random.chance(0.05);
    for (let copies = random.whole(1, twins); copies > 0 && firms.length < count; copies--)
      firms.push({ firm: `U${firms.length + 1}`, cost_curve, min_output: mustRun ? cost_curve[0].output : 0 });
  }
  return firms;
}

/** Demand has an elasticity of 0.3, at this price and this part of all capacity. */
function marketOf(firms, price, load) {
  const quantity = rounded(load * firms.reduce((total, { cost_curve }) => total + cost_curve.at(-1).output, 0));
  return { game: "cournot", firms, demand: { price, quantity, elasticity: 0.3 } };
}

export const smallFleet = () => marketOf(fleet(73, 21, { sizes: [15, 400], costs: [17, 60], twins: 4 }), 28, 0.63);
export const stateFleet = () => marketOf(fleet(610, 22, { sizes: [2, 600], costs: [20, 90], twins: 3 }), 40, 0.65);
export const largeFleet = () => marketOf(fleet(934, 23, { sizes: [5, 1000], costs: [10, 150], twins: 3 }), 36, 0.55);

/** 42 plants of seven owners, with flat marginal costs. Most have a cost of running at all. */
export function portfolios() {
  const random = randomSource(24);
  const firms = Array.from({ length: 42 }, (_, k) => {
    const capacity = 50 * Math.round(2 * 18 ** random.between(0, 1));
    return {
      firm: `O${(k % 7) + 1}`,
      plant: `P${k + 1}`,
      capacity,
      marginal_cost: rounded(random.chance(0.15) ? random.between(0, 12) : random.between(30, 90)),
      fixed_cost: random.chance(0.8) ? Math.round(capacity * random.between(1, 8)) : 0,
    };
  });
  const quantity = 0.65 * firms.reduce((total, { capacity }) => total + capacity, 0);
  return { game: "cournot", firms, demand: { price: 70, quantity, elasticity: 0.4 } };
}

/** A quota on total output, as a part of the quantity that demand is given through. */
export const withQuota = (market, part) => ({
  ...market,
  constraints: [{ name: "quota", max: Math.round(part * market.demand.quantity) }],
});

export const isoelastic = (market) => ({ ...market, demand: { ...market.demand, type: "isoelastic" } });
