/** Best replies by a grid and a compass search, and equilibria by following them. Whatever it finds is really there. */
import {
  capOf,
  clamp,
  firmsOf,
  floorOf,
  meetsConstraints,
  objectiveAt,
  objectiveIn,
  offerAtCost,
  offersAt,
  rowsOf,
  total,
  tradeAt,
  tradeIn,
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
const PRICE_PRECISION = 1e-10;

const everyMix = (lists) => lists.reduce((mixes, list) => mixes.flatMap((mix) => list.map((x) => [...mix, x])), [[]]);

/** The least price up to `cap` at which a falling `excessAt` is 0 or less, from one at which it is not. Null if there is none. */
function clearingPrice(excessAt, from, cap) {
  let low = from;
  let atLow = excessAt(low);
  let high = low;
  let atHigh = atLow;
  for (let step = 0.01 * (low || 1); atHigh > 0; step *= 8) {
    if (high === cap) return null;
    low = high;
    atLow = atHigh;
    high = Math.min(high + step, cap);
    atHigh = excessAt(high);
  }
  // False position, kept just off the ends so that both close in. Every third step bisects, in case of a kink or a steep curve.
  for (let step = 1; high - low > PRICE_PRECISION * high; step++) {
    const margin = 0.4 * PRICE_PRECISION * high;
    const secant = clamp(low + ((high - low) * atLow) / (atLow - atHigh), low + margin, high - margin);
    const price = step % 3 !== 0 && secant > low ? secant : (low + high) / 2;
    const excess = excessAt(price);
    if (excess > 0) {
      low = price;
      atLow = excess;
    } else {
      high = price;
      atHigh = excess;
    }
  }
  return high;
}

/** The trade once a firm has raised its offers until its sales fit its capacities. Null if its caps do not allow that. */
function tradeWithinCapacitiesIn(market, rows) {
  const tradeOn = tradeIn(market);
  const capacities = market.firms.map(({ capacity = Infinity }) => capacity * (1 + 1e-12));
  const caps = market.firms.map((row) => Math.min(capOf(row), 1e7));
  return (offers) => {
    for (let round = 0; round < 40; round++) {
      const trade = tradeOn(offers);
      const j = rows.find((row) => trade.sales[row] > capacities[row]);
      if (j === undefined) return trade;
      const moved = [...offers];
      const excessAt = (price) => {
        moved[j] = price;
        return tradeOn(moved).sales[j] - capacities[j];
      };
      const price = clearingPrice(excessAt, offers[j], caps[j]);
      if (price === null) return null;
      // Products that are full together raise one another's sales, so each later round goes a little further.
      moved[j] = Math.min(caps[j], price * (1 + (round < 8 ? 0 : 2 ** (round - 40))));
      offers = moved;
    }
    return null;
  };
}

/** A firm's best offers against the others', and what they are worth to it. `isQuick` only climbs from where it stands. */
export function bestReply(market, firm, offers, { isQuick = false, finest = 1e-7 } = {}) {
  const rows = rowsOf(market, firm);
  const floors = market.firms.map(floorOf);
  const caps = market.firms.map(capOf);
  const isConstrained = market.constraints?.length > 0;
  const tradeOn = tradeWithinCapacitiesIn(market, rows);
  const worthOf = objectiveIn(market, firm);
  const tried = (own) => {
    const moved = [...offers];
    rows.forEach((j, k) => (moved[j] = clamp(own[k], floors[j], caps[j])));
    const isAllowed = !isConstrained || meetsConstraints(market, moved, 1e-13);
    const trade = isAllowed ? tradeOn(moved) : null;
    const value = trade ? worthOf(trade) : -Infinity;
    if (!(value > -Infinity)) return { value: -Infinity, own, prices: null };
    return { value, own: rows.map((j) => trade.prices[j]), prices: trade.prices };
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
