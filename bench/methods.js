/** Boxes and time of each method as the market grows, to show where each stops being practical. */
import { solve } from "../dist/index.js";
import { textbookFirms } from "./markets.js";
import { ms } from "./measure.js";

const SECONDS = 20;

const METHODS = {
  response: {},
  "monotonic, polished": { method: "monotonic" },
  "standard, unaided": { method: "monotonic", polish: false },
  "adaptive, unaided": { method: "monotonic", polish: false, branching: "adaptive" },
  "standard, unaided, 1e-3": { method: "monotonic", polish: false, tolerance: 1e-3 },
  "adaptive, unaided, 1e-3": { method: "monotonic", polish: false, tolerance: 1e-3, branching: "adaptive" },
};

/** A method that runs out of time is not tried on larger markets. */
export function methodTable() {
  const spent = new Set();
  const rows = [2, 3, 4, 5, 10, 20, 100].map((count) => {
    const cells = Object.entries(METHODS).map(([name, options]) => {
      if (spent.has(name)) return "";
      const { equilibria, search } = solve(textbookFirms(count), { ...options, timeLimit: SECONDS });
      const boxes = search.boxes.toLocaleString("en-US");
      if (equilibria.length > 0) return `${boxes}; ${ms(search.milliseconds)}`;
      spent.add(name);
      return `${boxes}; none in ${SECONDS} s`;
    });
    return [count, ...cells];
  });
  return [["Firms", ...Object.keys(METHODS)], ...rows];
}
