/** Prints the milliseconds that one solve of so many firms takes. It is a process of its own, to measure its memory. */
import assert from "node:assert/strict";
import { solve } from "../dist/index.js";
import { convexFirms } from "./markets.js";
import { timed } from "./measure.js";

const market = convexFirms(Number(process.argv[2]));
const { milliseconds, result } = timed(() => solve(market).status, 5);
assert.equal(result, "unique");
console.log(milliseconds);
