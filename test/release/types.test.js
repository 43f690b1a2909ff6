/** Today's declarations, as a user gets them from the package, against each release's declarations and program. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, ROOT } from "../support/cli.js";
import { typeBreaks, withProgram } from "./type-breaks.js";

const frozen = (name) => join(import.meta.dirname, "types", name);
const TODAY = join(ROOT, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).types);
const FIRST = frozen("first-release.d.ts");
const SECOND = frozen("second-release.d.ts");

/** What the second release broke, which "Upgrading" in docs/library.md tells users. Nothing may be added. */
const BROKEN_BY_THE_SECOND = [
  'status gains "local"',
  'Status gains "local"',
  'concept gains "stackelberg"',
  'measure gains "congestionRent"',
  "markets is new and required",
  "tied is new and required",
  "priceIndex is new and required",
  "byDemand is new and required",
  "deltaHhi is new and required",
  "monopolistTest is new and required",
  "elasticities is new and required",
];

/** A module with a release's exports, taken from `file`. Its aliases give each generic type its default arguments. */
function exportsAsUsed(release, file) {
  const from = JSON.stringify(file.replace(/\.d\.ts$/, ".js"));
  const lines = [...readFileSync(release, "utf8").matchAll(/^export (?:declare )?(\w+) (\w+)/gm)].map(
    ([, kind, name]) =>
      ["interface", "type"].includes(kind)
        ? `export type ${name} = import(${from}).${name};`
        : `export { ${name} } from ${from};`,
  );
  return [...new Set(lines)].join("\n");
}

function breaksBetween(release, later) {
  const folder = folderWith({ "then.mts": exportsAsUsed(release, release), "now.mts": exportsAsUsed(release, later) });
  const files = ["then.mts", "now.mts"].map((name) => join(folder, name));
  return withProgram(files, (program) => [...errorsIn(program, files), ...typeBreaks(program, ...files)]);
}

const errorsIn = (program, files) =>
  files.flatMap((file) => program.getSemanticDiagnostics(file)).map(({ fileName, text }) => `${fileName}: ${text}`);

test("each release's program compiles", () => {
  const files = [frozen("first-program.ts"), frozen("second-program.ts")];
  expect(withProgram(files, (program) => errorsIn(program, files))).toEqual([]);
});

test("no type of the second release has lost anything, or gained a required field or a member", () => {
  expect(breaksBetween(SECOND, TODAY)).toEqual([]);
});

test("nor has one of the first, but for what the second did", () => {
  // `calibrate` gained a last overload. The test above holds both.
  const isKnown = (found) =>
    found.startsWith("calibrate()") || BROKEN_BY_THE_SECOND.some((known) => found.endsWith(known));
  expect(breaksBetween(FIRST, TODAY).filter((found) => !isKnown(found))).toEqual([]);
});

describe("the comparison", () => {
  const RELEASE = `export interface Result<Entry = { cost: number }> {
    entries: readonly Entry[]; status: "won" | "lost"; note?: string; inner?: { result: Result; values: Record<string, number> };
  }
export type Shape = { type: "line"; slope: number; cap?: number } | { type: "curve"; cap?: number };
export declare function run(shape: Shape, onStep?: (fate: "kept") => void): Result;`;

  function breaksAfter(edits) {
    const later = edits.reduce((text, { from, to }) => text.replace(from, to), RELEASE);
    const folder = folderWith({ "release.d.ts": RELEASE, "later.d.ts": later });
    return breaksBetween(join(folder, "release.d.ts"), join(folder, "later.d.ts"));
  }

  test("finds each kind of break, however deep", () => {
    const edits = [
      { from: "cost: number", to: "cost: number; tax: number", found: "Result.entries[].tax is new and required" },
      { from: '"won" | "lost"', to: '"won" | "drawn"', found: 'Result.status gains "drawn"' },
      { from: "note?: string;", to: "", found: "Result.note is lost" },
      { from: "inner?:", to: "inner:", found: "Result.inner is now required" },
      { from: "slope: number", to: "slope?: number", found: "Shape.slope gains undefined" },
      {
        from: '"curve"; cap?: number }',
        to: '"curve" } | { type: "step"; height: number }',
        found: "Shape gains a kind of object",
      },
      { from: '"kept"', to: '"kept" | "cut"', found: 'run(argument 2)(argument 1) gains "cut"' },
    ];
    const alsoFound = ['Result.status loses "lost"', "Shape.cap is lost"];
    expect(breaksAfter(edits)).toEqual(expect.arrayContaining([...edits.map(({ found }) => found), ...alsoFound]));
  });

  test("allows optional fields, new exports, and functions that accept more", () => {
    const edits = [
      { from: "cost: number", to: "cost: number; tax?: number" },
      { from: "export type", to: "export type Other = number;\nexport type" },
      { from: "shape: Shape", to: "shape: Shape | { points: number[] }" },
      { from: "=> void)", to: "=> void, limit?: number)" },
    ];
    expect(breaksAfter(edits)).toEqual([]);
  });
});
