/** Best replies by a grid and a compass search, and equilibria by following them. Whatever it finds is really there. */
import {
  capOf,
  clamp,
  firmsOf,
  floorOf,
  meetsConstraints,
  objectiveAt,
  offerAtCost,
  offersAt,
  rowsOf,
  total,
  tradeAt,
  weightOn,
} from "./rules.js";

/** For each price of a firm with one product, two, or more: its multiples of a typical price. */
const GRIDS = [
  [0.01, ...Array.from({ length: 40 }, (_, k) => 0.2 * 1.09 ** k), 20, 200],
  [0.01, 0.3, 0.5, 0.65, 0.8, 0.9, 1, 1.15, 1.4, 2, 4, 30],
  [0.3, 0.7, 1, 1.4, 8],
];
const CLIMBS = 3;
const MOST_POLLS = 150;

const everyMix = (lists) => lists.reduce((mixes, list) => mixes.flatMap((mix) => list.map((x) => [...mix, x])), [[]]);

/** Raises a firm's offers until its sales fit its capacities. Null if its caps do not allow that. */
function withinCapacities(market, rows, given) {
  let offers = given;
  let trade = tradeAt(market, offers);
  const excess = (j, { sales }) => sales[j] - (market.firms[j].capacity ?? Infinity) * (1 + 1e-12);
  for (let round = 0; round < 40; round++) {
    const j = rows.find((row) => excess(row, trade) > 0);
    if (j === undefined) return { offers, trade };
    const excessAt = (price) => excess(j, tradeAt(market, offers.with(j, price)));
    const cap = Math.min(capOf(market.firms[j]), 1e7);
    let low = offers[j];
    let high = low;
    for (let step = 1e-3 * (low || 1); excessAt(high) > 0; step *= 8) {
      if (high === cap) return null;
      [low, high] = [high, Math.min(high + step, cap)];
    }
    while (high - low > 1e-10 * high) {
      const middle = (low + high) / 2;
      if (excessAt(middle) > 0) low = middle;
      else high = middle;
    }
    // Products that are full together raise one another's sales, so each later round goes a little further.
    offers = offers.with(j, Math.min(cap, high * (1 + (round < 8 ? 0 : 2 ** (round - 40)))));
    trade = tradeAt(market, offers);
  }
  return null;
}

/** A firm's best offers against the others', and what they are worth to it. `isQuick` only climbs from where it stands. */
export function bestReply(market, firm, offers, { isQuick = false, finest = 1e-7 } = {}) {
  const rows = rowsOf(market, firm);
  const tried = (own) => {
    const moved = [...offers];
    rows.forEach((j, k) => (moved[j] = clamp(own[k], floorOf(market.firms[j]), capOf(market.firms[j]))));
    const fitted = meetsConstraints(market, moved, 1e-13) && withinCapacities(market, rows, moved);
    const value = fitted ? objectiveAt(market, firm, fitted.trade) : -Infinity;
    if (!(value > -Infinity)) return { value: -Infinity, own };
    return { value, own: rows.map((j) => fitted.trade.prices[j]), prices: fitted.trade.prices };
  };
  const typical = rows.map((j) => Math.max(offers[j], offerAtCost(market, market.firms[j]), 0.1));
  const directions = everyMix(rows.map(() => [0, 1, -1])).slice(1);
  const climb = (start) => {
    let best = start;
    for (let step = 0.05, poll = 0; step > finest && poll < MOST_POLLS; poll++) {
      const from = best;
      for (const direction of directions) {
        const next = tried(best.own.map((price, k) => price + step * typical[k] * direction[k]));
        if (next.value > best.value) best = next;
      }
      step *= best === from ? 0.25 : 1.2;
    }
    return best;
  };

  const here = tried(rows.map((j) => offers[j]));
  if (isQuick) return climb(here);
  const grid = everyMix(typical.map((price) => GRIDS[Math.min(rows.length, 3) - 1].map((times) => times * price)));
  const peaks = grid.map(tried).sort((a, b) => b.value - a.value);
  const starts = [here, ...peaks.filter((peak, k) => peak.value !== peaks[k - 1]?.value).slice(0, CLIMBS - 1)];
  return starts.map(climb).reduce((best, next) => (next.value > best.value ? next : best));
}

/** The revenue that a firm counts, and a little of the whole market's, against which its gain is measured. */
export function sizeOf(market, firm, { prices, sales }) {
  const weightOf = (j) => weightOn(market, firm, market.firms[j].firm) + 1e-6;
  return total(prices.map((price, j) => weightOf(j) * Math.abs(sales[j]) * (Math.abs(price) + 1))) + 1e-6;
}

/** What each firm gains by its best reply, and the size to measure that against. */
export function gainsAt(market, prices, options) {
  const offers = offersAt(market, prices);
  const trade = tradeAt(market, offers);
  return firmsOf(market).map((firm) => {
    const reply = bestReply(market, firm, offers, options);
    return { firm, reply, gain: reply.value - objectiveAt(market, firm, trade), size: sizeOf(market, firm, trade) };
  });
}

/** The prices after each firm in turn has moved to its best reply, so many times or until `isDone`. */
export function followReplies(market, start, rounds, options, isDone = () => false) {
  let prices = tradeAt(market, start).prices;
  for (let round = 0; round < rounds && !isDone(prices); round++) {
    const before = prices;
    for (const firm of firmsOf(market)) {
      prices = bestReply(market, firm, offersAt(market, prices), options).prices ?? prices;
    }
    if (prices.every((price, j) => Math.abs(price - before[j]) <= 1e-6 * Math.abs(price))) break;
  }
  return prices;
}
