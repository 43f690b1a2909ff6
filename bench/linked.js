/** Goals for linked markets. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { writeMarket } from "./commands.js";
import { atLeast, atMost, ENTRY, figure, inStarts, ms, peakMegabytes, timedProcess } from "./measure.js";
import { NETWORKS } from "./networks.js";

const SCRIPT = fileURLToPath(new URL("network-race.js", import.meta.url));

export function linkedGoals(folder) {
  return Object.entries(NETWORKS).flatMap(([name, network]) => {
    const { ours, theirs, tenfold, gap } = JSON.parse(timedProcess(".", [SCRIPT, name], 1).stdout);
    assert(gap < 1e-3, `The prices differ by ${gap}`);
    writeMarket(folder, name, network(1));
    writeMarket(folder, "tenfold", network(10));
    const args = (model) => ["solve", `${model}.json`, "--decimal", "point"];
    const megabytes = peakMegabytes(folder, [ENTRY, ...args("tenfold")]);
    return [
      atLeast(
        `Speed on the ${name} network, against HiGHS's QP`,
        `${ms(ours)} against ${ms(theirs)}`,
        theirs / ours,
        3,
      ),
      inStarts(`The ${name} network`, folder, args(name), 23),
      atMost(`Time for ten times the ${name} network`, `${ms(tenfold)} against ${ms(ours)}`, tenfold / ours, 30),
      figure("Peak memory of the command for that", `${megabytes.toFixed(0)} MB`),
    ];
  });
}
