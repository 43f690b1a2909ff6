import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const ENTRY = join(ROOT, "bin", "run.js");

/** The built command's `main` and `COMMANDS`. It maps its own stack traces, so Node must not read its source map. */
export function builtCommand() {
  const wereEnabled = process.sourceMapsEnabled;
  process.setSourceMapsEnabled(false);
  const command = createRequire(import.meta.url)("../../dist/main.cjs");
  process.setSourceMapsEnabled(wereEnabled);
  return command;
}

/** A stream that keeps what is written to it. */
export class Transcript extends Writable {
  text = "";

  _write(chunk, _encoding, done) {
    this.text += chunk;
    done();
  }
}

/** Runs the built command in this process, whose folder it borrows: await each run before the next. */
export async function runCommand(args, { cwd = ROOT, input = "", columns } = {}) {
  const stdin = Readable.from([Buffer.from(input)]);
  const stdout = Object.assign(new Transcript(), { columns });
  const stderr = new Transcript();
  const before = process.cwd();
  process.chdir(cwd);
  try {
    const status = await builtCommand().main(args, { stdin, stdout, stderr });
    return { status, stdout: stdout.text, stderr: stderr.text };
  } finally {
    process.chdir(before);
  }
}

/** Runs it in a process of its own, which is slow. For tests of the process itself. */
export function oligo(args, { cwd = ROOT, env } = {}) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 2 ** 30 };
  return spawnSync(process.execPath, [ENTRY, ...args], options);
}

/** Starts it in a process of its own, for tests of signals and pipes. The process does not outlive the test. */
export function startOligo(args, options) {
  const child = spawn(process.execPath, [ENTRY, ...args], options);
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

/** For `vi.waitFor`: long enough for a process to get going on a busy machine. */
export const PATIENTLY = { timeout: 150_000, interval: 20 };

/** A folder that holds the given files until the test ends. Anything but text or bytes is written as JSON. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "oligo-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}
