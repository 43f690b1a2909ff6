/** Goals for the whole command, each against the same command on a duopoly. */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import { convexFirms, formulaFirms, owners, textbookFirms } from "./markets.js";
import { atMost, ENTRY, timedProcess } from "./measure.js";

export function writeMarket(folder, name, { firms, ...model }) {
  writeFileSync(join(folder, `${name}.csv`), stringify(firms, { header: true }));
  writeFileSync(join(folder, `${name}.json`), JSON.stringify({ ...model, firms: `${name}.csv` }));
}

function solveCommand(folder, market) {
  writeMarket(folder, "market", market);
  const args = [ENTRY, "solve", "market.json", "--max-equilibria", "1000", "--decimal", "point"];
  assert(JSON.parse(timedProcess(folder, [...args, "--json"], 1).stdout).complete, "The search is incomplete");
  return timedProcess(folder, args, 5).seconds;
}

export function commandGoals(folder) {
  const duopoly = solveCommand(folder, textbookFirms(2));
  return [
    { name: "10,000 firms", market: convexFirms(10_000), limit: 3 },
    { name: "50 owners of 200 plants with minimum outputs", market: owners(), limit: 5 },
    { name: "100 firms with formula costs", market: formulaFirms(100), limit: 5 },
  ].map(({ name, market, limit }) => {
    const seconds = solveCommand(folder, market);
    const measured = `${seconds.toFixed(2)} s against ${duopoly.toFixed(2)} s`;
    return atMost(`The whole command on ${name}, against a duopoly`, measured, seconds / duopoly, limit);
  });
}
