/** Holds what Oligo says of a Cournot market to what brute force finds. */
import { expect } from "vitest";
import { solve, verify } from "../../../src/index.js";
import { total } from "../../support/brute-force.js";
import { codesOf } from "../../support/expect.js";
import { randomSource } from "../../support/random.js";
import { forSteps } from "../../support/steps.js";
import { bestDeviation, madeFeasible } from "./deviations.js";
import { refutationOf, search } from "./equilibria.js";
import { FAR, isFeasible, outputOf, payoffOf, rulesOf, turnoverOf } from "./rules.js";

export const MOST_STEPS = 600;
export const quickly = () => forSteps(MOST_STEPS);

/** The gain that refutes a listed point, as a part of turnover. */
const REFUTES = { response: 1e-8, monotonic: 1e-3 };

function expectNear(actual, expected, size, what) {
  if (Math.abs(actual - expected) <= 1e-7 * size && actual !== null) return;
  throw new Error(`${what} is ${actual}, and the referee has ${expected}`);
}

/** The market behind observations: a firm's margin is its share, with its stakes' part of others', over the elasticity. */
function fitted({ observed, demand, ...rest }) {
  const sales = observed.map(({ quantity, share }) => quantity ?? share);
  const shell = rulesOf({ ...rest, firms: observed, demand: { intercept: 1, slope: 1 } });
  const shares = shell.firms.map(
    ({ stakes }, k) => (sales[k] + total(sales.map((x, i) => x * stakes[i]))) / total(sales),
  );
  const elasticity = demand.elasticity ?? (shell.firms[0].keep * shares[0]) / observed[0].margin;
  const firms = observed.map(({ firm, capacity, extra }, k) => {
    const marginal = shell.firms[k].keep * demand.price * (1 - shares[k] / elasticity);
    return { firm, capacity, extra, marginal_cost: marginal - shell.plants[k].unitTax };
  });
  return { ...rest, firms, demand: { ...demand, quantity: total(sales), elasticity } };
}

/** Cover sells forward a part of competitive output. That comes from Oligo, and is refereed in its turn. */
function withCoverSold({ cover, ...market }) {
  const firms = market.firms.map((row) => ({ ...row, conduct: 0, leader: 0 }));
  const competitive = { ...market, firms };
  const solution = solve(competitive, quickly());
  judgeSolution(competitive, rulesOf(competitive), solution);
  const outputs = solution.equilibria[0]?.point ?? [];
  return { ...market, firms: market.firms.map((row, i) => ({ ...row, forward: cover * (outputs[i] ?? 0) })) };
}

function priceOf({ firms }, point, sold = total(point)) {
  const prices = firms.map(({ demand }) => demand.price(sold));
  if (prices.every((price) => price === prices[0]) || sold === 0) return total(prices) / prices.length;
  return total(firms.map((firm, k) => prices[k] * outputOf(firm, point))) / sold;
}

/** The area under what buyers would pay, less what they do. Null if the firms face different lines, or it is infinite. */
function consumerSurplusOf({ demand: given }, { firms }, sold) {
  const [{ demand }] = firms;
  if (firms.some((firm) => [0, 1].some((at) => firm.demand.willing(at) !== demand.willing(at)))) return null;
  const paid = sold && sold * demand.price(sold);
  if (given?.type === "isoelastic") {
    const { elasticity } = given;
    return elasticity > 1 ? sold && (sold * demand.willing(sold) * elasticity) / (elasticity - 1) - paid : null;
  }
  const ends = [0, ...demand.kinks.filter((kink) => kink > 0 && kink < sold).sort((a, b) => a - b), sold];
  return total(ends.slice(1).map((end, k) => (end - ends[k]) * demand.willing((end + ends[k]) / 2))) - paid;
}

