/** A Cournot market as the docs define it: costs, demand, constraints, and what each firm maximises. */
import { total, weight as weightOf } from "../../support/brute-force.js";

/** An unlimited plant is tried up to here. The drawn markets are about 100 in size. */
export const FAR = 1e4;

function compiled(formula, names) {
  const source = formula.replaceAll("^", "**").replace(/\b(ln|exp|sqrt|min|max)\(/g, "Math.$1(");
  // oxlint-disable-next-line typescript/no-implied-eval -- The formulas are these tests' own, and the product's parser is under test.
  return new Function(...names, `return ${source.replaceAll("Math.ln", "Math.log")}`);
}

/** Where a falling function reaches 0, or the nearer end. It may jump. */
export function rootOf(falling, lo, hi) {
  let [atLo, atHi] = [falling(lo), falling(hi)];
  if (atLo <= 0) return lo;
  if (atHi >= 0) return hi;
  for (let step = 1; step < 200 && hi - lo > 1e-14 * Math.abs(hi); step++) {
    const secant = lo + ((hi - lo) * atLo) / (atLo - atHi);
    const x = step % 2 === 1 && lo < secant && secant < hi ? secant : (lo + hi) / 2;
    const value = falling(x);
    if (Math.abs(value) < 1e-13) return x;
    if (value > 0) [lo, atLo] = [x, value];
    else [hi, atHi] = [x, value];
  }
  return (lo + hi) / 2;
}

/** A plant's cost with any tax per unit, and the `spans` of output on each of which that is smooth. */
function plantOf(row, { tax }) {
  const { marginal_cost = 0, quadratic_cost = 0, fixed_cost = 0, min_output = 0, cost_curve: curve, extra = {} } = row;
  const unitTax = (tax?.rate ?? 0) * weightOf(row, tax?.weights);
  const formula = row.cost_formula && compiled(row.cost_formula, ["q", ...Object.keys(extra)]);
  const columns = Object.values(extra);
  const byFormula = formula ? (q) => formula(q, ...columns) : () => 0;
  const slopeOfFormula = (q) => {
    const step = 1e-5 * Math.max(q, 1e-9);
    return (byFormula(q + step) - byFormula(Math.max(0, q - step))) / (step + Math.min(q, step));
  };
  const least = Math.max(min_output, row.min_if_running ?? 0);
  const most = row.capacity ?? Infinity;
  const legs = curve
    ? curve.slice(1).map((to, k) => ({ from: curve[k], to }))
    : [{ from: { output: 0, cost: 0 }, to: { output: Infinity, cost: 0 } }];
  const running = legs.flatMap(({ from, to }) => {
    const [lo, end] = [Math.max(from.output, least), Math.min(to.output, most)];
    const rise = (to.cost - from.cost) / (to.output - from.output);
    const rate = marginal_cost + unitTax + rise;
    const start = fixed_cost + from.cost - rise * from.output;
    const cost = (q) => start + q * (rate + q * quadratic_cost) + byFormula(q);
    const marginal = (q) => rate + 2 * q * quadratic_cost + (formula ? slopeOfFormula(q) : 0);
    return lo <= end && end > 0 ? [{ lo, hi: Math.min(end, FAR), end, cost, marginal }] : [];
  });
  const idle = { lo: 0, hi: 0, end: 0, cost: byFormula };
  const startsGently = running[0]?.lo === 0 && running[0].cost(0) === idle.cost(0);
  const spans = min_output > 0 || startsGently ? running : [idle, ...running];
  const spanAt = (q) => spans.find(({ lo, end }) => lo <= q && q <= end);
  return { spans, spanAt, unitTax, cost: (q) => spanAt(q)?.cost(q) ?? Infinity };
}

const line = (intercept, fall) => ({ price: (quantity) => intercept - fall * quantity, slope: () => -fall });

/** The smooth `stretches` of what buyers would pay, each up to its `end`. */
function stretchesOf(demand = {}, row) {
  const { type, price, quantity } = demand;
  const elasticity = Math.abs(demand.elasticity);
  if (type === "isoelastic") {
    const at = (sold) => price * (sold / quantity) ** (-1 / elasticity);
    return [{ end: Infinity, price: at, slope: (sold) => -at(sold) / sold / elasticity }];
  }
  if (type === "curve") {
    return demand.points.slice(1).map((to, k) => {
      const from = demand.points[k];
      const fall = (from.price - to.price) / (to.quantity - from.quantity);
      const end = k + 2 === demand.points.length ? Infinity : to.quantity;
      return { end, ...line(from.price + fall * from.quantity, fall) };
    });
  }
  const intercept = row.demand_intercept ?? demand.intercept ?? price + price / elasticity;
  return [{ end: Infinity, ...line(intercept, row.demand_slope ?? demand.slope ?? price / elasticity / quantity) }];
}

function demandOf({ demand }, row) {
  const cap = demand?.cap ?? Infinity;
  const stretches = stretchesOf(demand, row);
  const stretchAt = (sold) => stretches.find(({ end }) => sold <= end) ?? stretches.at(-1);
  const willing = (sold) => stretchAt(sold).price(sold);
  const kinks = stretches.slice(0, -1).map(({ end }) => end);
  return {
    willing,
    price: (sold) => Math.min(cap, willing(sold)),
    slope: (sold) => (willing(sold) > cap ? 0 : stretchAt(sold).slope(sold)),
    stretches: cap < Infinity ? [line(cap, 0), ...stretches] : stretches,
    kinks: cap < Infinity ? [...kinks, rootOf((sold) => willing(sold) - cap, 1e-9, FAR)] : kinks,
  };
}

/** A constraint has `weights` if it is linear, whether or not it was given as a formula. */
function limitOf({ weights: column, formula, min = -Infinity, max = Infinity }, rows) {
  const names = rows.map((_, i) => `x${i + 1}`);
  const byFormula = formula && compiled(formula, names);
  const given = rows.map((row) => weightOf(row, column));
  const value = formula ? (point) => byFormula(...point) : (point) => total(point.map((x, i) => x * given[i]));
  const origin = rows.map(() => 0);
  const weights = rows.map((_, i) => value(origin.with(i, 1)) - value(origin));
  const trial = rows.map((_, i) => 7 + 3 * i);
  const isLinear = Math.abs(value(trial) - value(origin) - total(trial.map((x, i) => x * weights[i]))) < 1e-9;
  return { min, max, value, weights: isLinear ? weights : null };
}

function firmOf(name, market) {
  const { firms, tax, stakes = [] } = market;
  const rows = [...firms.keys()].filter((i) => firms[i].firm === name);
  const given = (column) => rows.map((i) => firms[i][column]).find((value) => value !== undefined);
  const conduct = given("conduct") ?? 1;
  return {
    name,
    rows,
    conduct: { "price-taker": 0, cournot: 1 }[conduct] ?? conduct,
    forward: total(rows.map((i) => firms[i].forward ?? 0)),
    leads: [1, "yes"].includes(given("leader")),
    keep: 1 - (tax?.share ?? 0) * weightOf(firms[rows[0]], tax?.weights),
    demand: demandOf(market, firms[rows[0]]),
    /** Its weight on each row's profit, other than its own. */
    stakes: firms.map((row) => stakes.find((stake) => stake.firm === name && stake.in === row.firm)?.weight ?? 0),
  };
}

export function rulesOf(market) {
  const firms = [...new Set(market.firms.map(({ firm }) => firm))].map((name) => firmOf(name, market));
  // If all firms move first, none does.
  if (firms.every(({ leads }) => leads)) for (const firm of firms) firm.leads = false;
  return {
    firms,
    plants: market.firms.map((row) => plantOf(row, market)),
    limits: (market.constraints ?? []).map((constraint) => limitOf(constraint, market.firms)),
    leaders: firms.filter(({ leads }) => leads),
  };
}

export function outputOf({ rows }, point) {
  let output = 0;
  for (const i of rows) output += point[i];
  return output;
}

/** The output on which a firm feels a change in the price, beside its own. */
export const exposureOf = ({ stakes, forward }, point) => total(point.map((x, i) => x * stakes[i])) - forward;

/** What a follower, whose costs are convex, supplies if the market's total is this. */
function supplyOf({ plants }, { rows, keep, conduct, forward, demand }, sold) {
  const [price, fall] = [keep * demand.price(sold), conduct && -keep * conduct * demand.slope(sold)];
  const outputWhere = (i, revenue) => {
    const { spans } = plants[i];
    const last = spans.find(({ hi, marginal }) => marginal && !(marginal(hi) <= revenue(hi)));
    return last ? rootOf((q) => revenue(q) - last.marginal(q), last.lo, last.hi) : spans.at(-1).hi;
  };
  const revenueAt = (output) => price - fall * (output - forward);
  if (rows.length === 1 || fall === 0) return total(rows.map((i) => outputWhere(i, revenueAt)));
  const supplied = (margin) => total(rows.map((i) => outputWhere(i, () => margin)));
  const margin = rootOf((each) => revenueAt(supplied(each)) - each, revenueAt(supplied(Infinity)), revenueAt(0));
  return forward + (price - margin) / fall;
}

/** The market's total once the followers have answered the leaders'. */
export function totalAfter(rules, led) {
  const followers = rules.firms.filter(({ leads }) => !leads);
  const excess = (sold) => led + total(followers.map((firm) => supplyOf(rules, firm, sold))) - sold;
  let beyond = led + 100;
  while (beyond < 100 * FAR && excess(beyond) > 0) beyond *= 4;
  return rootOf(excess, Math.max(led, 1e-12), beyond);
}

/** What a firm at a point thinks it would earn with other outputs: `keep × P(S + θ (y − x)) × (y − f) − cost(y)`. */
export function payoffOf(rules, firm, point) {
  const { rows, keep, conduct, leads, demand } = firm;
  const rivals = (leads ? rules.leaders : rules.firms).filter((other) => other !== firm);
  const rest = total(rivals.map((other) => outputOf(other, point))) + (1 - conduct) * outputOf(firm, point);
  const exposure = exposureOf(firm, point);
  return (moved) => {
    const output = outputOf(firm, moved);
    const reached = rest + conduct * output;
    const exposed = output + exposure;
    let payoff = exposed === 0 ? 0 : keep * exposed * demand.price(leads ? totalAfter(rules, reached) : reached);
    for (const i of rows) payoff -= rules.plants[i].cost(moved[i]);
    return payoff;
  };
}

/** A firm's revenue and cost, with a little of the market's so that an idle firm has a size too. */
export function turnoverOf({ plants }, firm, point) {
  const sold = total(point);
  const price = Math.abs(firm.demand.price(sold)) + 0.01;
  const volume = outputOf(firm, point) + Math.abs(exposureOf(firm, point)) + 0.01 * (sold || 1);
  return price * volume + total(firm.rows.map((i) => Math.abs(plants[i].cost(point[i]))));
}

export function isFeasible({ plants, limits }, point, slack) {
  const meets = ({ value, min, max }) => min - slack <= value(point) && value(point) <= max + slack;
  return point.every((x, i) => plants[i].spanAt(x)) && limits.every(meets);
}
