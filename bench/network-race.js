/** Times Oligo and HiGHS on one network, and Oligo on ten times that. It prints those, and how far the prices differ. */
import assert from "node:assert/strict";
import { solve } from "../dist/index.js";
import { linkedByQp } from "../test/support/networks.js";
import { timed } from "./measure.js";
import { NETWORKS } from "./networks.js";

const [market, large] = [1, 10].map(NETWORKS[process.argv[2]]);
const ours = timed(() => solve(market), 100);
const tenfold = timed(() => solve(large), 10);
const theirs = timed(() => linkedByQp(market), 10);
assert.deepEqual([ours.result.status, tenfold.result.status], ["unique", "unique"]);
const gaps = theirs.result.map((price, k) =>
  price === null ? 0 : Math.abs(price / ours.result.equilibria[0].markets[k].price - 1),
);
console.log(
  JSON.stringify({
    ours: ours.milliseconds,
    theirs: theirs.milliseconds,
    tenfold: tenfold.milliseconds,
    gap: Math.max(...gaps),
  }),
);
