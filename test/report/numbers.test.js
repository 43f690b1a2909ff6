import { describe, expect, test } from "vitest";
import { formatNumber, formatRange, notationFor, writeNumber } from "../../src/words/numbers.js";

const column = (values, style = "amount", scale) =>
  values.map((value) => writeNumber(value, notationFor(values, style, scale)));

describe("a number on its own", () => {
  test.each([
    [100 / 3, "33.3333"],
    [0.0625, "0.0625"],
    [1234567.89, "1,234,568"],
    [-1234.5, "-1,234.5"],
    [999999.96, "1,000,000"],
    [4.3333333e12, "4,333,333,300,000"],
    [4.3333333e-12, "4.33333e-12"],
    [1e-10, "1e-10"],
    [2.5e20, "2.5e20"],
    [1e100, "1e100"],
    [-0, "0"],
    [Infinity, "unlimited"],
  ])("%d reads %s", (value, expected) => {
    expect(formatNumber(value)).toBe(expected);
  });

  test.each([
    [0.5882, "percent", "58.8%"],
    [0.00012, "percent", "0.012%"],
    [0.1, "percent-change", "+10.0%"],
    [-2.5, "change", "-2.5"],
    [0, "change", "0"],
    [5155.7, "count", "5,156"],
    [10.3646808534, "given", "10.3646808534"],
  ])("%d as a %s reads %s", (value, style, expected) => {
    expect(formatNumber(value, style)).toBe(expected);
  });

  test("a range whose ends read the same is one number", () => {
    expect([formatRange(1, 2, "kt"), formatRange(1, 1 + 1e-12, "kt")]).toEqual(["1 to 2 kt", "1 kt"]);
  });
});

describe("a column of numbers", () => {
  test.each([
    ["shares its decimals", [1111.111, 544.4, 0], ["1,111.11", "544.40", "0.00"]],
    ["has none that it does not need", [40, 30.000000000001], ["40", "30"]],
    ["shows noise as 0, with no sign", [25.5, -1e-14], ["25.5", "0.0"]],
    ["does not show a small value as 0", [2_000_000, 0.0342], ["2,000,000", "0.034"]],
    ["pads input to a few decimals", [1.9, 2], ["1.9", "2.0"], "given"],
    ["keeps tiny values that are all tiny", [3.5e-12, 1e-12], ["3.5e-12", "1e-12"]],
  ])("%s", (_, values, expected, style) => {
    expect(column(values, style)).toEqual(expected);
  });

  test("is all 0 if it is noise beside what it was computed from", () => {
    expect(column([2e-13, -1e-14], "amount", 1000)).toEqual(["0", "0"]);
  });
});
