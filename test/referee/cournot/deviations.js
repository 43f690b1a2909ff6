/**
 * The best deviation by brute force: every mix of the plants' spans, and within each a climb along lines. What it finds is
 * always a real deviation, so its gain is never too high.
 */
import { everyMix, total } from "../../support/brute-force.js";
import { isFeasible, payoffOf } from "./rules.js";

const GOLDEN = 0.381966;
const SLACK = 1e-11;

const clamp = (x, { lo, hi }) => Math.min(Math.max(x, lo), hi);

/** The best of a grid, with each of its peaks refined. The grid of a long range is dense at its start. */
function bestAlong(worth, lo, hi, steps) {
  const warp = hi - lo > 300 ? 4 : 1;
  const grid = Array.from({ length: steps + 1 }, (_, k) => lo + (hi - lo) * (k / steps) ** warp);
  const values = grid.map(worth);
  let best = { at: lo, value: -Infinity };
  const consider = (at, value) => {
    if (value > best.value) best = { at, value };
  };
  values.forEach((value, k) => {
    if (values[k - 1] > value || values[k + 1] >= value || !(value > -Infinity)) return;
    let [left, middle, right, top] = [grid[k - 1] ?? lo, grid[k], grid[k + 1] ?? hi, value];
    for (let round = 0; round < 36; round++) {
      const at = middle + GOLDEN * ((right - middle > middle - left ? right : left) - middle);
      const there = worth(at);
      if (there > top) {
        [left, right] = at > middle ? [middle, right] : [left, middle];
        [middle, top] = [at, there];
      } else if (at > middle) right = at;
      else left = at;
    }
    consider(middle, top);
  });
  return best;
}

/** Each row alone, and the moves of two or three that keep a firm's total, a constraint, or two of those as they are. */
function directionsFor({ plants, limits, firms }, rows) {
  const sums = [
    ...limits.map(({ weights }) => weights ?? plants.map(() => 1)),
    ...firms
      .filter((firm) => firm.rows.length > 1)
      .map((firm) => plants.map((_, i) => (firm.rows.includes(i) ? 1 : 0))),
  ];
  const pairsOf = (items) => items.flatMap((one, k) => items.slice(k + 1).map((other) => [one, other]));
  const moves = rows.map((i) => ({ [i]: 1 }));
  for (const [i, j] of pairsOf(rows)) {
    for (const a of sums) if (a[i] && a[j]) moves.push({ [i]: a[j], [j]: -a[i] });
    for (const k of limits.length > 0 ? rows.filter((row) => row > j) : []) {
      for (const [a, b] of pairsOf(sums)) {
        const minor = (u, v) => a[u] * b[v] - a[v] * b[u];
        moves.push({ [i]: minor(j, k), [j]: minor(k, i), [k]: minor(i, j) });
      }
    }
  }
  return moves.flatMap((move) => {
    const size = Math.max(...Object.values(move).map(Math.abs));
    return size > 1e-9 ? [plants.map((_, i) => (move[i] ?? 0) / size)] : [];
  });
}

/** How far a point can go along a direction, within its ranges and the linear constraints. */
function reachAlong(direction, point, ranges, limits) {
  const reach = { lo: -Infinity, hi: Infinity };
  const keepWithin = (value, rate, min, max) => {
    if (Math.abs(rate) < 1e-13) return;
    const ends = [(min - value) / rate, (max - value) / rate];
    reach.lo = Math.max(reach.lo, Math.min(...ends, 0));
    reach.hi = Math.min(reach.hi, Math.max(...ends, 0));
  };
  ranges.forEach(({ lo, hi }, i) => keepWithin(point[i], direction[i], lo, hi));
  for (const { weights, value, min, max } of limits)
    if (weights) keepWithin(value(point), total(weights.map((weight, i) => weight * direction[i])), min, max);
  return reach;
}

/** A feasible point within the ranges, reached by moving one row at a time, or else null. */
export function madeFeasible(rules, start, ranges) {
  const point = start.map((x, i) => clamp(x, ranges[i]));
  for (let round = 0; round < 2 * point.length; round++) {
    if (isFeasible(rules, point, SLACK)) return point;
    for (const { weights, value, min, max } of rules.limits) {
      for (let k = 0; k < point.length; k++) {
        const i = (k + round) % point.length;
        const missing = clamp(value(point), { lo: min, hi: max }) - value(point);
        if (!weights && missing !== 0) point[i] = clamp(point[i] / 2, ranges[i]);
        else if (weights?.[i]) point[i] = clamp(point[i] + missing / weights[i], ranges[i]);
      }
    }
  }
  return null;
}

/** A plant that runs is kept just above 0, where a climb would otherwise stick for the fixed cost that it saves. */
const rangesOf = ({ spans }) => spans.map(({ lo, hi }, k) => ({ lo: k > 0 && lo === 0 ? 1e-12 : lo, hi }));

/** The most that some firms gain together, each against the others' old outputs. The climbs begin near `start`, and stop at any gain above `enough`. */
export function bestDeviation(rules, firms, point, enough = Infinity, start = point) {
  const { plants, limits } = rules;
  const payoffs = firms.map((firm) => payoffOf(rules, firm, point));
  const curved = limits.filter(({ weights }) => !weights);
  const now = total(payoffs.map((payoff) => payoff(point)));
  const gainAt = (moved) => {
    for (const { value, min, max } of curved) if (value(moved) < min || value(moved) > max) return -Infinity;
    let gain = -now;
    for (const payoff of payoffs) gain += payoff(moved);
    return gain;
  };
  const rows = firms.flatMap((firm) => firm.rows).sort((a, b) => a - b);
  const directions = directionsFor(rules, rows);
  const steps = firms.some(({ leads, demand }) => leads || demand.kinks.length > 0) ? 32 : 8;
  const mixes = everyMix(point.map((x, i) => (rows.includes(i) ? rangesOf(plants[i]) : [{ lo: x, hi: x }])));

  let best = { gain: 0, point };
  for (const ranges of mixes) {
    let here = madeFeasible(rules, start, ranges);
    if (!here) continue;
    let gain = gainAt(here);
    for (let sweep = 0, before = -Infinity; sweep < (rows.length > 1 ? 8 : 1); sweep++, before = gain) {
      for (const direction of directions) {
        const from = here;
        const at = (step) => from.map((x, i) => clamp(x + step * direction[i], ranges[i]));
        const { lo, hi } = reachAlong(direction, from, ranges, limits);
        const top = lo < hi && bestAlong((step) => gainAt(at(step)), lo, hi, steps);
        if (top && top.value > gain) [here, gain] = [at(top.at), top.value];
        if (gain > enough) return { gain, point: here };
      }
      if (gain - before < 1e-9 * Math.abs(gain) + 1e-11) break;
    }
    if (gain > best.gain) best = { gain, point: here };
  }
  return best;
}
