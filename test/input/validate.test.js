import fc from "fast-check";
import { expect, test } from "vitest";
import { validateModel } from "../../src/games/kinds.js";
import { InputError } from "../../src/model/errors/input-error.js";
import { DEMAND, refusal } from "./support.js";

const PLANT = { firm: "A", marginal_cost: 10 };
const PRODUCT = { firm: "A", base_demand: 10, own_price_slope: 2, marginal_cost: 1 };
const CURVE = [
  { output: 10, cost: 100 },
  { output: 20, cost: 300 },
];
const THROUGH = { price: 1, quantity: 1, elasticity: -2 };

const cournot = (more) => ({ game: "cournot", demand: DEMAND, firms: [PLANT], ...more });
const plant = (more) => cournot({ firms: [PLANT, { ...PLANT, firm: "B", ...more }] });
const bertrand = (more, row) => ({ game: "bertrand", firms: [PRODUCT, { ...PRODUCT, firm: "B", ...row }], ...more });
const mvi = (more) => ({ game: "mvi", lower: [0, -1], upper: [1, 1], F: ["x2", "x1"], ...more });
const constrained = (...constraints) => cournot({ constraints });

const LEGAL = [
  ["a negative marginal cost and no limit", plant({ marginal_cost: -5, capacity: Infinity, plant: undefined })],
  ["a closed plant", plant({ capacity: 0, min_if_running: 15, cost_curve: CURVE })],
  ["a formula in the row's columns", plant({ cost_formula: "b * q / capacity", capacity: 2, extra: { b: 1 } })],
  ["one plant name at two firms", cournot({ firms: ["A", "B"].map((firm) => ({ ...PLANT, firm, plant: "1" })) })],
  ["own demand alone", cournot({ demand: undefined, firms: [{ ...PLANT, demand_intercept: 1, demand_slope: 1 }] })],
  ["isoelastic demand and a subsidy", cournot({ demand: { type: "isoelastic", ...THROUGH }, tax: { rate: -1 } })],
  [
    "complements",
    bertrand(
      {
        crossPrice: [
          [0, -1],
          [1, 0],
        ],
      },
      { base_demand: -3 },
    ),
  ],
  ["constraints", constrained({ min: -1, max: -1 }, { weights: "marginal_cost", max: Infinity })],
  ["a bare MVI", mvi({ g: "x1^2", constraints: [{ formula: "x1 * x2", min: 0 }] })],
];

test.each(LEGAL)("%s is legal", (_, model) => {
  expect(() => validateModel(model)).not.toThrow();
});

