import fc from "fast-check";
import { expect, test } from "vitest";
import { parseNumber } from "../../src/input/cells/numbers.js";
import { loadTable, refusal } from "./support.js";

test.each([
  ["1,234.5", "point", 1234.5],
  ["1.234,5", "comma", 1234.5],
  ["1 234,5", "comma", 1234.5],
  ["1\u202F234\u00A0567", "comma", 1_234_567],
  ["1’234.5", "point", 1234.5],
  ["12,34,567", "point", 1_234_567],
  [".5", "point", 0.5],
  ["5.", "point", 5],
  ["+5", "point", 5],
  ["1.5E+03", "point", 1500],
  ["1,5e-3", "comma", 0.0015],
  ["$8,000", "point", 8000],
  ["-$5", "point", -5],
  ["$-5", "point", -5],
  ["($1,200.50)", "point", -1200.5],
  ["$ (5)", "point", -5],
  ["5-", "point", -5],
  ["−5", "point", -5],
  ["–5", "point", -5],
  ["10,5 €", "comma", 10.5],
  ["R$ 10,5", "comma", 10.5],
  ["USD 10", "point", 10],
  ["$ -", "point", 0],
  ["43.5%", "point", 0.435],
  ["(4,5 %)", "comma", -0.045],
  ["１２．５", "point", 12.5],
  ['="12"', "point", 12],
  ["'12", "point", 12],
  ["inf", "point", Infinity],
  ["Unlimited", "comma", Infinity],
  ["∞", "point", Infinity],
])("%s with a decimal %s is %d", (text, decimal, value) => {
  expect(parseNumber(text, decimal)).toBe(value);
});

test.each([
  "-",
  "N/A",
  "NaN",
  "0x10",
  "1,2,3",
  "1,00.5",
  "1 2",
  "10-20",
  "--5",
  "(-5)",
  "1/2",
  "10²",
  "5k",
  "e5",
  ".",
  "%",
  "$",
  "2026-01-05",
  "01.02.2026",
  "<5",
  "1$2",
  "K€5",
  "5 M€",
])("%s is no number", (text) => {
  expect([parseNumber(text, "point"), parseNumber(text, "comma")]).toEqual([undefined, undefined]);
});

test("every finite number reads back exactly", () => {
  const readsBack = (value) => {
    expect(parseNumber(String(value), "point")).toBe(value + 0);
    expect(parseNumber(String(value).replace(".", ","), "comma")).toBe(value + 0);
  };
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), readsBack), { seed: 1, numRuns: 2000 });
});

test.each([
  ["commas between the cells", "firm,mc\nA,1.125", {}, 1.125],
  ["the setting point", "firm;mc\nA;1,125", { decimal: "point" }, 1125],
  ["the setting comma", "firm;mc\nA;1,125", { decimal: "comma" }, 1.125],
  ["a later row", "firm;mc\nA;1.125\nB;0,5", {}, 1125],
  ["a leading zero", "firm;mc\nA;1,125\nB;0,125", {}, 1.125],
  ["an unused column of numbers", "firm;mc;share\nA;1.125;0.5", {}, 1.125],
  ["a dollar sign", 'firm,mc\nA,"$1,125"', {}, 1125],
])("three digits after a mark are settled by %s", async (_, content, options, value) => {
  expect((await loadTable(content, options)).model.firms[0].marginal_cost).toBe(value);
});

test.each([
  ["a name", "firm;mc\n1.5;1,125"],
  ["a column of remarks", "firm;mc;units\nA;1,125;1,2\nB;3;none"],
])("%s settles nothing", async (_, content) => {
  expect(await refusal(() => loadTable(content))).toMatch(/ambiguous/);
});
