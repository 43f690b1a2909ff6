/**
 * Times Oligo and HiGHS side by side on one kind of market, checks that our complete list holds the point that HiGHS
 * finds, and prints the mean times. Each race is a process of its own, so that one's garbage does not slow the next.
 */
import assert from "node:assert/strict";
import { solve } from "../dist/index.js";
import { constrainedFirms, convexFirms, denseProducts, lumpyFirms } from "./markets.js";
import { timed } from "./measure.js";
import { bertrandByQp, cournotByMilp, cournotByQp } from "./rivals.js";

const lumpy = (elasticity) => [1, 2, 3, 4, 5].map((seed) => lumpyFirms(75, seed, elasticity));

const RACES = {
  convex: () => ({ markets: [convexFirms(1000)], rival: cournotByQp }),
  lumpy: () => ({ markets: lumpy(0.3), rival: cournotByMilp }),
  elastic: () => ({ markets: lumpy(0.5), rival: cournotByMilp }),
  bertrand: () => ({ markets: [denseProducts(500)], rival: bertrandByQp }),
  constrained: () => ({ markets: [constrainedFirms(1000)], rival: cournotByQp }),
};

const { markets, rival } = RACES[process.argv[2]]();
const runs = markets.length > 1 ? { ours: 15, theirs: 1 } : { ours: 100, theirs: 3 };
const laps = markets.map((market) => {
  const ours = timed(() => solve(market, { maxEquilibria: 10_000 }), runs.ours);
  const theirs = timed(() => rival(market), runs.theirs);
  const scale = Math.max(...theirs.result);
  const agrees = ({ point }) => point.every((x, i) => Math.abs(x - theirs.result[i]) <= 1e-4 * scale);
  assert(ours.result.complete && ours.result.equilibria.some(agrees), "The answers differ");
  return { ours: ours.milliseconds, theirs: theirs.milliseconds, count: ours.result.equilibria.length };
});
const mean = (side) => laps.reduce((total, lap) => total + lap[side], 0) / laps.length;
console.log(JSON.stringify({ ours: mean("ours"), theirs: mean("theirs"), counts: laps.map(({ count }) => count) }));
