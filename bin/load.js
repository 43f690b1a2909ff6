/**
 * Compiling the command takes longer than solving a small market, so the build keeps V8's bytecode beside it. Any other
 * version of Node rejects the bytecode and compiles as usual. This folder is CommonJS, which Node starts sooner.
 */
const { existsSync, readFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const path = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = path.join(__dirname, "..", "dist", "main.cjs");
const BYTECODE = `${BUNDLE}.bytecode`;

function load() {
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  const source = `(function (module, require, __dirname) {${readFileSync(BUNDLE, "utf8")}\n})`;
  const script = new Script(source, { filename: BUNDLE, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, createRequire(BUNDLE), path.dirname(BUNDLE));
  return { main: bundle.exports.main, script };
}

module.exports = { load, BYTECODE };
