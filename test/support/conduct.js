/** Cournot with conduct, kinks and leaders, written out plainly, apart from the product's code. Each firm has one plant. */

const total = (values) => values.reduce((a, b) => a + b, 0);
const STEPS = 400;

export function priceAt({ demand }, quantity) {
  const { type, points, cap = Infinity } = demand;
  if (type === "isoelastic")
    return Math.min(cap, demand.price * (Math.max(quantity, 1e-30) / demand.quantity) ** (-1 / demand.elasticity));
  if (type !== "curve") return Math.min(cap, demand.intercept - demand.slope * quantity);
  const next = points.findIndex((point, k) => k > 0 && point.quantity > quantity);
  const [from, to] = next < 0 ? points.slice(-2) : [points[next - 1], points[next]];
  return Math.min(
    cap,
    from.price + ((to.price - from.price) * (quantity - from.quantity)) / (to.quantity - from.quantity),
  );
}

const costOf = (row, output) =>
  output === 0 ? 0 : (row.fixed_cost ?? 0) + output * (row.marginal_cost + output * (row.quadratic_cost ?? 0));

/** The best of a fine grid of outputs, refined around each of its peaks. */
export function bestOutput(row, payoff) {
  const [least, most] = [row.min_if_running ?? 0, row.capacity];
  const at = (step) => least + ((most - least) * Math.min(Math.max(step, 0), STEPS)) / STEPS;
  const values = Array.from({ length: STEPS + 1 }, (_, step) => payoff(at(step)));
  const peaks = values.flatMap((value, step) => {
    if (values[step - 1] > value || values[step + 1] >= value) return [];
    let [lo, hi] = [at(step - 1), at(step + 1)];
    for (let round = 0; round < 60; round++) {
      const third = (hi - lo) / 3;
      if (payoff(lo + third) < payoff(hi - third)) lo += third;
      else hi -= third;
    }
    return [at(step), lo];
  });
  return [0, ...peaks].reduce((best, output) => (payoff(output) > payoff(best) ? output : best));
}

/** The price once the followers have answered the leaders' total. It is found by bisection on total output. */
function residualPrice(market, led) {
  const followers = market.firms.filter(({ leader }) => !leader);
  const supplied = (quantity) => {
    const price = priceAt(market, quantity);
    const fall = market.demand.slope ?? (market.demand.elasticity ? price / quantity / market.demand.elasticity : 0);
    return total(
      followers.map(({ marginal_cost, quadratic_cost = 0, conduct = 1, capacity }) =>
        Math.min(capacity, Math.max(0, (price - marginal_cost) / (2 * quadratic_cost + conduct * fall) || 0)),
      ),
    );
  };
  let [lo, hi] = [led, led + total(followers.map(({ capacity }) => capacity))];
  for (let round = 0; round < 50; round++) {
    const middle = (lo + hi) / 2;
    if (led + supplied(middle) > middle) lo = middle;
    else hi = middle;
  }
  return priceAt(market, hi);
}

/** What firm j thinks it would earn at each output, from a point. */
export function payoffOf(market, j, point) {
  const row = market.firms[j];
  const { conduct = 1, forward = 0 } = row;
  const keep = 1 - (market.tax?.share ?? 0);
  const now = total(point.filter((_, k) => !row.leader || market.firms[k].leader));
  const price = (output) => (row.leader ? residualPrice : priceAt)(market, now + conduct * (output - point[j]));
  return (output) => keep * price(output) * (output - forward) - costOf(row, output);
}

export function largestGain(market, point) {
  const gains = market.firms.map((row, j) => {
    const payoff = payoffOf(market, j, point);
    return payoff(bestOutput(row, payoff)) - payoff(point[j]);
  });
  return Math.max(...gains);
}

/** The points at which damped best replies come to rest, from random starts. Followers' outputs are left at 0. */
export function restingPoints(market, between, starts) {
  const hasLeaders = market.firms.some(({ leader }) => leader);
  const movers = [...market.firms.keys()].filter((j) => !hasLeaders || market.firms[j].leader);
  return Array.from({ length: starts }, () => {
    const point = market.firms.map((row, j) =>
      movers.includes(j) && between(0, 1) < 0.7 ? between(row.min_if_running ?? 0, row.capacity) : 0,
    );
    for (let round = 0, moved = Infinity; round < 60; round++, moved = 0) {
      for (const j of movers) {
        const best = bestOutput(market.firms[j], payoffOf(market, j, point));
        const damping = best === 0 || point[j] === 0 ? 1 : (market.firms[j].conduct ?? 1) / 2 + 0.25;
        moved = Math.max(moved, Math.abs(best - point[j]));
        point[j] += damping * (best - point[j]);
      }
      if (moved < 1e-5) return [{ point, movers }];
    }
    return [];
  }).flat();
}
