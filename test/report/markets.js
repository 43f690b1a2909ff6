/** Markets that between them reach every part of a report. */
import { solve } from "../../src/analysis/solve.js";
import { bertrand, cournot, duopoly, twice } from "../support/markets.js";

export const DUOPOLY = duopoly();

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

export const BERTRAND = bertrand(twice({}));

export const manyFirms = (count) =>
  cournot(
    Array.from({ length: count }, (_, k) => ({
      firm: `Firm ${k + 1}`,
      marginal_cost: 5 + (40 * k) / count,
      capacity: 0.1 + (k % 7) / 20,
    })),
  );

export const solved = (model, options) => ({ kind: "solve", model, result: solve(model, options) });
