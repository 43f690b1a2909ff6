import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sweep } from "../../src/analysis/sweep/sweep.js";
import { BERTRAND, DUOPOLY, manyFirms, THREE_EQUILIBRIA } from "../report/markets.js";
import { cournot } from "../support/markets.js";

const thresholdsOf = (market, axis, options) =>
  sweep(market, { vary: [axis] }, options).thresholds.map(({ at, event }) => [Number(at.toPrecision(6)), event]);

const STOPS = [33.3333, "A's capacity stops binding"];
const QUOTA = { ...DUOPOLY, constraints: [{ name: "supply", min: 50 }] };
const MUST_RUN = cournot([{ firm: "A", marginal_cost: 10, min_output: 15, capacity: 100 }, DUOPOLY.firms[1]]);
const TWINS = cournot([
  { firm: "A", marginal_cost: 10, capacity: 20 },
  { firm: "B", marginal_cost: 10, capacity: 20 },
]);
/** Marginal cost falls from 60 to 10 at an output of 30, so the monopolist leaps from one stretch to the other. */
const KINKED = cournot([
  {
    firm: "M",
    cost_curve: [
      { output: 0, cost: 0 },
      { output: 30, cost: 1800 },
      { output: 100, cost: 2500 },
    ],
  },
]);

describe("thresholds are located to six digits and named", () => {
  test.each([
    ["a capacity, and nothing at its start from 0", DUOPOLY, "A.capacity=0:50:10", [STOPS]],
    ["on a falling axis", DUOPOLY, "A.capacity=50:0:10", [STOPS]],
    ["in a list in no order", DUOPOLY, "A.capacity=40,10,inf,50,10,30", [STOPS]],
    ["between points far apart", DUOPOLY, "A.capacity=0,1e9", [STOPS]],
    ["on a grid point", DUOPOLY, "B.marginal_cost=45:65:5", [[55, "B shuts down"]]],
    [
      "at 0",
      cournot([DUOPOLY.firms[0], { firm: "B", marginal_cost: 55 }]),
      "B.marginal_cost+=-10:10:3",
      [[0, "B shuts down"]],
    ],
    [
      "several between two points",
      DUOPOLY,
      "demand.intercept=5,400",
      [
        [10, "A starts producing"],
        [30, "B starts producing"],
        [300, "A's capacity starts binding"],
        [320, "B's capacity starts binding"],
      ],
    ],
    [
      "two at once",
      TWINS,
      "demand.intercept=50,90",
      [[70, "A's capacity starts binding; B's capacity starts binding"]],
    ],
    ["a price cap", BERTRAND, "A.max_price=25:55:10", [[40, "A's price cap stops binding"]]],
    ["a constraint", QUOTA, "constraints.supply.min=40:70:10", [[56.6667, 'constraint "supply" starts binding']]],
    [
      "infeasibility",
      QUOTA,
      "constraints.supply.min=197,203",
      [[200, "infeasible from here: the constraints cannot be met"]],
    ],
    ["validity", MUST_RUN, "A.min_output=90,120", [[100, "the model is invalid from here"]]],
    [
      "the number of equilibria",
      THREE_EQUILIBRIA,
      "*.fixed_cost=200:2000:200",
      [
        [625, "3 equilibria from here"],
        [1111.11, "2 equilibria from here"],
      ],
    ],
    [
      "a jump with no change of limit",
      KINKED,
      "demand.intercept=80:110:7",
      [[95, "one equilibrium replaces another, and the price jumps from 77.5 to 52.5"]],
    ],
    [
      "a jump to no output",
      cournot([{ firm: "M", marginal_cost: 0 }]),
      "M.fixed_cost=2000,3000",
      [[2500, "M shuts down; one equilibrium replaces another, and the price jumps from 50 to 100"]],
    ],
  ])("%s", (_, market, axis, expected) => {
    expect(thresholdsOf(market, axis)).toEqual(expected);
  });

  test.each([1e-9, 1e9])("in units of %d", (unit) => {
    const market = {
      ...DUOPOLY,
      demand: { intercept: 100, slope: 1 / unit },
      firms: DUOPOLY.firms.map((row) => ({ ...row, capacity: 100 * unit })),
    };
    expect(thresholdsOf(market, "A.capacity*=0:0.5:0.1")).toEqual([[0.333333, STOPS[1]]]);
  });
});

test("a swap of one firm for another is not taken for no change", () => {
  const market = cournot([
    { firm: "A", marginal_cost: 0, fixed_cost: 1500 },
    { firm: "B", marginal_cost: 0, fixed_cost: 1500 },
  ]);
  const { points, thresholds } = sweep(market, { vary: ["A.marginal_cost=-40,40"] });
  expect(points.map(({ result }) => result.status)).toEqual(["unique", "unique"]);
  expect(thresholds.map(({ event }) => event)).toEqual(["2 equilibria from here", "a unique equilibrium from here"]);
});

test("a jump over a slight kink in a cost curve is found, though it is tiny beside the step", () => {
  const curve = [
    [0, 0],
    [30, 600],
    [100, 1986],
  ].map(([output, cost]) => ({ output, cost }));
  expect(thresholdsOf(cournot([{ firm: "M", cost_curve: curve }]), "demand.intercept=30:180:30")).toEqual([
    [79.9, "one equilibrium replaces another, and the price jumps from 49.95 to 49.85"],
  ]);
});

test("a jump within a cost formula is found", () => {
  const market = cournot([{ firm: "M", cost_formula: "min(60 * q, 1500 + 10 * q)", capacity: 100 }]);
  expect(thresholdsOf(market, "demand.intercept=80:110:7").map(([at]) => at)).toEqual([95]);
});

test("nothing is inferred from incomplete lists", () => {
  const { thresholds, warnings } = sweep(
    THREE_EQUILIBRIA,
    { vary: ["*.fixed_cost=700:1000:100"] },
    { maxEquilibria: 2 },
  );
  expect(thresholds).toEqual([]);
  expect(warnings.map(({ code }) => code)).toEqual(["thresholds-unknown"]);
});

test("on a large market the search stops, and says where", () => {
  const { thresholds, warnings } = sweep(manyFirms(5000), { vary: ["demand.intercept=20,2000"] });
  expect(thresholds.length).toBeGreaterThan(10);
  expect(warnings).toEqual([{ code: "thresholds-incomplete", message: expect.stringContaining("to 2,000") }]);
});

test("as demand grows, a coarse sweep finds each change that a fine grid shows", () => {
  const firm = fc.record({ marginal_cost: fc.integer({ min: 1, max: 60 }), capacity: fc.integer({ min: 1, max: 40 }) });
  const property = fc.property(fc.array(firm, { minLength: 2, maxLength: 5 }), (rows) => {
    const market = cournot(rows.map((row, index) => ({ firm: `F${index}`, ...row })));
    const coarse = sweep(market, { vary: ["demand.intercept=0.5,300.5"] }).thresholds;
    const { points } = sweep(market, { vary: ["demand.intercept=0.5:300.5:1"] });
    const limits = points.map(({ result }) => result.equilibria[0].rows.map(({ limit }) => limit).join());
    const changed = limits.flatMap((held, k) => (k > 0 && held !== limits[k - 1] ? k : []));
    expect([...new Set(coarse.map(({ at }) => Math.round(at)))]).toEqual(changed);
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});
