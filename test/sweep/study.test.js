import { expect, test } from "vitest";
import { entryTask } from "../../src/analysis/study/solve-entry.js";
import { runStages } from "../../src/analysis/study/stages.js";
import { planSweep } from "../../src/analysis/sweep/make-plan.js";
import { studyOf } from "../../src/analysis/sweep/plan.js";
import { reportedSweep } from "../../src/jobs/reported-sweep.js";
import { renderTerminal } from "../../src/report/formats/terminal/render.js";

/** Its price is (intercept + the two costs) / 3. */
const DUOPOLY = {
  game: "cournot",
  demand: { intercept: 100, slope: 1 },
  firms: [
    { firm: "A", marginal_cost: 10 },
    { firm: "B", marginal_cost: 20 },
  ],
};

const caseOf = (label, value, duration) => ({
  label,
  duration,
  changes: [{ target: "demand.intercept", operator: "=", value }],
});

/** Prices of 30 and 70. */
const NIGHT = caseOf("night", 60, 3);
const PEAK = caseOf("peak", 180);

function reportOn(scenario) {
  const job = { market: DUOPOLY, scenario, options: {}, wants: {}, rows: "firms" };
  const sweep = reportedSweep(planSweep(DUOPOLY, scenario, {}), job);
  runStages(sweep.stages, {});
  return sweep.subject();
}

test("a sweep is a list of markets with labels and durations, which are 1 by default", () => {
  const study = studyOf(planSweep(DUOPOLY, { cases: [NIGHT, PEAK], vary: ["A.marginal_cost=5"] }, {}));
  const entries = Array.from({ length: study.size }, (_, index) => study.entryAt(index));
  expect(entries.map(({ label, duration, market }) => [label, duration, market().demand.intercept])).toEqual([
    ["night, A.marginal_cost=5", 3, 60],
    ["peak, A.marginal_cost=5", 1, 180],
  ]);
});

test("any list of markets can be solved, and an invalid one spoils no other", () => {
  const markets = [DUOPOLY, { ...DUOPOLY, firms: [] }, { ...DUOPOLY, firms: DUOPOLY.firms.slice(1) }];
  const entryAt = (index) => ({ label: `city ${index}`, duration: 1, market: () => markets[index] });
  const task = entryTask({ market: DUOPOLY, size: 3, entryAt }, {}, ({ result }, { label }) => [label, result.status]);
  const outputs = [];
  runStages([{ task, inputs: [0, 1, 2], noun: "markets", consume: (output) => outputs.push(output) }], {});
  expect(outputs).toEqual([
    ["city 0", "unique"],
    ["city 1", "undecided"],
    ["city 2", "unique"],
  ]);
});

test("the mean price over cases is weighted by their durations", () => {
  const text = renderTerminal(reportOn({ cases: [NIGHT, PEAK] }), { width: 200 });
  expect(text).toContain("Its mean over the cases is 40.");
});

test("among draws, a case that lasts three times as long counts as three cases", () => {
  const draw = ["A.marginal_cost*=uniform(0.5,1.5)"];
  const once = { ...NIGHT, duration: 1 };
  const [weighted, repeated] = [
    [NIGHT, PEAK],
    [once, once, once, PEAK],
  ].map((cases) => reportOn({ cases, draw, draws: 100 }).result);
  expect(weighted.spread.price.mean).toBeCloseTo(40, 2);
  expect(weighted.spread.price.mean).toBeCloseTo(repeated.spread.price.mean, 9);
  for (const key of ["p5", "p25", "p50", "p95"])
    expect(weighted.spread.price[key]).toBeCloseTo(repeated.spread.price[key], 1);
  for (const key of ["share", "low", "high"]) expect(weighted.drivers[0][key]).toBeCloseTo(repeated.drivers[0][key], 9);
});

test("a sweep that is stopped after its points is partial, and names the stretch that it did not search", () => {
  const scenario = { vary: ["A.capacity=10:50:10"] };
  const job = { market: DUOPOLY, scenario, options: {}, wants: {}, rows: "firms" };
  let solved = 0;
  const sweep = reportedSweep(planSweep(DUOPOLY, scenario, {}), job, () => solved++);
  runStages(sweep.stages, { shouldStop: () => solved === 5 });
  const { partial, thresholds, warnings } = sweep.subject().result;
  expect([partial, thresholds]).toEqual([true, []]);
  expect(warnings[0].message).toContain("from 30 to 40");
});
