import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const ENTRY = join(ROOT, "bin", "run.js");

/** The built command's `main` and `COMMANDS`. */
export const builtCommand = () => createRequire(import.meta.url)("../../dist/main.cjs");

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
