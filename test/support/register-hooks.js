/** Runs before each test file. The hooks run on a thread of their own, and so need a file of their own. */
import { register } from "node:module";

// A process runs many test files, and each would add the hooks again.
const REGISTERED = Symbol.for("oligo.typescript-hooks");
if (!globalThis[REGISTERED]) {
  globalThis[REGISTERED] = true;
  register("./typescript-hooks.js", import.meta.url);
  process.setSourceMapsEnabled(true);
}
