/** Random markets for each form of Bertrand demand. */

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
