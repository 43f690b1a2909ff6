import { describe, expect, test } from "vitest";
import { calibrate } from "../../src/analysis/calibrate.js";
import { compare, marketAfter } from "../../src/analysis/compare.js";
import { renderTerminal } from "../../src/report/formats/terminal/render.js";
import { cournot } from "../support/markets.js";
import { BERTRAND, DUOPOLY, THREE_EQUILIBRIA } from "./markets.js";
import { columnOf, exported, readCsv, readPage, readSheets, readText, textsOf } from "./read-back.js";

const TRIOPOLY = cournot(
  ["A", "B", "C"].map((firm) => ({ firm, marginal_cost: 30 })),
  { demand: { intercept: 150, slope: 1 } },
);

function compared(before, intervention) {
  const after = marketAfter(before, intervention);
  return { kind: "compare", before, after, changes: intervention.set ?? [], result: compare(before, intervention) };
}

const prose = (subject) => renderTerminal(subject, { width: 120 }).replace(/\s+/g, " ");

describe("a comparison in the terminal", () => {
  test.each([
    [
      "the effect",
      TRIOPOLY,
      { merge: ["B", "C"] },
      "The price rises by 10 (16.7%). Consumer surplus falls by 850 (21.0%).",
    ],
    ["the members summed before", TRIOPOLY, { merge: ["B", "C"] }, "B + C 1,800 1,600 -200 -11.1%"],
    ["the offsetting saving", TRIOPOLY, { merge: ["B", "C"] }, "would have to fall by 30 a unit"],
    ["a saving that cannot be made", DUOPOLY, { merge: ["A", "B"] }, "That is more than the whole of it."],
    ["no change as none", DUOPOLY, { set: ["A.sunk_cost=5"] }, "The price does not change."],
    ["a range", THREE_EQUILIBRIA, { set: ["*.fixed_cost=0"] }, "The price falls by between 0 and 16.67."],
    [
      "a side with no equilibrium",
      { ...DUOPOLY, constraints: [{ min: 50 }] },
      { set: ["*.capacity=1"] },
      "Nothing can be compared",
    ],
    ["diversion", BERTRAND, { merge: ["A", "B"] }, "A B 50.0% B A 50.0%"],
    ["pricing pressure", BERTRAND, { merge: ["A", "B"] }, "A 15 37.5%"],
  ])("shows %s", (_, market, intervention, words) => {
    expect(prose(compared(market, intervention))).toContain(words);
  });

  test("leaves a surplus blank where only its change is known", () => {
    const lopsided = {
      ...BERTRAND,
      crossPrice: [
        [0, 1],
        [0.5, 0],
      ],
    };
    expect(prose(compared(lopsided, { merge: ["A", "B"] }))).toMatch(/Consumer surplus -[\d,.]+ Producer/);
  });
});

test("a merger reads back from every format", async () => {
  const subject = compared(TRIOPOLY, { merge: ["B", "C"] });
  const near = (value) => expect.closeTo(value, 8);
  expect(readCsv(await exported(subject, "csv"))).toContainEqual(
    expect.objectContaining({
      measure: "profit",
      firm: "B + C",
      before_low: near(1800),
      after_high: near(1600),
      change_low: near(-200),
    }),
  );
  const { Firms } = await readSheets(await exported(subject, "xlsx"));
  expect(columnOf(Firms, "Side")).toEqual(["before", "before", "before", "after", "after"]);
  expect(textsOf(readPage(await exported(subject, "html")), "figure h3")).toEqual(
    ["Surplus", "Output", "Profit"].map((topic) => `${topic} before and after`),
  );
  expect(readText(await exported(subject, "md"))).toMatch(/B \+ C +Before █+ 1,800\n +After +█+ 1,600/);
});

test("a calibration shows observed beside fitted, and the files written", () => {
  const firms = [
    { firm: "A", quantity: 30 },
    { firm: "B", quantity: 20 },
  ];
  const text = prose({
    kind: "calibrate",
    result: calibrate({ game: "cournot", firms, price: 50, elasticity: 1 }),
    written: ["fit/model.json"],
  });
  expect(text).toContain("The calibrated model reproduces every observation.");
  expect(text).toContain("A quantity 30 30");
  expect(text).toContain("Files written fit/model.json");
});

test("a calibration that is stopped before its model is solved does not call the fit poor", () => {
  const fitted = calibrate({ game: "cournot", firms: [{ firm: "A", quantity: 30 }], price: 50, elasticity: 2 });
  const baseline = { ...fitted.baseline, status: "undecided", complete: false, equilibria: [] };
  const fit = fitted.fit.map((entry) => ({ ...entry, fitted: null }));
  const text = prose({ kind: "calibrate", result: { ...fitted, baseline, fit }, written: [] });
  expect(text).toContain("It is not known whether the calibrated model reproduces the observations.");
});
