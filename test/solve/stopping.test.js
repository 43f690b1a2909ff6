/** Every stage hears a stop, and what it leaves unfinished is never given as a result. Work is counted, not timed. */
import { describe, expect, test } from "vitest";
import { calibrate, compare, solve, verify } from "../../src/index.js";
import { Budget, noteWork } from "../../src/numeric/budget.js";
import { factor } from "../../src/numeric/linear/linear-system.js";
import { folderWith, runCommand } from "../support/cli.js";
import { forSteps } from "../support/steps.js";

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

function observed(type, count) {
  const rows = Array.from({ length: count }, (_, k) => ({
    firm: `F${k % 5}`,
    product: `P${k}`,
    price: 10 + (k % 3),
    quantity: 1 + (k % 7),
    ...(k === 0 && { margin: 0.3 }),
  }));
  return { version: 2, game: "bertrand", observed: rows, demand: { type, outsideShare: 0.4 } };
}

describe("an attempt", () => {
  const spent = () => new Budget(Infinity, () => true);
  const identity = (size) =>
    Array.from({ length: size }, (_, i) => Array.from({ length: size }, (__, j) => (i === j ? size : 1)));

  test("gives up a large factorisation, and finishes a small one", () => {
    expect(spent().attempt(() => factor(identity(400)))).toBeNull();
    expect(spent().attempt(() => factor(identity(2))([3, 3]))).toEqual([1, 1]);
  });

  test("leaves later work alone", () => {
    expect(spent().attempt(() => noteWork(Infinity))).toBeNull();
    expect(() => noteWork(Infinity)).not.toThrow();
  });
});

describe("a fit that is stopped", () => {
  const model = observed("linear", 500);
  const unstarted = { status: "undecided", complete: false, equilibria: [], search: { stoppedBy: "interrupted" } };

  test("leaves each verb undecided", () => {
    const prices = model.observed.map(({ price }) => price);
    expect(solve(model, forSteps(0))).toMatchObject(unstarted);
    expect(codesOf(verify(model, prices, forSteps(0)))).toEqual(["undecided"]);
    expect(compare(model, { merge: ["F0", "F1"] }, forSteps(0))).toMatchObject({ after: unstarted, merger: null });
    const observations = { game: "bertrand", firms: model.observed, outsideShare: 0.4 };
    expect(() => calibrate(observations, forSteps(0))).toThrow("stopped before demand had been fitted");
  });

  test("ends the command with 4", async () => {
    const table = model.observed.map(({ firm, product, price, quantity, margin }) =>
      [firm, product, price, quantity, margin].join(),
    );
    const cwd = folderWith({
      "model.json": { ...model, observed: "observed.csv" },
      "observed.csv": ["firm,product,price,quantity,margin", ...table].join("\n"),
    });
    const { status, stdout, stderr } = await runCommand([
      "solve",
      `${cwd}/model.json`,
      "--json",
      "--time-limit",
      "1e-9",
    ]);
    expect([status, stderr]).toEqual([4, expect.stringContaining("before demand had been fitted")]);
    expect(JSON.parse(stdout)).toMatchObject({ status: "undecided", search: { stoppedBy: "time-limit" } });
  });
});

test("a stop that is asked for once holds for every later stage", () => {
  let polls = 0;
  const options = { shouldStop: () => ++polls === 1 };
  const { before, after, byDemand } = compare(observed("logit", 6), { merge: ["F0", "F1"], demand: ["ces"] }, options);
  const sides = [before, after, byDemand[0].comparison.after];
  expect(sides.map(({ search }) => search.stoppedBy)).toEqual(["interrupted", "interrupted", "interrupted"]);
  expect(polls).toBe(1);
});

test("a point that has passed the local tests is kept if the search for a proof is stopped", () => {
  const market = { ...observed("pcaids", 5), demand: { type: "pcaids", elasticity: 1 } };
  const statuses = [];
  for (let steps = 0; statuses.at(-1) !== "found" && steps < 10_000; steps = 1 + Math.floor(1.2 * steps))
    statuses.push(solve(market, forSteps(steps)).status);
  expect([...new Set(statuses)]).toEqual(["undecided", "local", "found"]);
});
