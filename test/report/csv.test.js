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
