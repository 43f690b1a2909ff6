/** Goals for fleets of real size and shape: under a quota, and under isoelastic demand. */
import assert from "node:assert/strict";
import { solve } from "../dist/index.js";
import { isoelastic, largeFleet, portfolios, smallFleet, stateFleet, withQuota } from "./fleets.js";
import { atMost, figure, ms, timed } from "./measure.js";

const SECONDS = 30;

function smallUnderQuota() {
  const results = [0.82, 0.86, 0.9, 0.94].map((part) => solve(withQuota(smallFleet(), part), { timeLimit: SECONDS }));
  const hasEnded = results.every(({ complete, search }) => complete || search.stoppedBy === "max-equilibria");
  const slowest = Math.max(...results.map(({ search }) => search.milliseconds));
  const measured = `${ms(slowest)}; equilibria: ${results.map(({ equilibria }) => equilibria.length).join(", ")}`;
  assert(hasEnded, "A search under a quota did not end");
  return figure("73 units under four quotas, the slowest", measured);
}

function largeUnderQuota() {
  const { equilibria, priceRange } = solve(withQuota(largeFleet(), 0.9), { timeLimit: SECONDS });
  assert(equilibria.length > 0, "No equilibrium was found under the quota");
  const [lowest, highest] = [equilibria[0].price, equilibria.at(-1).price];
  const beyond = Math.max(1 - priceRange[0] / lowest, priceRange[1] / highest - 1);
  const measured = `${priceRange.map((price) => price.toFixed(2)).join(" to ")}; equilibria: ${equilibria.length}`;
  return figure("934 units under a quota, the range beyond the prices found in 30 s, in %", measured, 100 * beyond);
}

function curvedAgainstStraight(market) {
  const [straight, curved] = [market, isoelastic(market)].map((each) => timed(() => solve(each), 25));
  assert(curved.result.complete, "The isoelastic search is incomplete");
  const counts = [curved, straight].map(({ result }) => result.equilibria.length).join(" and ");
  const measured = `${ms(curved.milliseconds)} against ${ms(straight.milliseconds)}; equilibria: ${counts}`;
  return atMost(
    `${market.firms.length} units, isoelastic against linear demand`,
    measured,
    curved.milliseconds / straight.milliseconds,
    5,
  );
}

export function hardGoals() {
  return [
    ...[portfolios(), stateFleet(), largeFleet()].map(curvedAgainstStraight),
    smallUnderQuota(),
    largeUnderQuota(),
  ];
}
