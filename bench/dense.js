/** Times `solve` against the usual fixed-point iteration on markups (Morrow and Skerlos 2011), with its n-by-n matrices. */
import assert from "node:assert/strict";
import { solve } from "../dist/index.js";
import { logitProducts } from "./markets.js";
import { timed } from "./measure.js";

const TOLERANCE = 1e-12;

/** `p ← c + Λ⁻¹ (O ∘ Γ)ᵀ (p − c) − Λ⁻¹ s`, where the shares' Jacobian is Λ − Γ and O says who owns what. */
function denseIteration({ firms, demand: { alpha, nesting = 0 } }) {
  const n = firms.length;
  const lambda = 1 - nesting;
  const nests = [...new Set(firms.map(({ nest }) => nest))];
  const nestOf = Int32Array.from(firms, ({ nest }) => nests.indexOf(nest));
  const owners = [...new Set(firms.map(({ firm }) => firm))];
  const ownerOf = Int32Array.from(firms, ({ firm }) => owners.indexOf(firm));
  const [ownership, gamma] = [new Float64Array(n * n), new Float64Array(n * n)];
  for (let j = 0; j < n; j++) for (let k = 0; k < n; k++) ownership[j * n + k] = ownerOf[j] === ownerOf[k] ? 1 : 0;
  const costs = Float64Array.from(firms, ({ marginal_cost }) => marginal_cost);
  for (let prices = costs; ; ) {
    const weights = prices.map((price, j) => Math.exp((firms[j].utility - alpha * price) / lambda));
    const totals = new Float64Array(nests.length);
    weights.forEach((weight, j) => (totals[nestOf[j]] += weight));
    const all = totals.reduce((sum, total) => sum + total ** lambda, 1);
    const within = weights.map((weight, j) => weight / totals[nestOf[j]]);
    const shares = within.map((share, j) => (share * totals[nestOf[j]] ** lambda) / all);
    for (let j = 0; j < n; j++) {
      for (let k = 0; k < n; k++)
        gamma[j * n + k] =
          -alpha * shares[j] * (shares[k] + (nestOf[j] === nestOf[k] ? (nesting / lambda) * within[k] : 0));
    }
    const margins = prices.map((price, j) => price - costs[j]);
    const next = costs.map((cost, j) => {
      let total = 0;
      for (let k = 0; k < n; k++) total += ownership[j * n + k] * gamma[j * n + k] * margins[k];
      return cost + (total - shares[j]) / ((-alpha * shares[j]) / lambda);
    });
    const last = prices;
    if (next.every((price, j) => Math.abs(price - last[j]) < TOLERANCE)) return next;
    prices = next;
  }
}

const market = logitProducts(1000, Number(process.argv[2]));
const ours = timed(() => solve(market), 100);
const theirs = timed(() => denseIteration(market), 7);
assert.equal(ours.result.status, "unique");
assert(
  ours.result.equilibria[0].point.every((price, j) => Math.abs(price - theirs.result[j]) < 1e-9),
  "The two disagree",
);
console.log(JSON.stringify({ ours: ours.milliseconds, theirs: theirs.milliseconds }));