function judgeAccounts(market, rules, equilibrium) {
  const { point } = equilibrium;
  const sold = total(point);
  const size = total(rules.firms.map((firm) => turnoverOf(rules, firm, point)));
  const sums = { producerSurplus: 0, taxRevenue: 0, hhi: 0 };
  rules.firms.forEach((firm, k) => {
    const { name, rows, keep, demand } = firm;
    const [price, output] = [demand.price(sold), outputOf(firm, point)];
    const surplus = keep * price * output - total(rows.map((i) => rules.plants[i].cost(point[i])));
    const sunk = total(rows.map((i) => market.firms[i].sunk_cost ?? 0));
    expectNear(equilibrium.firms[k].profit, surplus - sunk, size, `${name}'s profit`);
    sums.producerSurplus += surplus;
    sums.taxRevenue += (1 - keep) * price * output + total(rows.map((i) => rules.plants[i].unitTax * point[i]));
    sums.hhi += (100 * (output / sold)) ** 2;

    const running = rows.filter((i) => point[i] > 0);
    if (running.length !== 1 || Math.abs(price) < 1e-6) return;
    const marginal = rules.plants[running[0]].spanAt(point[running[0]]).marginal(point[running[0]]);
    const lerner = keep - marginal / price;
    expectNear(equilibrium.firms[k].lerner, lerner, 100 * (1 + Math.abs(lerner)), `${name}'s Lerner index`);
  });
  expectNear(equilibrium.price, priceOf(rules, point), Math.abs(equilibrium.price) + 1, "the price");
  expectNear(equilibrium.producerSurplus, sums.producerSurplus, size, "producer surplus");
  expectNear(equilibrium.taxRevenue, sums.taxRevenue, size, "tax revenue");
  if (sold > 0) expectNear(equilibrium.hhi, sums.hhi, sums.hhi, "the HHI");
  const ofBuyers = consumerSurplusOf(market, rules, sold);
  if (ofBuyers === null) return expect([equilibrium.consumerSurplus, equilibrium.welfare]).toEqual([null, null]);
  expectNear(equilibrium.consumerSurplus, ofBuyers, size + ofBuyers, "consumer surplus");
  expectNear(equilibrium.welfare, ofBuyers + sums.producerSurplus + sums.taxRevenue, size + ofBuyers, "welfare");
}

/** Equilibria are the same if each firm's output is. Price-takers count only through the market's total. */
export function isSameEquilibrium({ point, known, sold }, other) {
  const isNear = (one, two) => Math.abs(one - two) <= 1e-4 * (sold + 0.1);
  const agrees = (firm) => firm.conduct === 0 || isNear(outputOf(firm, point), outputOf(firm, other));
  return isNear(sold, total(other)) && known.every(agrees);
}

const movedTo = (point, { rows }, outputs) => point.map((x, i) => outputs[rows.indexOf(i)] ?? x);

/** What a firm gains by a reply that Oligo gives, by the referee's own formulas. */
function gainFrom(rules, firm, point, reply) {
  const moved = movedTo(point, firm, reply).map((x, i) => {
    const ends = rules.plants[i].spans.flatMap(({ lo, end }) => [lo, end]);
    return ends.find((end) => Math.abs(end - x) < 1e-12 * end && end < Infinity) ?? x;
  });
  expect(isFeasible(rules, moved, 1e-3), `${firm.name}'s reply of ${reply} is feasible`).toBe(true);
  const payoff = payoffOf(rules, firm, point);
  return payoff(moved) - payoff(point);
}

/** Brute force can overlook a peak, so a point of its own is dropped if more starts, or Oligo, show a deviation that does gain. */
function isShownFalse(market, rules, { point, known }) {
  const random = randomSource(1);
  const starts = Array.from({ length: 30 }, () => arbitraryPoint(rules, random) ?? point);
  if (starts.some((start) => bestDeviation(rules, known, point, 1e-7, start).gain > 1e-7)) return true;
  const { firms: replies } = verify(market, point, quickly());
  return replies.some(({ bestResponse }, k) => {
    const firm = rules.firms[k];
    return known.includes(firm) && gainFrom(rules, firm, point, bestResponse) > 1e-11 * turnoverOf(rules, firm, point);
  });
}

/** Whether other ways to run the plants may count as the same equilibrium, of which `running` speaks of only one. */
function mayTie({ firms, plants }, row) {
  const owner = firms.find(({ rows }) => rows.includes(row));
  const partners = firms
    .filter((firm) => firm === owner || firm.conduct + owner.conduct === 0)
    .flatMap(({ rows }) => rows);
  const slopesOf = (i) => plants[i].spans.flatMap(({ lo, marginal }) => marginal?.(lo) ?? []);
  return partners.some((i) => i !== row && slopesOf(i).some((slope) => slopesOf(row).includes(slope)));
}

/** What a solution rules out about an equilibrium, in words. */
function denialOf(rules, solution, found) {
  const { complete, equilibria, priceRange, running } = solution;
  const { point, known, sold } = found;
  const isListed = equilibria.some((listed) => isSameEquilibrium(found, listed.point));
  if (complete && !isListed) return `the complete list (${solution.status}) lacks it`;
  const price = priceOf(rules, point, sold);
  const slack = 1e-5 * (Math.abs(price) + 1);
  if (priceRange && (price < priceRange[0] - slack || price > priceRange[1] + slack))
    return `its price of ${price} is outside ${priceRange}`;
  const rows = running && !isListed ? known.flatMap((firm) => firm.rows).filter((i) => !mayTie(rules, i)) : [];
  const wrong = rows.find((i) =>
    point[i] === 0 ? running.always.includes(i) : point[i] > 1e-6 && running.never.includes(i),
  );
  return wrong === undefined ? null : `row ${wrong} is not as in ${JSON.stringify(running)}`;
}

