/** The referee of linked markets. It holds a solution to the definitions in docs/linked.md, by arithmetic and linear programs. */
import assert from "node:assert/strict";
import { solve, verify } from "../../../src/index.js";
import { randomSource } from "../../support/random.js";
import { leastCost, networkOf, total } from "./network.js";

/** The markets are drawn with quantities of about this size. Every move that is tried is at most this long. */
const STRIDE = 20;
/** A miss, or a loss, below the first is none. One between the two is too close to call. */
const [NONE, PLAIN] = [1e-7, 1e-3];

function assertNear(actual, expected, what, size = Math.abs(expected)) {
  assert.ok(Math.abs(actual - expected) <= 1e-8 * (1 + size), `${what} is ${actual}, and should be ${expected}`);
}

export function judge(given, { status, equilibria }) {
  assertAllowed(given);
  if (status === "undecided") return;
  const market = withCoverSold(given);
  const network = networkOf(market);
  if (status === "infeasible") return assert.ok(missOf(network) > NONE, "it is feasible");
  assert.equal(status, "unique");
  const [found] = equilibria;
  const dispatch = dispatchOf(network, found);
  assertFeasible(network, dispatch, found);
  assertNobodyGains(network, dispatch, found);
  assertAccounts(network, dispatch, found);
  assert.ok(verify(given, found.point).equilibrium, "verify rejects the equilibrium");
  assertVerdict(given, network, dispatch, claimNear(found.point));
}

/** What the docs say is refused must never be solved. */
function assertAllowed({ firms, constraints = [], ...keys }) {
  const isNonconvex = ({ fixed_cost, min_if_running = 0, min_output = 0, quadratic_cost, cost_formula = "" }) =>
    fixed_cost || min_if_running > min_output || quadratic_cost < 0 || /sqrt|min/.test(cost_formula);
  const hasContracts = keys.cover || firms.some(({ forward }) => forward);
  const isBilateral = keys.lines && keys.trading === "bilateral";
  const refused = [
    firms.some((row) => row.leader || (isNonconvex(row) && row.capacity !== 0)),
    keys.stakes ?? keys.demand ?? keys.observed,
    constraints.some(({ formula }) => formula?.includes("^")),
    keys.routes ? (keys.lines ?? keys.trading) : keys.hubs,
    hasContracts && (keys.routes || isBilateral),
    keys.conductByMarket?.length && keys.lines && !isBilateral,
    keys.tax?.share && keys.tax.weights && (isBilateral || keys.hubs || constraints.length > 0),
  ];
  assert.ok(!refused.some(Boolean), "it should have been refused");
}

export function competitiveOf({ cover: _cover, conductByMarket: _conduct, ...market }) {
  return { ...market, firms: market.firms.map((row) => ({ ...row, conduct: 0, forward: 0 })) };
}

/** Plants that tie leave the competitive outputs open, so those are the product's, once they have been refereed. */
export function withCoverSold({ cover, ...market }) {
  if (!cover) return market;
  const competitive = solve(competitiveOf(market));
  judge(competitiveOf(market), competitive);
  const point = competitive.equilibria[0]?.point ?? market.firms.map(() => 0);
  const { sales } = networkOf(market);
  const isStrategic = (firm) => sales.some((sale) => sale.firm === firm && sale.steepness > 0);
  return {
    ...market,
    firms: market.firms.map((row, k) => ({ ...row, forward: isStrategic(row.firm) ? cover * point[k] : 0 })),
  };
}

const heldAt = (value) => ({ lo: value, hi: value });
const holding = ({ plants }, outputs) => new Map(plants.map((plant, k) => [plant, heldAt(outputs[k])]));

/** By how much the equations must be missed, with some variables held. */
const missOf = ({ equations }, held = new Map()) => leastCost(equations, (variable) => held.get(variable), 1);

