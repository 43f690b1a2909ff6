/** Goals for the library: from a market in memory to a certified result. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { solve } from "../dist/index.js";
import { quotaFirms } from "./markets.js";
import { atLeast, figure, ms, peakMegabytes, timed, timedProcess } from "./measure.js";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const script = (name, ...args) => timedProcess(".", [pathOf(name), ...args], 1);

function race(goal, name, target) {
  const { ours, theirs, counts } = JSON.parse(script("race.js", name).stdout);
  return atLeast(goal, `${ms(ours)} against ${ms(theirs)}; equilibria: ${counts.join(", ")}`, theirs / ours, target);
}

function scalingFigures() {
  // The two take turns, and the fastest of each counts, so that both meet the same machine.
  const laps = Array.from({ length: 5 }, () =>
    [
      ["10000", "50"],
      ["100000", "7"],
    ].map((args) => Number(script("scaling.js", ...args).stdout)),
  );
  const [short, long] = [0, 1].map((side) => Math.min(...laps.map((lap) => lap[side])));
  const megabytes = peakMegabytes(".", [pathOf("scaling.js"), "100000", "0"]);
  return [
    figure("Time for 100,000 firms, against 10,000", `${ms(long)} against ${ms(short)}`, long / short),
    figure("Peak memory for 100,000 firms", `${megabytes.toFixed(0)} MB`),
  ];
}

function quotaFigure() {
  const { milliseconds, result } = timed(() => solve(quotaFirms(8)), 1);
  assert(result.complete, "The search under a quota is incomplete");
  const measured = `${ms(milliseconds)}; equilibria: ${result.equilibria.length}`;
  return figure("8 nonconvex firms under a quota", measured);
}

export function libraryGoals() {
  return [
    race("Speed on 1,000 convex firms, against HiGHS's QP", "convex", 100),
    race("Speed on 75 firms with fixed costs, all equilibria against one by HiGHS's MILP", "lumpy", 50),
    race("The same with more elastic demand, and so fewer equilibria", "elastic"),
    race("Speed on 500 Bertrand products, against HiGHS's QP", "bertrand", 10),
    race("Speed on 1,000 convex firms under 5 constraints, against HiGHS's QP", "constrained", 10),
    ...scalingFigures(),
    quotaFigure(),
  ];
}
