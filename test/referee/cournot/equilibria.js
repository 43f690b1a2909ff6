/**
 * Equilibria by enumeration. On a face, each plant is at an end of a span or inside one, each constraint binds or not, and the
 * total is on a stretch of demand or at a kink. Newton's method solves each face's first-order conditions, and brute force
 * tests the solution. It can miss an equilibrium, as on a face whose conditions are singular.
 */
import { everyMix, solveSystem, total } from "../../support/brute-force.js";
import { bestDeviation } from "./deviations.js";
import { exposureOf, FAR, isFeasible, outputOf, totalAfter, turnoverOf } from "./rules.js";

/** Of a firm's turnover. It is stricter than the product's, so that what passes here must pass there. */
const NO_GAIN = 1e-12;
/** Above this price costs are lost in the rounding of revenue, and brute force cannot tell an equilibrium. */
const RUNAWAY = 1e5;

/** Who gains more than this part of their turnover, by a single deviation or the joint one. Null if nobody does. */
export function refutationOf(rules, point, tolerance, firms = rules.firms) {
  const groups = [...firms.map((firm) => [firm]), ...(rules.limits.length > 0 ? [firms] : [])];
  for (const group of groups) {
    const allowed = tolerance * total(group.map((firm) => turnoverOf(rules, firm, point)));
    const best = bestDeviation(rules, group, point, allowed);
    if (best.gain > allowed) return { firms: group.map(({ name }) => name), ...best };
  }
  return null;
}

function placesOf({ spans }) {
  const ends = new Set(spans.flatMap(({ lo, hi }) => (hi < FAR ? [lo, hi] : [lo])));
  return [...[...ends].map((at) => ({ at })), ...spans.filter(({ lo, hi }) => lo < hi)];
}

/** The unknowns are the free outputs, the binding constraints' prices and, at a kink, one slope that all firms reckon with. */
function solveFace(rules, places, bindings, { stretch, kink }) {
  const free = [...places.keys()].filter((i) => places[i].at === undefined);
  const owners = free.map((i) => rules.firms.find(({ rows }) => rows.includes(i)));
  const pointOf = (unknowns) => places.map(({ at }, i) => at ?? unknowns[free.indexOf(i)]);
  const residuals = (unknowns) => {
    const point = pointOf(unknowns);
    const sold = total(point);
    const margins = free.map((i, k) => {
      const { keep, conduct, demand } = owners[k];
      const price = kink ? demand.price(kink) : demand.stretches[stretch].price(sold);
      const slope = kink ? unknowns.at(-1) : demand.stretches[stretch].slope(sold);
      const felt = conduct * (outputOf(owners[k], point) + exposureOf(owners[k], point));
      const charge = total(bindings.map(({ weights }, e) => weights[i] * unknowns[free.length + e]));
      return keep * (price + slope * felt) - places[i].marginal(point[i]) - charge;
    });
    return [...margins, ...bindings.map(({ value, level }) => value(point) - level), ...(kink ? [sold - kink] : [])];
  };

  const start = free.map((i) => Math.min((places[i].lo + places[i].hi) / 2, places[i].lo + 20));
  let unknowns = [...start, ...bindings.map(() => 0), ...(kink ? [-1] : [])];
  if (free.length < unknowns.length - free.length) return null;
  for (let round = 0, strays = 0; round < 25 && strays < 4; round++) {
    const values = residuals(unknowns);
    const point = pointOf(unknowns);
    if (values.every((value) => Math.abs(value) < 1e-9)) return point;
    const columns = unknowns.map((x, k) => {
      const nudge = 1e-6 * (Math.abs(x) + (k < free.length ? 1e-3 : 1));
      return residuals(unknowns.with(k, x + nudge)).map((value, e) => (value - values[e]) / nudge);
    });
    const step = solveSystem(values.map((value, e) => [...columns.map((column) => column[e]), -value]));
    if (!step?.every(Number.isFinite)) return null;
    // Demand and formulas may have no value below 0, so a step stops short of that.
    const part = Math.min(1, ...free.map((_, k) => (step[k] < -unknowns[k] ? (-0.9 * unknowns[k]) / step[k] : 1)));
    if (part < 1) strays++;
    unknowns = unknowns.map((x, k) => x + part * step[k]);
  }
  return null;
}

function stationaryPoints(rules) {
  const { stretches, kinks } = rules.firms[0].demand;
  const regimes = [...stretches.map((_, stretch) => ({ stretch })), ...kinks.map((kink) => ({ kink }))];
  const sidesOf = (limit) =>
    [...new Set([limit.min, limit.max])].filter(Number.isFinite).map((level) => ({ ...limit, level }));
  const bindings = everyMix(rules.limits.map((limit) => [[], ...sidesOf(limit)])).map((mix) => mix.flat());
  const points = new Map();
  for (const [places, binding, regime] of everyMix([everyMix(rules.plants.map(placesOf)), bindings, regimes])) {
    const point = solveFace(rules, places, binding, regime);
    const isOnFace = point?.every(
      (x, i) => places[i].at !== undefined || (places[i].lo + 1e-9 < x && x < places[i].hi),
    );
    if (isOnFace && isFeasible(rules, point, 1e-9)) points.set(point.map((x) => x.toPrecision(7)).join(), point);
  }
  return [...points.values()];
}

/** Where the leaders' best replies come to rest, from each of them moving first. The followers' outputs are left at their least. */
function restingPoints(rules) {
  const { leaders, plants } = rules;
  return leaders.map((_, first) => {
    let point = plants.map(({ spans }) => spans[0].lo);
    for (let turn = 0; turn < (leaders.length > 1 ? 24 : 1); turn++) {
      const reply = bestDeviation(rules, [leaders[(first + turn) % leaders.length]], point);
      if (reply.gain === 0 && turn >= leaders.length) break;
      point = reply.point;
    }
    return point;
  });
}

/**
 * The `equilibria`, each with its `point`, the firms whose outputs in it are `known`, and the market's total. And the `misses`: points
 * that fail only by a joint move or a plant's leap to another span, which a certificate is most likely to overlook.
 * The constraints must be linear.
 */
export function search(rules) {
  const hasLeaders = rules.leaders.length > 0;
  const known = hasLeaders ? rules.leaders : rules.firms;
  const equilibria = [];
  const misses = [];
  for (const point of hasLeaders ? restingPoints(rules) : stationaryPoints(rules)) {
    const led = total(known.map((firm) => outputOf(firm, point)));
    const sold = hasLeaders ? totalAfter(rules, led) : led;
    if (!(known[0].demand.price(sold) < RUNAWAY) || Math.max(sold, ...point) > FAR / 2) continue;
    const refutation = refutationOf(rules, point, NO_GAIN, known);
    const leaps = (x, i) => rules.plants[i].spanAt(x) !== rules.plants[i].spanAt(point[i]);
    if (!refutation) equilibria.push({ point, known, sold });
    else if (refutation.gain > 1e-4 && (refutation.firms.length > 1 || refutation.point.some(leaps)))
      misses.push({ point, gain: refutation.gain });
  }
  return { equilibria, misses: misses.sort((a, b) => a.gain - b.gain).map(({ point }) => point) };
}
