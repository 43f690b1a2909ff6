/** Holds the README's table of what goes together to the product. Each cell is tried on a small market and on a larger one. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { ROOT } from "../support/cli.js";

const OWNERS = ["ABC", "AAAABC"];

const rowsOf = (owners, columns) => [...owners].map((firm, k) => ({ firm, marginal_cost: 10 + k, ...columns?.(k) }));
const cournot = (demand) => (owners) => ({ game: "cournot", firms: rowsOf(owners, () => ({ capacity: 40 })), demand });
const bertrand = (demand, columns) => (owners) => ({
  game: "bertrand",
  firms: rowsOf(owners, (k) => columns(k, owners.length)),
  demand: { size: 100, ...demand },
});

const DEMANDS = {
  "Cournot, linear": cournot({ intercept: 100, slope: 1 }),
  "Cournot, isoelastic": cournot({ type: "isoelastic", price: 30, quantity: 60, elasticity: 1.5 }),
  "Cournot, kinked": cournot({ intercept: 100, slope: 1, cap: 70 }),
  "Cournot, linked": (owners) => ({
    game: "cournot",
    firms: rowsOf(owners, (k) => ({ capacity: 40, market: "NS"[k % 2] })),
    markets: ["N", "S"].map((market) => ({ market, intercept: 100, slope: 2 })),
    lines: [{ from: "N", to: "S", capacity: 5 }],
  }),
  "Bertrand, linear": (owners) => ({
    game: "bertrand",
    firms: rowsOf(owners, () => ({ base_demand: 100, own_price_slope: 4 })),
    crossPrice: 0.3,
  }),
  "Bertrand, logit": bertrand({ type: "logit", alpha: 0.2 }, () => ({ utility: 3 })),
  "Bertrand, nested logit": bertrand({ type: "nested-logit", alpha: 0.2, nesting: 0.4 }, (k) => ({
    utility: 3,
    nest: "xy"[k % 2],
  })),
  "Bertrand, CES": bertrand({ type: "ces", sigma: 4, size: 2000 }, () => ({ utility: 8 })),
  "Bertrand, PCAIDS": bertrand({ type: "pcaids", substitution: 3, elasticity: 1.2, size: 2000 }, (_, count) => ({
    base_price: 20,
    base_share: 1 / count,
  })),
  "Bertrand, mixed logit": (owners) =>
    bertrand(
      {
        type: "mixed-logit",
        consumers: [0.2, 0.3].map((alpha) => ({ weight: 1, alpha, utilities: [...owners].map(() => 3) })),
      },
      () => ({}),
    )(owners),
};

const onRows =
  (columns, isChosen = () => true) =>
  (market) => ({ ...market, firms: market.firms.map((row) => (isChosen(row) ? { ...row, ...columns } : row)) });
const isOfA = ({ firm }) => firm === "A";

const FEATURES = {
  Plain: (market) => market,
  "Capacities, rising costs": onRows({ capacity: 7, quadratic_cost: 0.01 }, isOfA),
  "Fixed costs": onRows({ fixed_cost: 20 }),
  "Scale economies": onRows({ quadratic_cost: -0.01 }),
  "Cost formulas": (market) => onRows({ cost_formula: "0.1 * q^1.5" }, ({ firm }) => firm === "B")(market),
  Conduct: onRows({ conduct: 0.5 }, isOfA),
  Leaders: (market) => onRows({ leader: 1 }, isOfA)(onRows({ conduct: 0 }, (row) => !isOfA(row))(market)),
  Stakes: (market) => ({ ...market, stakes: [{ firm: "A", in: "B", weight: 0.2 }] }),
  "Shared limits": (market) => ({
    ...market,
    constraints: [{ max: market.game === "cournot" ? 45 : 18 * market.firms.length }],
  }),
};

function outcomeOf(market) {
  try {
    const { status, complete } = solve(market);
    return complete ? "all" : status === "found" ? "one" : status;
  } catch (error) {
    if (error instanceof InputError) return "no";
    throw error;
  }
}

const cellsOf = (line) =>
  line
    .split("|")
    .slice(1, -1)
    .map((cell) => cell.replace(/[¹²³⁴]/, "").trim());
const [[, ...headers], , ...rows] = /^\| Game and demand .*?\n\n/ms
  .exec(readFileSync(join(ROOT, "README.md"), "utf8"))[0]
  .trim()
  .split("\n")
  .map(cellsOf);

test("the table has every demand and every feature", () => {
  expect([rows.map(([name]) => name), headers]).toEqual([Object.keys(DEMANDS), Object.keys(FEATURES)]);
});

test.each(rows)("%s is as the table says", (name, ...cells) => {
  const outcomes = headers.map((feature) =>
    [...new Set(OWNERS.map((owners) => outcomeOf(FEATURES[feature](DEMANDS[name](owners)))))].join(", "),
  );
  expect(outcomes).toEqual(cells);
});

test("the table's three notes are needed", () => {
  const leading = (name, isChosen) => onRows({ leader: 1 }, isChosen)(DEMANDS[name]("ABC"));
  const firms = [1, 11].map((marginal_cost, k) => ({
    firm: "AB"[k],
    marginal_cost,
    base_demand: 20,
    own_price_slope: 4,
  }));
  const markets = [
    leading("Cournot, isoelastic", ({ firm }) => firm !== "C"),
    leading("Cournot, kinked", isOfA),
    { version: 2, game: "bertrand", firms, crossPrice: 3 },
  ];
  expect(markets.map(outcomeOf)).toEqual(["no", "no", "one"]);
});
