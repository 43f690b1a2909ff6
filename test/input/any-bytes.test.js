import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFormula } from "../../src/formula/parse.js";
import { applyChanges } from "../../src/games/kinds.js";
import { parseAxis, parseChange } from "../../src/model/changes/parse.js";
import { InputError } from "../../src/model/errors/input-error.js";
import { folderWith } from "../support/cli.js";
import { cournotFile, DEMAND, loadModel, sheetXml, utf16, workbook } from "./support.js";

/** Fails on any exception but an input error. Some inputs must get through, or the test has not reached far. */
async function countResults(inputs, work) {
  let results = 0;
  const attempt = async (input) => {
    try {
      await work(input);
      results++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  await fc.assert(fc.asyncProperty(inputs, attempt), { seed: 5, numRuns: 500 });
  return results;
}

const strungFrom = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((list) => list.join(""));

const PIECES = [
  ...",;\t\n\r\"'{}[]:<>/\\-.0%$( é".split(""),
  "",
  "1,000",
  "Total",
  "firm",
  "inf",
  "null",
  "__proto__",
  "sep=",
  "\0",
];

/** The sample with a few stretches replaced by pieces that mean something to a reader, or by any bytes. */
function damaged(sample) {
  const insert = fc.oneof(
    fc.constantFrom(...PIECES).map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(sample.length), fc.nat(6), insert), { maxLength: 4 });
  const edit = (bytes, [at, length, put]) => Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + length)]);
  return edits.map((list) => list.reduce(edit, Buffer.from(sample)));
}

const TABLE = 'Title\nfirm,plant,mc,capacity,b,cost_formula\nA,N,1.5,"1,000",2,b*q\nB,S,$2,inf,,\nTotal,,,1000,,\n';
const CELLS = [
  ["firm", "mc"],
  ["A", 1],
  [{ xml: ' t="s"><v>0</v>' }, { xml: ' s="0"><v>2</v>' }],
];
const MODEL = cournotFile({ columns: { firm: "firm" }, constraints: [{ weights: "b", max: 1 }], tax: { rate: 1 } });
const FILES = {
  "firms.csv": TABLE,
  "brands.csv": "firm,base_demand,own_price_slope,mc\nA,1,1,1\nB,1,1,1",
  "cross.json": { game: "bertrand", firms: "brands.csv", crossPrice: "input" },
  "curves.json": cournotFile({ firms: "brands.csv", costCurves: "input" }),
};
const STRINGS = { "xl/sharedStrings.xml": "<sst><si><t>B</t></si></sst>" };

test.each([
  ["a firms table", fc.oneof(fc.uint8Array(), damaged(TABLE), damaged(utf16(TABLE))), "input", DEMAND],
  ["a workbook", damaged(workbook({ One: CELLS }, STRINGS)), "input", DEMAND],
  ["a sheet", damaged(sheetXml(CELLS)).map((xml) => workbook({ One: String(xml) }, STRINGS)), "input", DEMAND],
  ["a model file", damaged(JSON.stringify(MODEL)), "input", {}],
  ["cross effects", fc.oneof(damaged(",A,B\nA,,1\nB,2,"), damaged("product,rival,effect\nA,B,1")), "cross.json", {}],
  ["cost curves", damaged("firm,output,cost\nA,1,2\nA,2,5\nB,3,4"), "curves.json", {}],
])("any bytes as %s give a model or an input error", async (_, inputs, entry, options) => {
  const folder = folderWith(FILES);
  const load = (bytes) => {
    // Writing over a file makes some file systems wait for the disk.
    rmSync(join(folder, "input"), { force: true });
    writeFileSync(join(folder, "input"), bytes);
    return loadModel(join(folder, entry), options);
  };
  expect(await countResults(inputs, load)).toBeGreaterThan(20);
});

test("any text as a formula gives an expression or an input error", async () => {
  const tokens = strungFrom([..."+-*/^(),. q2e".split(""), "ln(", "min(", "1e999", "x1"]);
  const deep = fc.constantFrom("(", "-", "q^", "ln(").map((text) => text.repeat(20_000));
  const texts = fc.oneof(fc.string({ unit: "binary" }), tokens, damaged("2*q^2 + ln(1 + q)").map(String), deep);
  expect(await countResults(texts, parseFormula)).toBeGreaterThan(20);
});

test("any text as a change gives a market or an input error", async () => {
  const market = { game: "cournot", demand: DEMAND, firms: [{ firm: "A", marginal_cost: 1, extra: { b: 1 } }] };
  const words = ["A", "*", "demand", "tax", "constraints", "crossPrice", "slope", "b", "firm", "__proto__", "max", ""];
  const anyTarget = fc.array(fc.constantFrom(...words), { maxLength: 3 }).map((parts) => parts.join("."));
  const target = fc.oneof(anyTarget, fc.constantFrom("A.b", "*.capacity", "demand.slope"));
  const value = fc.oneof(fc.constant("2"), strungFrom([..."01.:,-e".split(""), "inf"]));
  const texts = fc.tuple(target, fc.constantFrom("=", "*=", "+="), value).map((parts) => parts.join(""));
  expect(await countResults(texts, (text) => applyChanges(market, [parseChange(text)]))).toBeGreaterThan(20);
  expect(await countResults(texts, parseAxis)).toBeGreaterThan(20);
});