function judgeSolution(market, rules, solution) {
  const { equilibria, running } = solution;
  const { method, stoppedBy } = solution.search;
  for (const equilibrium of equilibria) {
    const { point } = equilibrium;
    expect(isFeasible(rules, point, 1e-6), `${point} is feasible`).toBe(true);
    const refutation = refutationOf(rules, point, REFUTES[method]);
    if (refutation) throw new Error(`${point} is no equilibrium: ${JSON.stringify(refutation)}`);
    judgeAccounts(market, rules, equilibrium);
    expect(running?.always.filter((i) => point[i] === 0) ?? []).toEqual([]);
    expect(running?.never.filter((i) => point[i] > 0) ?? []).toEqual([]);
  }
  if (rules.limits.some(({ weights }) => !weights) || stoppedBy === "first-solution") return;
  const cutShort = equilibria.length > 1 ? [solve(market, { ...quickly(), maxEquilibria: 1 })] : [];
  const { equilibria: independent, misses } = search(rules);
  for (const point of misses.slice(0, 2))
    expect(verify(market, point, quickly()).equilibrium, `${point} passes`).toBe(false);
  for (const { point } of equilibria.slice(0, 1)) {
    const verification = verify(market, point, quickly());
    expect(verification.equilibrium || codesOf(verification).includes("undecided"), `${point} passes`).toBe(true);
  }
  for (const found of independent) {
    const denial = [solution, ...cutShort].map((each) => denialOf(rules, each, found)).find(Boolean);
    if (denial && !isShownFalse(market, rules, found))
      throw new Error(`${found.point} is an equilibrium, but ${denial}`);
  }
}

/** A feasible point that is most likely no equilibrium. Null if none was found. */
function arbitraryPoint(rules, random) {
  const spans = rules.plants.map((plant) => random.pick(plant.spans));
  const outputs = spans.map(({ lo, hi }) => random.between(lo, Math.min(hi, lo + 40)));
  return madeFeasible(rules, outputs, spans);
}

/** Each gain is no less than brute force finds, and is what the reply that comes with it really earns. */
function judgeVerification(market, rules, point) {
  const verification = verify(market, point, quickly());
  expect(verification.feasible, `${point} is feasible`).toBe(true);
  const isRough = codesOf(verification).some((code) => code === "gain-understated" || code === "undecided");
  const isCurved = rules.limits.some(({ weights }) => !weights);
  const sizes = rules.firms.map((firm) => turnoverOf(rules, firm, point));
  verification.firms.forEach(({ gain, bestResponse }, k) => {
    const firm = rules.firms[k];
    const what = `at ${point}, ${firm.name}'s gain by ${bestResponse.join()}`;
    const earned = gainFrom(rules, firm, point, bestResponse);
    const best = bestDeviation(rules, [firm], point);
    const size = (isCurved ? 1e4 : 1) * (sizes[k] + gain);
    if (best.gain > 1e-3 * total(sizes)) expect(verification.equilibrium, what).toBe(false);
    const runsAway = Math.max(...best.point) > FAR / 2 || outputOf(firm, best.point) < 1e-3;
    const isSearched = isCurved || (firm.rows.length > 1 && market.demand?.type === "isoelastic");
    if (isRough && (runsAway || isSearched)) return expect(earned, what).toBeGreaterThan(0.99 * gain - 1e-7 * size);
    expectNear(gain, earned, size, what);
    expectNear(gain, Math.max(gain, best.gain), size, `${what}, where ${best.point} is better,`);
  });
  if (rules.limits.length === 0 || isRough) return;
  const { gap } = verification;
  const joint = bestDeviation(rules, rules.firms, point);
  const size = (isCurved ? 1e4 : 1) * (total(sizes) + gap);
  const isBeyondReach = Math.max(...joint.point) > FAR / 2 || total(joint.point) < 1e-3;
  if (!isBeyondReach) expectNear(gap, Math.max(gap, joint.gain), size, `at ${point}, the gap (by ${joint.point})`);
}

export function judge(given, solution) {
  const plain = given.observed ? fitted(given) : given;
  const market = JSON.parse(JSON.stringify(plain.cover ? withCoverSold(plain) : plain));
  const rules = rulesOf(market);
  judgeSolution(market, rules, solution);
  const point = arbitraryPoint(rules, randomSource(JSON.stringify(given).length));
  if (point) expect(solution.status, `${point} is feasible`).not.toBe("infeasible");
  if (point && Number.isFinite(priceOf(rules, point))) judgeVerification(given, rules, point);
}
