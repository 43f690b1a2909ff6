/** Runs the command on an example, and keeps the bytecode of all that it used. */
import { writeFileSync } from "node:fs";
import { BYTECODE, load } from "../bin/load.js";

const { main, script } = load();
await main(["solve", "models/refiners.json"]);
writeFileSync(BYTECODE, script.createCachedData());
