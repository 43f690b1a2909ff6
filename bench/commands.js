/** Goals for the whole command, start-up and reading included. */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import { convexFirms, formulaFirms, owners, textbookFirms } from "./markets.js";
import { ENTRY, inStarts, timedProcess } from "./measure.js";

/** Each list of the market becomes a table, but for its constraints. */
export function writeMarket(folder, name, market) {
  const entries = Object.entries(market).map(([key, value]) => {
    if (!Array.isArray(value) || key === "constraints") return [key, value];
    const columns = [...new Set(value.flatMap(Object.keys))];
    writeFileSync(join(folder, `${name}-${key}.csv`), stringify(value, { header: true, columns }));
    return [key, `${name}-${key}.csv`];
  });
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(Object.fromEntries(entries)));
}

export function commandGoals(folder) {
  return [
    { name: "A duopoly", market: textbookFirms(2), limit: 5.5 },
    { name: "10,000 firms", market: convexFirms(10_000), limit: 15 },
    { name: "50 owners of 200 plants with minimum outputs", market: owners(), limit: 14 },
    { name: "100 firms with formula costs", market: formulaFirms(100), limit: 22 },
  ].map(({ name, market, limit }) => {
    writeMarket(folder, "market", market);
    const args = ["solve", "market.json", "--max-equilibria", "1000", "--decimal", "point"];
    assert(JSON.parse(timedProcess(folder, [ENTRY, ...args, "--json"], 1).stdout).complete, "The search is incomplete");
    return inStarts(name, folder, args, limit);
  });
}
