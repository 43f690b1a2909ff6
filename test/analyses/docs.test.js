/**
 * Runs what the manual shows. A `sh` block must succeed, and print each line of the `text output` blocks.
 * A `js` block must print what its comments say.
 */
import { execFileSync, spawnSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ENTRY, folderWith, ROOT, runCommand } from "../support/cli.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map((match) => match[1]);

/** A folder with the examples, the command and the package, as a user would have them. */
function workplace() {
  const folder = folderWith({ "bin/oligo": `#!/bin/sh\nexec "${process.execPath}" "${ENTRY}" "$@"\n` });
  chmodSync(join(folder, "bin/oligo"), 0o755);
  for (const name of ["models", "data", "scenarios"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/oligo-equilibrium"));
  return { cwd: folder, encoding: "utf8", env: { ...process.env, PATH: `${join(folder, "bin")}:${process.env.PATH}` } };
}

/** A plain call of the command runs in this process, with the words that the shell makes of it. The shell runs the rest. */
async function runLine(line, options) {
  const isPlainCall = /^oligo [^|&;<>]*$/.test(line);
  if (!isPlainCall) return spawnSync("sh", ["-e", "-c", line], options);
  const words = execFileSync("sh", ["-c", `printf '%s\\n' ${line}`], options).trimEnd();
  return runCommand(words.split("\n").slice(1), { cwd: options.cwd });
}

/** Runs a script's lines in one folder, and returns all that they print. */
async function expectSuccess(script) {
  const options = workplace();
  let printed = "";
  for (const line of script.replaceAll("\\\n", "").trim().split("\n")) {
    const { status, stdout, stderr } = await runLine(line, options);
    expect({ status, stderr }, line).toMatchObject({ status: 0, stderr: expect.not.stringContaining("Error") });
    printed += stdout + stderr;
  }
  return printed;
}

test.each(PAGES.filter((page) => blocksOf(page, "sh").length > 0))("the commands in %s run", async (page) => {
  const printed = await expectSuccess(blocksOf(page, "sh").join(""));
  const shown = blocksOf(page, "text output").flatMap((block) => block.split("\n"));
  expect(shown.filter((line) => !printed.includes(line))).toEqual([]);
});

test.each(PAGES.flatMap((page) => blocksOf(page, "js").map((code) => [page, code])))(
  "a program in %s prints what it says",
  (_, code) => {
    const options = workplace();
    writeFileSync(join(options.cwd, "example.mjs"), code);
    const { stdout, stderr } = spawnSync(process.execPath, ["example.mjs"], options);
    expect({ stdout, stderr }).toEqual({
      stdout: [...code.matchAll(/\/\/ (.*\n)/g)].map((match) => match[1]).join(""),
      stderr: "",
    });
  },
);

test("the README's table of firms is the file that its command reads", () => {
  expect(blocksOf("README.md", "csv")).toEqual([textOf("data/quarries.csv")]);
});

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const targets = [...textOf(page).matchAll(/\]\(([^)#]+)/g)].map((match) => match[1]);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});

describe("the examples in --help run", () => {
  test.each(readdirSync(join(ROOT, "src/commands")))("%s", async (file) => {
    const { stdout } = await runCommand([file.replace(/\.ts$/, ""), "--help"]);
    const examples = [...stdout.matchAll(/^ {2}\$ (.*)/gm)].map((match) => match[1]);
    expect(examples.length).toBeGreaterThan(0);
    await expectSuccess(examples.join("\n"));
  });
});
