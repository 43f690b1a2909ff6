/** The `oligo` command: words in, text and an exit code out. oclif finds the exports that `OCLIF` names in this file's bundle. */
import "./cli/oclif/home-and-shell.js";
import { dirname } from "node:path";
import type { Interfaces } from "@oclif/core";
import { run } from "@oclif/core/run";
import { settings } from "@oclif/core/settings";
import { EXIT, exitCodeAfter } from "./cli/exit-codes.js";
import type { StandardStreams } from "./cli/standard-streams.js";
import { hasOutputFailed, print, useStreams } from "./cli/standard-streams.js";
import Calibrate from "./commands/calibrate.js";
import Check from "./commands/check.js";
import Compare from "./commands/compare.js";
import Explore from "./commands/explore.js";
import Help from "./commands/help.js";
import Init from "./commands/init.js";
import Solve from "./commands/solve.js";
import Sweep from "./commands/sweep.js";
import Verify from "./commands/verify.js";

export { HelpPages } from "./cli/oclif/help-pages.js";
export { commandNotFound } from "./cli/oclif/usage.js";

/** In the order in which the help lists them. */
export const COMMANDS = {
  solve: Solve,
  check: Check,
  verify: Verify,
  sweep: Sweep,
  compare: Compare,
  explore: Explore,
  calibrate: Calibrate,
  init: Init,
  help: Help,
};

const OCLIF: Interfaces.OclifConfiguration = {
  bin: "oligo",
  description: "Every Nash-Cournot and Bertrand equilibrium of a market, certified.",
  commands: { strategy: "explicit", target: __filename, identifier: "COMMANDS" },
  helpClass: { target: __filename, identifier: "HelpPages" },
  hooks: { command_not_found: { target: __filename, identifier: "commandNotFound" } },
  additionalHelpFlags: ["-h"],
};

/** Runs one command line and returns its exit code. A process may run many, but only one at a time. */
export async function main(words: readonly string[], streams: StandardStreams): Promise<number> {
  useStreams(streams);
  const exitCode = await dispatch(words).catch(exitCodeAfter);
  return hasOutputFailed() ? EXIT.badInput : exitCode;
}

async function dispatch(words: readonly string[]): Promise<number> {
  const [first, ...rest] = words;
  if (first === "--" && rest.length > 0) return dispatch(rest);
  // oclif would print the version to the console, and not to the streams that were given.
  if (!Object.hasOwn(COMMANDS, first) && words.includes("--version")) {
    await print(`${PACKAGE.name}/${PACKAGE.version} ${process.platform}-${process.arch} node-${process.version}\n`);
    return EXIT.done;
  }
  // All is in the bundle, so oclif need not search the disk for settings, plugins or TypeScript.
  settings.enableAutoTranspile = false;
  const pjson = { ...PACKAGE, oclif: OCLIF };
  const exitCode = await run([...words], { root: dirname(__dirname), pjson, userPlugins: false, ignoreManifest: true });
  return typeof exitCode === "number" ? exitCode : EXIT.done;
}
