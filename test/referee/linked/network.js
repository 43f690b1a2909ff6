/**
 * Linked markets as docs/linked.md tells them: variables with bounds, and the equations that any dispatch must meet.
 * The load-flow law is written with angles, where the product uses loops.
 */
import { runHighs } from "../../support/highs.js";
import { lineOf } from "../../support/networks.js";

export const total = (values) => values.reduce((a, b) => a + b, 0);
const distinct = (values) => [...new Set(values)];
const weightOf = (plant, column) => (column === undefined ? 1 : (plant[column] ?? plant.extra?.[column] ?? 0));
const conductIn = ({ conduct }) => ({ "price-taker": 0, cournot: 1 })[conduct] ?? conduct;

/** The formulas that the referee knows, so that it needs no parser. */
export const COST_FORMULAS = {
  "q^1.5": (q) => q ** 1.5,
  "0.01 * q^3": (q) => 0.01 * q ** 3,
  "7 * max(0, q - 10)": (q) => 7 * Math.max(0, q - 10),
  "exp(q / 50)": (q) => Math.exp(q / 50),
  "q^2 / 1000": (q) => q ** 2 / 1000,
};
export const SUM_FORMULA = { formula: "2 * x1 - x2 + 5", slopes: [2, -1], offset: 5 };

function onCurve(curve, output) {
  const next = curve.findIndex((point, k) => k > 0 && point.output >= output);
  const [from, to] = next < 0 ? curve.slice(-2) : [curve[next - 1], curve[next]];
  return from.cost + ((to.cost - from.cost) * (output - from.output)) / (to.output - from.output);
}

/** A plant's output. Its `cost` is without tax. */
function plantOf(row, { tax = {} }) {
  const { marginal_cost = 0, quadratic_cost = 0, cost_curve, cost_formula, min_output = 0, capacity = Infinity } = row;
  const shape = cost_formula ? COST_FORMULAS[cost_formula] : (q) => (cost_curve ? onCurve(cost_curve, q) : 0);
  return {
    row,
    firm: row.firm,
    lo: min_output,
    hi: Math.min(capacity, cost_curve?.at(-1).output ?? Infinity),
    cost: (q) => marginal_cost * q + quadratic_cost * q * q + shape(q),
    unitTax: (tax.rate ?? 0) * weightOf(row, tax.weights),
    keep: 1 - (tax.share ?? 0) * weightOf(row, tax.weights),
  };
}

/** A shared constraint's sum, less any constant in its formula. */
function sumOf({ weights, formula, min = -Infinity, max = Infinity }, rows) {
  if (!formula) return { lo: min, hi: max, offset: 0, weights: rows.map((row) => weightOf(row, weights)) };
  const { slopes, offset } = SUM_FORMULA;
  return { lo: min - offset, hi: max - offset, offset, weights: rows.map((_, k) => slopes[k] ?? 0) };
}

/** Each market's island, named by one of its markets. */
function islandsOf(names, joined) {
  const islands = new Map(names.map((name) => [name, name]));
  for (const [one, other] of joined) {
    const [kept, lost] = [islands.get(one), islands.get(other)];
    for (const name of names) if (islands.get(name) === lost) islands.set(name, kept);
  }
  return islands;
}

