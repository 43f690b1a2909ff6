/** The codes of warnings and of notes are listed, used and documented. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NOTE_CODES } from "../../src/model/notes.js";
import { WARNING_CODES } from "../../src/model/warnings.js";
import { ROOT } from "../support/cli.js";

const LISTS = ["model/warnings.ts", "model/notes.ts"];

const SOURCES = readdirSync(join(ROOT, "src"), { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((path) => /\.tsx?$/.test(path) && !LISTS.includes(path))
  .map((path) => ({ path, text: readFileSync(join(ROOT, "src", path), "utf8") }));

/** A code that the compiler cannot check against a list. Node's error codes, such as EPIPE, are in capitals. */
const BARE_CODE = /\bcode(?::| [!=]==)\s+["'`](?!E[A-Z_]+["'`])/;

test.each([
  ['{ code: "tied", message }', true],
  ['warning.code === "tied"', true],
  ['code !== "gaps"', true],
  ['error.code === "EPIPE"', false],
  ['hasCode(warning, "tied")', false],
])("whether %s holds a bare code: %s", (text, isBare) => {
  expect(BARE_CODE.test(text)).toBe(isBare);
});

test("no source writes or compares a bare code", () => {
  expect(SOURCES.filter(({ text }) => BARE_CODE.test(text)).map(({ path }) => path)).toEqual([]);
});

test.each([
  ["warning", WARNING_CODES, "warningOf|warning|say"],
  ["note", NOTE_CODES, "noteOf|note|say"],
])("every listed code is given to some %s", (_, codes, makers) => {
  const making = new RegExp(`\\b(?:${makers})\\(\\s*"([^"]+)"`, "g");
  const made = new Set(SOURCES.flatMap(({ text }) => [...text.matchAll(making)].map((match) => match[1])));
  expect(codes.filter((code) => !made.has(code))).toEqual([]);
});

test("the table of warnings documents every code, and no other", () => {
  const page = readFileSync(join(ROOT, "docs", "commands.md"), "utf8");
  const section = page.split(/^## /m).find((each) => each.startsWith("Warnings"));
  const firstCells = section.match(/^\|[^|]*/gm).join("");
  const documented = [...firstCells.matchAll(/`([^`]+)`/g)].map((match) => match[1]);
  expect(new Set(documented)).toEqual(new Set(WARNING_CODES));
});