/** The reported value of every variable. */
function dispatchOf({ trade, plants, places, lines, routes, hubs, sums, angles, holdings }, found) {
  const dispatch = new Map([
    ...plants.map((plant, k) => [plant, found.point[k]]),
    ...places.map((place, k) => [place, found.markets[k].quantity]),
    ...[...lines, ...routes, ...hubs].map((link, k) => [link, found.links[k].flow]),
    ...sums.map((sum, k) => [sum, found.constraints[k].value - sum.offset]),
  ]);
  for (const { firm, island, sales } of holdings)
    for (const sale of sales) {
      const isHere = (name) =>
        trade === "pool" ? places.find((place) => place.name === name).island === island : name === sale.to;
      const parts = found.sales.filter((each) => each.firm === firm && isHere(each.market));
      dispatch.set(sale, total(parts.map(({ quantity }) => quantity)));
    }
  const spread = (name, angle) => {
    if (dispatch.has(angles.get(name))) return;
    dispatch.set(angles.get(name), angle);
    for (const line of lines.filter(({ isOpen, reactance }) => isOpen && reactance)) {
      if (line.from === name) spread(line.to, angle - line.reactance * dispatch.get(line));
      if (line.to === name) spread(line.from, angle + line.reactance * dispatch.get(line));
    }
  };
  for (const { name } of places) spread(name, 0);
  return dispatch;
}

function assertFeasible({ equations, places }, dispatch, found) {
  for (const [{ lo, hi }, value] of dispatch)
    assert.ok(lo - NONE <= value && value <= hi + NONE, `${value} is not within ${lo} and ${hi}`);
  for (const terms of equations)
    assertNear(total(terms.map(([variable, weight]) => weight * dispatch.get(variable))), 0, "an imbalance", STRIDE);
  places.forEach((place, k) => {
    if (place.demand) assertNear(found.markets[k].price, priceAt(place, dispatch), "a price", place.demand.a);
  });
}

const priceAt = (place, dispatch) => place.demand.a - place.demand.b * dispatch.get(place);

/** Each limit's fee, before tax, and negative at a lower bound. Only a limit that is reached may have one. */
function feesOf({ trade, plants, lines, routes, hubs, sums }, dispatch, found) {
  const [{ keep }] = plants;
  const fees = new Map();
  [...lines, ...routes, ...hubs].forEach((link, k) => {
    if (link.isOpen === false) return;
    const isBackward = dispatch.get(link) - link.lo < link.hi - dispatch.get(link) && lines.includes(link);
    const kept = link.plant?.keep ?? (trade === "pool" ? 1 : keep);
    fees.set(link, ((isBackward ? -1 : 1) * found.links[k].shadowPrice) / kept);
    assert.ok(found.links[k].shadowPrice >= 0, "a fee is negative");
  });
  sums.forEach((sum, k) => {
    const { binding, shadowPrice } = found.constraints[k];
    fees.set(sum, ((binding === "min" ? -1 : 1) * shadowPrice) / keep);
  });
  for (const [limit, fee] of fees)
    if (fee !== 0) assertNear(dispatch.get(limit), fee > 0 ? limit.hi : limit.lo, "a flow with a fee", STRIDE);
  return fees;
}

/** A plant's cost as it weighs against a price before tax. */
const burdenOf = ({ cost, unitTax, keep }, output) => (cost(output) + unitTax * output) / keep;

/** A move of a plant's output, in steps that each cost what the chord does. No chord is cheaper than a convex cost. */
function stepsFrom(plant, output) {
  return [1, -1].flatMap((sign) => {
    const ends = [0, 1e-4, 1e-2, 1].map((part) =>
      Math.min(plant.hi, Math.max(plant.lo, output + sign * part * STRIDE)),
    );
    return ends.slice(1).flatMap((end, k) => {
      const length = Math.abs(end - ends[k]);
      const cost = (burdenOf(plant, end) - burdenOf(plant, ends[k])) / length;
      return length > NONE ? [[{ lo: 0, hi: length, cost }, sign]] : [];
    });
  });
}