/** Every variable is an object with `lo` and `hi`. An equation is a list of `[variable, weight]` that sums to 0. */
export function networkOf(market) {
  const trade = market.routes ? "routes" : (market.lines && market.trading) || "pool";
  const plants = market.firms.map((row) => plantOf(row, market));
  const plantNamed = (name) => plants.find(({ row }) => row.plant === name);
  const lines = (market.lines ?? []).map(({ capacity = Infinity, reverse_capacity = capacity, ...line }) => ({
    ...line,
    lo: -reverse_capacity,
    hi: capacity,
    isOpen: capacity + reverse_capacity > 0,
  }));
  const open = lines.filter(({ isOpen }) => isOpen);
  const routes = (market.routes ?? []).map(({ plant, market: to, cost, capacity = Infinity, hub }) => ({
    plant: plantNamed(plant),
    to,
    hub,
    freight: cost,
    lo: 0,
    hi: capacity,
  }));
  const hubs = (market.hubs ?? []).map(({ hub, capacity = Infinity }) => ({ hub, lo: -Infinity, hi: capacity }));
  const sums = (market.constraints ?? []).map((constraint) => sumOf(constraint, market.firms));

  const homeOf = (plant) => (market.routes ? routes.find((route) => route.plant === plant).to : plant.row.market);
  const islands = islandsOf(
    market.markets.map((region) => region.market),
    [...open.map(({ from, to }) => [from, to]), ...routes.map(({ plant, to }) => [homeOf(plant), to])],
  );
  for (const plant of plants) plant.island = islands.get(homeOf(plant));
  const places = market.markets.map((region) => ({
    name: region.market,
    island: islands.get(region.market),
    demand: lineOf(region),
    lo: 0,
    hi: lineOf(region) ? Infinity : 0,
  }));
  const angles = new Map(places.map(({ name }) => [name, { lo: -Infinity, hi: Infinity }]));

  const firms = distinct(plants.map(({ firm }) => firm));
  const conductOf = (firm, place) =>
    conductIn(
      market.conductByMarket?.find((entry) => entry.firm === firm && entry.market === place) ??
        market.firms.find((row) => row.firm === firm && row.conduct !== undefined) ?? { conduct: 1 },
    );
  // What a firm sells where that bears on a price: in a pool on a whole island, and otherwise in each market.
  const holdings = firms.flatMap((firm) =>
    distinct(plants.filter((plant) => plant.firm === firm).map(({ island }) => island)).map((island) => {
      const own = plants.filter((plant) => plant.firm === firm && plant.island === island);
      const buyers = places.filter((place) => place.island === island && place.demand);
      const forward = total(own.map(({ row }) => row.forward ?? 0));
      const sale = (to, slope) => ({ firm, to, forward, steepness: conductOf(firm, to) * slope, lo: 0, hi: Infinity });
      const pooled = buyers.length > 0 ? 1 / total(buyers.map(({ demand }) => 1 / demand.b)) : 0;
      const sales = trade === "pool" ? [sale(island, pooled)] : buyers.map(({ name, demand }) => sale(name, demand.b));
      return { firm, island, plants: own, sales, forward };
    }),
  );
  const sales = holdings.flatMap((holding) => holding.sales);

  const equals = (variable, parts) => [[variable, -1], ...parts.map((part) => [part, 1])];
  const carrying = [
    ...(market.routes
      ? [
          ...plants.map((plant) =>
            equals(
              plant,
              routes.filter((route) => route.plant === plant),
            ),
          ),
          ...places.map((place) =>
            equals(
              place,
              routes.filter(({ to }) => to === place.name),
            ),
          ),
          ...hubs.map((through) =>
            equals(
              through,
              routes.filter(({ hub }) => hub === through.hub),
            ),
          ),
        ]
      : places.map((place) => [
          ...equals(place, [
            ...plants.filter(({ row }) => row.market === place.name),
            ...open.filter(({ to }) => to === place.name),
          ]),
          ...open.filter(({ from }) => from === place.name).map((line) => [line, -1]),
        ])),
    ...open
      .filter(({ reactance }) => reactance)
      .map((line) => [
        [line, line.reactance],
        [angles.get(line.from), -1],
        [angles.get(line.to), 1],
      ]),
  ];
  const selling = market.routes
    ? sales.map((sale) =>
        equals(
          sale,
          routes.filter(({ plant, to }) => plant.firm === sale.firm && to === sale.to),
        ),
      )
    : [
        ...holdings.map((holding) => [
          ...holding.plants.map((plant) => [plant, 1]),
          ...holding.sales.map((sale) => [sale, -1]),
        ]),
        ...(trade === "pool"
          ? []
          : places.map((place) =>
              equals(
                place,
                sales.filter(({ to }) => to === place.name),
              ),
            )),
      ];
  const sharing = sums.map((sum) => [[sum, -1], ...plants.map((plant, k) => [plant, sum.weights[k]])]);
  const equations = [...carrying, ...selling, ...sharing];
  return { trade, firms, plants, places, lines, routes, hubs, sums, angles, holdings, sales, carrying, equations };
}

/** HiGHS takes a bound this large for none, and a smaller one would already swamp its arithmetic. */
const HUGE = 1e9;
const bounded = (end) => (Math.abs(end) < HUGE ? end : Math.sign(end) * Infinity);

/**
 * The least cost at which some equations hold. `termsOf` gives a variable's `cost`, and any bounds in place of its own.
 * With a `penalty`, an equation may be missed at that cost for each unit.
 */
export function leastCost(equations, termsOf, penalty) {
  const misses = equations.map(() => (penalty ? [1, -1].map((sign) => [{ isMiss: true }, sign]) : []));
  const rows = equations.map((terms, i) => [...terms, ...misses[i]].filter(([, weight]) => weight !== 0));
  const variables = distinct(rows.flat().map(([variable]) => variable));
  const columns = variables.map((variable) => {
    if (variable.isMiss) return { cost: penalty };
    const { lo = variable.lo, hi = variable.hi, cost = 0 } = termsOf(variable) ?? {};
    return { lo: bounded(lo), hi: bounded(hi), cost };
  });
  const values = runHighs(
    columns,
    rows.map((terms) => ({
      entries: terms.map(([variable, weight]) => [variables.indexOf(variable), weight]),
      lo: 0,
      hi: 0,
    })),
    null,
    { presolve: "off", primal_feasibility_tolerance: 1e-9, dual_feasibility_tolerance: 1e-9 },
  );
  return total(columns.map(({ cost }, j) => cost * values[j]));
}