test.each([
  [null, /no known game/],
  [cournot({ constraint: [] }), /"constraint" is unknown. Did you mean "constraints"/],
  [cournot({ firms: [] }), /firms: There are no rows/],
  [cournot({ firms: "firms.csv" }), /is not a list of rows/],
  [plant({ capcity: 1 }), /firms\[1\], capcity: .*Did you mean "capacity"/],
  [plant({ co2: 1 }), /co2: .*"extra"/],
  [plant({ firm: " " }), /firms\[1\], firm: .*not a name/],
  [plant({ marginal_cost: "10" }), /The text "10" is not a number/],
  [plant({ marginal_cost: NaN }), /NaN is not a number/],
  [plant({ capacity: null }), /null is not a number/],
  [plant({ extra: { b: NaN } }), /firms\[1\], b: NaN/],
  [plant({ fixed_cost: Infinity }), /Only an upper bound/],
  [plant({ capacity: 1e200 }), /beyond the limit/],
  [plant({ capacity: -1, fixed_cost: -1, min_output: -1 }), /capacity: -1 is neg.*\n.*fixed_cost.*\n.*min_output/],
  [plant({ min_output: 3, capacity: 2 }), /min_output \(3\) is above capacity \(2\)/],
  [plant({ min_if_running: 3, capacity: 2 }), /min_if_running \(3\) is above capacity/],
  [plant({ marginal_cost: undefined }), /has no cost/],
  [plant({ cost_curve: [] }), /no points/],
  [plant({ cost_curve: CURVE.toReversed() }), /Output 10 follows output 20/],
  [plant({ cost_curve: CURVE, min_output: 25 }), /min_output \(25\) leaves no output on the cost curve/],
  [plant({ cost_curve: CURVE, capacity: 5 }), /capacity \(5\) leaves no output/],
  [plant({ cost_curve: CURVE, cost_formula: "q" }), /both a cost curve and a cost formula/],
  [plant({ cost_formula: "q +" }), /firms\[1\], cost_formula: /],
  [plant({ cost_formula: "q / capacity" }), /unknown name "capacity"/],
  [plant({ cost_formula: "marginal_cost * q" }), /count it twice/],
  [plant({ firm: "A", plant: "A 1" }), /already has a plant named "A 1"/],
  [plant({ firm: "A", demand_slope: 2 }), /"A" has 2 here and 1 on an earlier row/],
  [{ ...plant({ demand_slope: 2 }), demand: { type: "isoelastic", ...THROUGH } }, /cannot be combined/],
  [{ ...plant({ demand_slope: 2 }), demand: undefined }, /firms\[0\], demand_intercept: The row has no value/],
  [cournot({ demand: undefined }), /no demand curve/],
  [cournot({ demand: { intercept: 0, slope: -1 } }), /intercept: 0 is not positive.*\n.*slope/],
  [cournot({ demand: { ...DEMAND, ...THROUGH } }), /one of two forms/],
  [cournot({ demand: { ...THROUGH, elasticity: 0 } }), /demand.elasticity: 0 is not positive/],
  [cournot({ demand: { type: "isoelastic", ...DEMAND } }), /no intercept or slope/],
  [constrained({ name: "quota" }), /bounds nothing/],
  [constrained({ min: 2, max: 1 }), /min \(2\) is above max \(1\)/],
  [constrained({ weights: "marginal_cost", formula: "x1", max: 1 }), /both "weights" and a "formula"/],
  [constrained({ max: 1 }, { name: "constraint 1", max: 1 }), /Two constraints are named/],
  [constrained({ formula: "x2", max: 1 }), /constraints\[0\].formula: .*unknown name "x2"/],
  [constrained(...Array.from({ length: 1001 }, () => ({ max: 1 }))), /1,001 constraints, and the limit is 1,000/],
  [{ ...plant({ extra: { carbon: 1 } }), tax: { rate: 1, weights: "carbn" } }, /tax.weights: .*mean "carbon"/],
  [{ ...plant({ capacity: 1 }), tax: { rate: 1, weights: "capacity" } }, /firms\[0\], capacity: A weight cannot/],
  [bertrand({}, { own_price_slope: 0 }), /own_price_slope: 0 is not positive/],
  [bertrand({}, { base_demand: undefined }), /base_demand: The value is missing/],
  [bertrand({}, { min_price: 3, max_price: 2 }), /min_price \(3\) is above max_price/],
  [bertrand({ crossPrice: [[0, 1]] }), /1 rows for 2 products/],
  [
    bertrand({
      crossPrice: [
        [0, NaN],
        [1, 2],
      ],
    }),
    /crossPrice\[0\]\[1\]: NaN.*\n.*The diagonal holds 2/,
  ],
  [mvi({ F: ["x1"] }), /have 2, 2 and 1 entries/],
  [mvi({ upper: [Infinity, -2] }), /must be bounded.*\n.*lower\[1\] \(-1\) is above upper\[1\]/],
  [mvi({ g: "x0" }), /g: .*unknown name "x0"/],
  [mvi({ constraints: [{ weights: "a", max: 1 }] }), /"weights" is unknown/],
])("faulty model %# is refused", async (model, message) => {
  expect(await refusal(() => validateModel(model))).toMatch(message);
});

/** The model with whatever stands at the end of a walk through it replaced. */
function replaced(value, [step, ...walk], replacement) {
  const keys = typeof value === "object" && value ? Object.keys(value) : [];
  if (step === undefined || keys.length === 0) return replacement;
  const key = keys[step % keys.length];
  return Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: replaced(value[key], walk, replacement) });
}

test("no value in any place gives anything but an input error", () => {
  const models = fc.constantFrom(...LEGAL.map(([, model]) => model));
  const values = fc.anything({ withBigInt: true, withSparseArray: true, withNullPrototype: true, maxDepth: 2 });
  const isHandled = (model, walk, value) => {
    try {
      validateModel(replaced(model, walk, value));
      return true;
    } catch (error) {
      return error instanceof InputError;
    }
  };
  const property = fc.property(models, fc.array(fc.nat(), { maxLength: 5 }), values, isHandled);
  expect(fc.check(property, { seed: 2, numRuns: 10_000 }).counterexample).toBeNull();
});
