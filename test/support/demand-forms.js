/** Random markets for each form of Bertrand demand, and their sales written out plainly, apart from the product's code. */

const total = (values) => values.reduce((a, b) => a + b, 0);

function logitShares(weights, outside = true) {
  const all = Number(outside) + total(weights);
  return weights.map((weight) => weight / all);
}

/** Lowers each price that would sell less than nothing, until none does. */
function folded(salesAt, offered) {
  let prices = [...offered];
  for (let round = 0, moved = true; moved && round < 500; round++) {
    const sales = salesAt(prices);
    const next = prices.map((price, j) => {
      if (sales[j] >= 0 && price === offered[j]) return price;
      const slope = (salesAt(prices.with(j, price * 1.000001))[j] - sales[j]) / (price * 1e-6);
      return Math.min(offered[j], Math.max(price / 2, slope < 0 ? price - sales[j] / slope : price / 2));
    });
    moved = next.some((price, j) => Math.abs(price - prices[j]) > 1e-13 * price);
    prices = next;
  }
  return salesAt(prices).map((sales) => Math.max(0, sales));
}

const SALES = {
  logit: ({ demand, firms }, prices) =>
    logitShares(
      firms.map(({ utility }, j) => Math.exp(utility - demand.alpha * prices[j])),
      demand.outside,
    ).map((share) => demand.size * share),
  "nested-logit"({ demand, firms }, prices) {
    const lambda = 1 - demand.nesting;
    const weights = firms.map(({ utility }, j) => Math.exp((utility - demand.alpha * prices[j]) / lambda));
    const inNest = (nest) => total(weights.filter((_, j) => firms[j].nest === nest));
    const all = 1 + total([...new Set(firms.map(({ nest }) => nest))].map((nest) => inNest(nest) ** lambda));
    return weights.map((weight, j) => (demand.size * weight * inNest(firms[j].nest) ** (lambda - 1)) / all);
  },
  ces: ({ demand, firms }, prices) =>
    logitShares(firms.map(({ utility }, j) => Math.exp(utility) * prices[j] ** (1 - demand.sigma))).map(
      (share, j) => (demand.size * share) / prices[j],
    ),
  pcaids({ demand, firms }, prices) {
    const base = logitShares(
      firms.map(({ base_share }) => base_share),
      false,
    );
    const x = prices.map((price, j) => Math.log(price / firms[j].base_price));
    const moves = base.map((w, i) =>
      total(x.map((value, j) => -demand.substitution * (Number(i === j) * w - w * base[j]) * value)),
    );
    const index = Math.exp(total(x.map((value, j) => value * (base[j] + moves[j] / 2))));
    return base.map((w, j) => (demand.size * index ** (1 - demand.elasticity) * (w + moves[j])) / prices[j]);
  },
  "mixed-logit"({ demand }, prices) {
    const byType = demand.consumers.map(({ alpha, utilities }) =>
      logitShares(utilities.map((utility, j) => Math.exp(utility - alpha * prices[j]))),
    );
    return prices.map((_, j) => demand.size * total(demand.consumers.map(({ weight }, i) => weight * byType[i][j])));
  },
  linear: ({ firms, crossPrice }, prices) =>
    firms.map(
      (row, i) =>
        row.base_demand - row.own_price_slope * prices[i] + total(prices.map((price, j) => crossPrice[i][j] * price)),
    ),
};

export const TYPES = Object.keys(SALES);

/** A quantity may be negative here. */
export const unfoldedSales = (market, prices) => SALES[market.demand.type](market, prices);

export const salesAt = (market, prices) => folded((at) => unfoldedSales(market, at), prices);

/** A firm's objective, or −∞ if it could not serve its demand. */
export function objectiveOf(market, firm, prices) {
  const sales = salesAt(market, prices);
  const weightOn = (other) =>
    other === firm ? 1 : (market.stakes?.find((stake) => stake.firm === firm && stake.in === other)?.weight ?? 0);
  if (market.firms.some((row, j) => row.firm === firm && sales[j] > (row.capacity ?? Infinity) * (1 + 1e-10)))
    return -Infinity;
  const costOf = (row) => row.marginal_cost + (market.tax?.rate ?? 0);
  return total(
    market.firms.map(
      (row, j) => weightOn(row.firm) * sales[j] * (prices[j] - costOf(row) - (row.quadratic_cost ?? 0) * sales[j]),
    ),
  );
}

/** `random` gives numbers from 0 to 1. */
export function randomMarket(type, random, size = 2 + Math.floor(4 * random())) {
  const within = (low, high) => low + (high - low) * random();
  const each = (make) => Array.from({ length: size }, (_, j) => make(j));
  const choice = () => ({ utility: within(1, 5) });
  const [demand, columns, more] = {
    logit: () => [{ alpha: within(0.5, 2), size: 1000 }, choice],
    "nested-logit": () => [
      { alpha: within(0.5, 2), nesting: within(0, 0.8), size: 1000 },
      () => ({ ...choice(), nest: random() < 0.5 ? "x" : "y" }),
    ],
    ces: () => [{ sigma: within(2, 6), size: 5000 }, choice],
    pcaids: () => [
      { substitution: within(1.5, 4), elasticity: random() < 0.4 ? 1 : within(0.5, 2), size: 5000 },
      () => ({ base_price: within(3.5, 6), base_share: within(0.2, 1) }),
    ],
    "mixed-logit": () => [
      {
        size: 1000,
        consumers: [0, 1, 2].map(() => ({
          weight: within(0.1, 1),
          alpha: within(0.6, 2),
          utilities: each(() => within(1, 5)),
        })),
      },
      () => ({}),
    ],
    linear: () => [
      {},
      () => ({ base_demand: within(40, 250), own_price_slope: within(35, 45) }),
      { crossPrice: each((i) => each((j) => (i === j ? 0 : within(0, 25 / size)))) },
    ],
  }[type]();
  const firms = each((j) => ({
    firm: "ABC"[j < 2 ? j : Math.floor(3 * random())],
    product: `P${j}`,
    marginal_cost: within(2, 4),
    ...columns(),
  }));
  return { version: 2, game: "bertrand", demand: { type, ...demand }, firms, ...more };
}
