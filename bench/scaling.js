/**
 * Solves a market of so many firms once, then prints the milliseconds that it takes over so many more runs.
 * It is a process of its own, so that its memory can be measured.
 */
import assert from "node:assert/strict";
import { solve } from "../dist/index.js";
import { convexFirms } from "./markets.js";
import { timed } from "./measure.js";

const [count, runs] = process.argv.slice(2).map(Number);
const market = convexFirms(count);
assert.equal(solve(market).status, "unique");
if (runs > 0) console.log(timed(() => solve(market).status, runs).milliseconds);