/**
 * With every limit lifted and its fee charged instead, no move of the firms and carriers gains at the margin. Profits are
 * concave, so that makes each firm's plan its best. In a pool, nor does it pay to buy or sell at a junction's price.
 */
function assertNobodyGains(network, dispatch, found) {
  const { trade, plants, places, routes, sales, equations } = network;
  const fees = feesOf(network, dispatch, found);
  const costs = new Map([
    ...places.map((place, k) => [place, -found.markets[k].price]),
    ...sales.map((sale) => [sale, sale.steepness * (dispatch.get(sale) - sale.forward)]),
    ...routes.map((route) => [route, route.freight / route.plant.keep]),
  ]);
  const moves = plants.map((plant) => [[plant, -1], ...stepsFrom(plant, dispatch.get(plant))]);
  const termsOf = (variable) => {
    if (!dispatch.has(variable)) return variable;
    const isLifted = fees.has(variable) || (trade === "pool" && variable.demand === null);
    const lo = isLifted && !routes.includes(variable) ? -Infinity : variable.lo;
    const hi = isLifted ? Infinity : variable.hi;
    return {
      lo: Math.min(0, Math.max(-STRIDE, lo - dispatch.get(variable))),
      hi: Math.max(0, Math.min(STRIDE, hi - dispatch.get(variable))),
      cost: (costs.get(variable) ?? 0) + (fees.get(variable) ?? 0),
    };
  };
  const gain = -leastCost([...equations, ...moves], termsOf);
  const dearest = Math.max(1, ...found.markets.map(({ price }) => Math.abs(price)));
  assert.ok(gain <= NONE * STRIDE * dearest, `a move gains ${gain}`);
}

function assertAccounts({ trade, firms, plants, places, routes, hubs, sales }, dispatch, found) {
  const over = (items, figure) => total(items.map((item, k) => figure(item, dispatch.get(item), k)));
  const buyers = places.filter(({ demand }) => demand);
  const placeNamed = (name) => places.find((place) => place.name === name);
  const spending = over(buyers, (place, quantity) => priceAt(place, dispatch) * quantity);
  const consumerSurplus = over(buyers, ({ demand }, quantity) => (demand.b * quantity ** 2) / 2);
  const resources =
    over(plants, ({ cost }, output) => cost(output)) + over(routes, ({ freight }, flow) => freight * flow);
  const size = Math.abs(spending) + consumerSurplus + Math.abs(resources);
  const check = (actual, expected, what) => assertNear(actual, expected, what, size + Math.abs(expected));

  // A market that buys nothing shows its intercept, and not what its plants are paid. The sums below test that price.
  const paid = (plant) => {
    const home = placeNamed(plant.row.market);
    if (home.demand && dispatch.get(home) === 0) return found.rows[plants.indexOf(plant)].price;
    return found.markets[places.indexOf(home)].price;
  };
  const feeOn = (link) => found.links[[...routes, ...hubs].indexOf(link)]?.shadowPrice ?? 0;
  const carriage = (route) => route.freight + feeOn(route) + feeOn(hubs.find(({ hub }) => hub === route.hub));
  const taxes = firms.map((firm, k) => {
    const own = plants.filter((plant) => plant.firm === firm);
    const revenue =
      trade === "pool"
        ? over(own, (plant, output) => paid(plant) * output)
        : over(sales, (sale, sold) => (sale.firm === firm ? priceAt(placeNamed(sale.to), dispatch) * sold : 0));
    const tax = (1 - own[0].keep) * revenue + over(own, ({ unitTax }, output) => unitTax * output);
    const costs = over(own, ({ cost, row }, output) => cost(output) + (row.sunk_cost ?? 0));
    const transport = over(routes, (route, flow) => (route.plant.firm === firm ? carriage(route) * flow : 0));
    check(
      found.firms[k].quantity,
      over(own, (_, output) => output),
      `${firm}'s output`,
    );
    check(found.firms[k].revenue, revenue, `${firm}'s revenue`);
    // Bilateral fees are not reported by firm, so there only the sum of the profits is tested.
    if (trade !== "bilateral") check(found.firms[k].profit, revenue - tax - costs - transport, `${firm}'s profit`);
    return tax;
  });

  const rent = total(found.links.map(({ flow, shadowPrice }) => Math.abs(flow) * shadowPrice));
  const producerSurplus = spending - resources - total(taxes) - rent;
  const sunk = over(plants, ({ row }) => row.sunk_cost ?? 0);
  check(found.consumerSurplus, consumerSurplus, "consumer surplus");
  check(found.taxRevenue, total(taxes), "tax revenue");
  check(found.congestionRent, rent, "congestion rent");
  check(found.producerSurplus, producerSurplus, "producer surplus");
  check(total(found.firms.map(({ profit }) => profit)), producerSurplus - sunk, "the sum of the profits");
  check(total(found.markets.map((each) => each.producerSurplus)), producerSurplus, "the markets' producer surplus");
  check(found.welfare, spending + consumerSurplus - resources, "welfare");
  check(found.price * found.totalOutput, spending, "spending at the mean price");
}

