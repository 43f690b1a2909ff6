/** Goals for the library: from a market in memory to a certified result. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { solve } from "../dist/index.js";
import { bertrandByQp, cournotByMilp, cournotByQp } from "./highs.js";
import { constrainedFirms, convexFirms, denseProducts, lumpyFirms, quotaFirms } from "./markets.js";
import { atLeast, atMost, ms, timed, timedProcess } from "./measure.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Times both on each market, and checks that our list is complete and holds the point that HiGHS finds. */
function race(goal, markets, rival, target) {
  const laps = markets.map((market) => {
    const ours = timed(() => solve(market, { maxEquilibria: 10_000 }), 25);
    const theirs = timed(() => rival(market), 1);
    const scale = Math.max(...theirs.result);
    const agrees = ({ point }) => point.every((x, i) => Math.abs(x - theirs.result[i]) <= 1e-4 * scale);
    assert(ours.result.complete && ours.result.equilibria.some(agrees), `${goal}: the answers differ`);
    return { ours: ours.milliseconds, theirs: theirs.milliseconds, count: ours.result.equilibria.length };
  });
  const [ours, theirs] = ["ours", "theirs"].map((side) => sum(laps.map((lap) => lap[side])) / laps.length);
  const counts = laps.map(({ count }) => count).join(", ");
  return atLeast(goal, `${ms(ours)} against ${ms(theirs)}; equilibria: ${counts}`, theirs / ours, target);
}

function scalingGoals() {
  const script = fileURLToPath(new URL("scaling.js", import.meta.url));
  const [few, many] = [10_000, 100_000].map((count) => timedProcess(".", [script, String(count)], 1));
  const [short, long] = [few, many].map(({ stdout }) => Number(stdout));
  return [
    atMost("Time for 100,000 firms, against 10,000", `${ms(long)} against ${ms(short)}`, long / short, 12),
    atMost("Peak memory for 100,000 firms, against 500 MB", `${many.megabytes.toFixed(0)} MB`, many.megabytes / 500, 1),
  ];
}

function quotaGoal() {
  const { milliseconds, result } = timed(() => solve(quotaFirms(8)), 1);
  assert(result.complete, "The search under a quota is incomplete");
  const measured = `${ms(milliseconds)}; equilibria: ${result.equilibria.length}`;
  return atMost("8 nonconvex firms under a quota, against the time limit", measured, milliseconds / 60_000, 0.1);
}

export function libraryGoals() {
  const lumpy = (elasticity) => [1, 2, 3, 4, 5].map((seed) => lumpyFirms(75, seed, elasticity));
  return [
    race("Speed on 1,000 convex firms, against HiGHS's QP", [convexFirms(1000)], cournotByQp, 100),
    race(
      "Speed on 75 firms with fixed costs, all equilibria against one by HiGHS's MILP",
      lumpy(0.5),
      cournotByMilp,
      100,
    ),
    { ...race("The same with less elastic demand", lumpy(0.3), cournotByMilp, 0), target: "none" },
    race("Speed on 500 Bertrand products, against HiGHS's QP", [denseProducts(500)], bertrandByQp, 10),
    race(
      "Speed on 1,000 convex firms under 5 constraints, against HiGHS's QP",
      [constrainedFirms(1000)],
      cournotByQp,
      10,
    ),
    ...scalingGoals(),
    quotaGoal(),
  ];
}
