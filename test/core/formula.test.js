import { describe, expect, test } from "vitest";
import { derivative } from "../../src/formula/differentiate.js";
import { encloser } from "../../src/formula/enclose.js";
import { evaluator } from "../../src/formula/evaluate.js";
import { parseFormula, parseInVariables } from "../../src/formula/parse.js";
import { forRandom } from "../support/random.js";

test.each([
  ["1 + 2*x1^2", 19],
  ["-x1^2", -9],
  ["2^x1^2", 512],
  ["2^-1 * x1", 1.5],
  ["12 / x1 / 2", 2],
  ["10 - x1 - 2", 5],
  ["log(exp(x1)) + LN(1)", 3],
  ["sqrt(x1 + 6) + .5e1", 8],
  ["min(x1, 2, 7) + max(x1, 1)", 5],
])("%s is %d at 3", (text, value) => {
  expect(evaluator(parseInVariables(text))([3])).toBeCloseTo(value, 12);
});

describe("an error points at the character", () => {
  test.each([
    ["2 q", /lacks an operator at character 3/],
    ["(q + 1", /closing bracket at character 7/],
    ["q + * 2", /lacks a value at character 5/],
    ["q)", /not opened at character 2/],
    ["1,5*q", /comma at character 2/],
    ["sin(q)", /unknown function "sin" at character 1/],
    ["constructor(q)", /unknown function/],
    ["q; process.exit()", /unexpected character ";" at character 2/],
    [`${"(".repeat(200)}q`, /deeper than the limit/],
  ])("%s", (text, message) => {
    expect(() => parseFormula(text)).toThrow(message);
  });
});

function randomFormula(random, depth) {
  if (depth === 0) return random.pick(["x1", "x2", random.between(0.1, 3).toFixed(2)]);
  const [a, b] = [0, 1].map(() => `(${randomFormula(random, random.whole(0, depth - 1))})`);
  return random.pick([
    `${a} + ${b}`,
    `${a} - ${b}`,
    `${a} * ${b}`,
    `${a} / (1 + ${b}^2)`,
    `${a}^3`,
    `ln(1 + ${a}^2)`,
    `exp(-${a}^2)`,
    `(2 + ${a}^2)^(x1/4)`,
    `max(${a}, ${b})`,
    `sqrt(1 + ${a}^2)`,
  ]);
}

test("enclosures hold every value and every slope between two points", () => {
  forRandom(500, (random) => {
    const formula = parseInVariables(randomFormula(random, 3));
    const box = [0, 1].map(() => random.between(-3, 3)).map((lo) => ({ lo, hi: lo + 10 ** random.between(-3, 0.5) }));
    const point = box.map(({ lo, hi }) => random.between(lo, hi));
    const within =
      ({ lo, hi }, slack) =>
      (value) =>
        value >= lo - slack && value <= hi + slack;
    for (const expression of [formula, derivative(formula, 0)]) {
      const at = (x) => evaluator(expression)(point.with(0, x));
      const chord = (at(box[0].hi) - at(box[0].lo)) / (box[0].hi - box[0].lo);
      expect(at(point[0])).toSatisfy(within(encloser(expression)(box), 0));
      expect(chord).toSatisfy(within(encloser(derivative(expression, 0))(box), 1e-9 * (1 + Math.abs(at(point[0])))));
    }
  });
});
