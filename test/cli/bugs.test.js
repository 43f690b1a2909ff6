/** What a user sees of a bug: a stack trace that points into the source. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mappedToSource } from "../../src/cli/stack-trace.js";
import { builtCommand, ROOT, Transcript } from "../support/cli.js";

/** The line of source that the first such frame points at. */
function firstSourceLine(trace) {
  const [, path, line] = /[ (](src\/[\w/-]+\.ts):(\d+):\d+/.exec(trace);
  return readFileSync(join(ROOT, path), "utf8").split("\n")[line - 1];
}

test("a bug ends in exit 1, with the file and line of each frame", async () => {
  const stdout = new Transcript();
  const stderr = new Transcript();
  stdout.write = () => {
    throw new TypeError("Broken");
  };
  expect(await builtCommand().main(["check", join(ROOT, "models", "refiners.json")], { stdout, stderr })).toBe(1);
  expect(stderr.text).toMatch(/^This is a bug in Oligo, not in your input\.\nTypeError: Broken\n/);
  expect(firstSourceLine(stderr.text)).toContain("stdout.write(");
  expect(stderr.text).toContain("src/commands/check.ts:");
  expect(stderr.text).not.toContain("main.cjs");
});

test("the frames of a worker's bundle are mapped too", () => {
  const program = 'import("./dist/worker.js").then(({ answerCall }) => answerCall({ call: null }))';
  const { stderr } = spawnSync(process.execPath, ["--eval", program], { cwd: ROOT, encoding: "utf8" });
  expect(firstSourceLine(mappedToSource(stderr))).toContain("call.options");
});

test("a frame with no map stays as it is", () => {
  const stack = "Error: at 1:2:3\n    at Array.map (<anonymous>)\n    at run (node:internal/main:10:5)";
  expect(mappedToSource(stack)).toBe(stack);
});
