/** Markets that between them reach every part of a report. */
import { solve } from "../../src/analysis/solve.js";

export const cournot = (firms, rest = {}) => ({
  game: "cournot",
  demand: { intercept: 100, slope: 1 },
  firms,
  ...rest,
});

export const DUOPOLY = cournot([
  { firm: "A", marginal_cost: 10, capacity: 100 },
  { firm: "B", marginal_cost: 20, capacity: 100 },
]);

/** Either firm alone, or both. */
export const THREE_EQUILIBRIA = cournot(["A", "B"].map((firm) => ({ firm, marginal_cost: 0, fixed_cost: 800 })));

export const INFEASIBLE = { ...DUOPOLY, constraints: [{ name: "supply", min: 500 }] };

export const AWKWARD_NAMES = ["=1+1", "<script>alert(1)</script>", "a|b", 'Say "hi", 東京 & *co*'];

/** The first firm makes a loss, so there is a negative number. */
export const AWKWARD = cournot(
  AWKWARD_NAMES.map((firm, index) => ({ firm, marginal_cost: 10, capacity: 50, sunk_cost: index === 0 ? 1000 : 0 })),
  { title: "</title><b>Bold</b>" },
);

export const PLANTS = cournot(
  [
    { firm: "A", plant: "Old", marginal_cost: 30, capacity: 40 },
    { firm: "A", plant: "New", marginal_cost: 5, capacity: 10 },
    { firm: "B", plant: "Only", marginal_cost: 20, capacity: 60 },
  ],
  { units: { price: "$/t", quantity: "t" } },
);

export const BERTRAND = {
  game: "bertrand",
  crossPrice: 1,
  firms: [
    { firm: "A", base_demand: 100, own_price_slope: 2, marginal_cost: 10 },
    { firm: "B", base_demand: 100, own_price_slope: 2, marginal_cost: 10 },
  ],
};

export const manyFirms = (count) =>
  cournot(
    Array.from({ length: count }, (_, k) => ({
      firm: `Firm ${k + 1}`,
      marginal_cost: 5 + (40 * k) / count,
      capacity: 0.1 + (k % 7) / 20,
    })),
  );

export const solved = (model, options) => ({ kind: "solve", model, result: solve(model, options) });