/** One plant's output is moved, and perhaps made up by another. Where they tie, that is an equilibrium too. */
function claimNear(point) {
  const random = randomSource(Math.round(1000 * total(point.map((output, k) => output * (k + 1)))));
  const [from, to] = random.shuffled([...point.keys()]);
  const move = random.pick([0.5, 5, point[from] > 0.5 ? point[from] : -1, -0.5, -5, -2000]);
  const moved = point.with(from, point[from] - move);
  return random.chance(0.5) ? moved : moved.with(to, point[to] + move);
}

/** All equilibria have the same purchases and strategic sales. So a claim is one just if it can supply those, at the same cost. */
function assertVerdict(market, network, dispatch, claim) {
  const { plants, places, routes, sales, equations } = network;
  const { equilibrium, feasible, maxGain, firms, warnings } = verify(market, claim);
  const say = (what) => `verify ${what} ${JSON.stringify(claim)}`;
  const held = holding(network, claim);
  const excess = Math.max(...plants.map(({ lo, hi }, k) => Math.max(lo - claim[k], claim[k] - hi)));
  const miss = excess > NONE ? excess : missOf(network, held);
  if (miss > PLAIN) return assert.ok(!equilibrium && !feasible, say("finds feasible"));
  if (miss > NONE) return;
  assert.ok(feasible, say("finds infeasible"));

  for (const variable of [...places, ...sales.filter(({ steepness }) => steepness > 0)])
    held.set(variable, heldAt(dispatch.get(variable)));
  for (const route of routes) held.set(route, { cost: route.freight / route.plant.keep });
  const dearest = Math.max(1, ...plants.map(({ keep }) => 1 / keep));
  const loss =
    leastCost(equations, (variable) => held.get(variable), 1e4 * dearest) -
    total(routes.map((route) => held.get(route).cost * dispatch.get(route))) +
    total(plants.map((plant, k) => burdenOf(plant, claim[k]) - burdenOf(plant, dispatch.get(plant))));
  if (loss < NONE) assert.ok(equilibrium, say("rejects the equilibrium"));
  if (loss < PLAIN * dearest) return;
  assert.ok(!equilibrium, say("accepts"));
  assert.ok(
    maxGain > 0 && maxGain < Infinity && !warnings.some(({ code }) => code === "undecided"),
    say("finds no gain at"),
  );
  for (const { firm, bestResponse } of firms) {
    const own = plants.filter((plant) => plant.firm === firm);
    assert.ok(
      own.every(({ lo, hi }, k) => lo <= bestResponse[k] && bestResponse[k] <= hi),
      say("gives a reply out of bounds at"),
    );
  }
}
