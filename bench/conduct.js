/** Figures for price-takers, contracts and leaders. */
import assert from "node:assert/strict";
import { solve } from "../dist/index.js";
import { writeMarket } from "./commands.js";
import { convexFirms, leadersOverFringe, mixedConduct } from "./markets.js";
import { ENTRY, figure, inStarts, ms, timed, timedProcess } from "./measure.js";

export function conductGoals(folder) {
  const [plain, mixed] = [convexFirms(1000), mixedConduct(1000)].map((market) => timed(() => solve(market), 300));
  assert.equal(mixed.result.status, "unique");
  writeMarket(folder, "leaders", leadersOverFringe());
  const args = ["solve", "leaders.json", "--decimal", "point"];
  const { status, equilibria } = JSON.parse(timedProcess(folder, [ENTRY, ...args, "--json"], 1).stdout);
  const measured = `${ms(mixed.milliseconds)} against ${ms(plain.milliseconds)}`;
  return [
    figure(
      "Time for 1,000 price-taking and contracted firms, against plain Cournot",
      measured,
      mixed.milliseconds / plain.milliseconds,
    ),
    inStarts(`10 leaders over a fringe of 1,000 plants (${status}, ${equilibria.length} listed)`, folder, args),
  ];
}
