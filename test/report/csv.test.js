/** Rows of CSV that share their first cells. */
import { expect, test } from "vitest";
import { csvLines, csvRows } from "../../src/report/formats/csv.js";

const AWKWARD = ["two\nlines", 'a "quote"\n', "$&", "=1+1", "", null, -1e-7, true, "a,b", "\r\n"];

test.each([
  ["awkward cells", AWKWARD, [AWKWARD, AWKWARD.toReversed()]],
  ["one empty cell on each side", [null], [[null], [""]]],
  ["nothing shared", [], [AWKWARD]],
  ["nothing else", AWKWARD, [[], []]],
  ["no rows", AWKWARD, []],
])("a group with %s is written as its whole rows would be", (_, shared, rows) => {
  expect(csvRows({ shared, rows })).toBe(csvLines(rows.map((row) => [...shared, ...row])));
});

test("a carriage return is quoted, and a number keeps every digit", () => {
  expect(csvLines([["a\rb", "\r=1", 0.1 + 0.2, -1e21, Infinity]])).toBe(
    `"a\rb","'\r=1",0.30000000000000004,-1e+21,Infinity\n`,
  );
});
