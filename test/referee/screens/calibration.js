/** Observed markets under each form of demand that can be fitted, and the check that solving one gives back what it was told. */
import { expect } from "vitest";
import { fitted } from "../../../src/games/kinds.js";
import { solve } from "../../../src/index.js";

import { codesOf } from "../../support/expect.js";
import { total, unfoldedSales } from "../bertrand/rules.js";
import { limitedWork } from "./merger.js";

const withRows = (model, change) => ({
  ...model,
  observed: model.observed.map((row, k) => ({ ...row, ...change(row, k) })),
});
const withDemand = (model, keys) => ({ ...model, demand: { ...model.demand, ...keys } });
const withTax = (model, keys) => ({ ...model, tax: { rate: 0, ...model.tax, ...keys } });

const priceOf = ({ demand }, row) => row.price ?? demand.price;
const quantityOf = (model, row) =>
  row.quantity ?? row.share ?? (row.revenue ?? row.revenue_share) / priceOf(model, row);
const marginOf = (model, row) => row.margin ?? (row.marginal_cost && 1 - row.marginal_cost / priceOf(model, row));

/** With the sales as shares that add up to `listed`, and capacities in the same unit. */
function inShares(model, column, listed = 1) {
  const amounts = model.observed.map((row) => quantityOf(model, row) * (column === "share" ? 1 : priceOf(model, row)));
  const scale = listed / total(amounts);
  const observed = model.observed.map(
    ({ quantity: _quantity, share: _share, revenue: _revenue, revenue_share: _part, capacity, ...row }, k) => ({
      ...row,
      [column]: amounts[k] * scale,
      ...(capacity && { capacity: capacity * scale }),
    }),
  );
  return { ...model, observed };
}

const fallingShort = (rest) => (model, random) =>
  withDemand(inShares(model, random.pick(["share", "revenue_share"]), random.between(0.3, 0.9)), { rest });

const OF_BOTH_GAMES = {
  /** The last row has 99.98% of the sales. */
  dominant: (model) =>
    withRows(model, (_, k) => {
      const others = total(model.observed.slice(0, -1).map(({ quantity }) => quantity));
      return k === model.observed.length - 1 && { quantity: 4999 * others };
    }),
  barelySells: (model) => withRows(model, ({ quantity }, k) => k === 1 && { quantity: quantity * 1e-6 }),
  margins: (model, random) =>
    withRows(model, (_, k) => k > 0 && { margin: model.observed[0].margin * random.between(0.8, 1.2) }),
  capacity: (model, random) =>
    withRows(model, ({ quantity }, k) => k > 0 && { capacity: quantity * random.pick([1, 1.5]) }),
  shares: (model) => inShares(model, "share"),
  stakes: (model, random) => ({ ...model, stakes: [{ firm: "A", in: "B", weight: random.between(0.05, 0.5) }] }),
  unitTax: (model, random) => withTax(model, { rate: random.between(-0.5, 1.5) }),
  taxShare: (model, random) => withTax(model, { share: random.pick([0.2, -0.1, random.between(0, 0.4)]) }),
  taxWeights: (model, random) =>
    withTax(
      withRows(model, ({ firm }) => ({ extra: { levy: firm === "A" ? 0.5 : 1 } })),
      { weights: "levy", [random.pick(["rate", "share"])]: 0.2 },
    ),
  /** The fit knows nothing of it, so what was observed may be no equilibrium. */
  constraint(model, random) {
    const decisions = model.observed.map(({ price, quantity, share }) => price ?? quantity ?? share);
    return { ...model, constraints: [{ max: total(decisions) * random.pick([0.9, 1.5]) }] };
  },
  revenue: (model) =>
    withRows(
      model,
      (row, k) => k > 0 && row.quantity && { quantity: undefined, revenue: row.quantity * priceOf(model, row) },
    ),
  revenueShares: (model) => inShares(model, "revenue_share"),
  cost: (model) =>
    withRows(
      model,
      (row, k) => k === 0 && row.margin && { margin: undefined, marginal_cost: (1 - row.margin) * priceOf(model, row) },
    ),
  smallFirms: fallingShort("small-firms"),
  rescaled: fallingShort("nothing"),
};

const rowsOf = (random) =>
  ["A", "B", "C", "D"].slice(0, random.whole(2, 4)).map((firm, k) => ({
    firm,
    quantity: random.between(100, 300),
    ...(k === 0 && { margin: random.between(0.1, 0.4) }),
  }));

const bertrand = (type) => ({
  name: `observed ${type}`,
  plain: (random) => ({
    game: "bertrand",
    observed: rowsOf(random).map((row, k) => ({ ...row, price: random.between(4, 6), nest: "xy"[k % 2] })),
    demand: { type, outsideShare: random.between(0.1, 0.7), ...(type === "nested-logit" && { nesting: 0.3 }) },
  }),
  features: {
    portfolio: (model) => ({
      ...model,
      observed: [...model.observed, { ...model.observed[1], firm: "A", product: "Extra", nest: "y" }],
    }),
    elasticity: ({ demand: { outsideShare: _share, ...demand }, ...model }, random) => ({
      ...model,
      demand: { ...demand, elasticity: random.pick([0.1, 1, -1.5, random.between(1, 2)]) },
    }),
    closed: (model) => (model.demand.elasticity ? model : withDemand(model, { outsideShare: 0 })),
    ...OF_BOTH_GAMES,
    ownElasticity: (model) =>
      withRows(
        model,
        (row, k) => k === 0 && { margin: undefined, marginal_cost: undefined, elasticity: -1 / marginOf(model, row) },
      ),
  },
});

const cournot = (type) => ({
  name: `observed ${type} Cournot`,
  plain: (random) => ({ game: "cournot", observed: rowsOf(random), demand: { type, price: random.between(30, 80) } }),
  features: {
    elasticity: (model, random) => withDemand(model, { elasticity: random.pick([0.1, 1, -1.5, random.between(1, 3)]) }),
    ...OF_BOTH_GAMES,
  },
});

export const OBSERVED_FAMILIES = [
  ...["linear", "logit", "nested-logit", "ces", "pcaids"].map(bertrand),
  ...["linear", "isoelastic"].map(cournot),
];

const isNear = (value, wanted, closeness = 1e-5) => Math.abs(value - wanted) <= closeness * Math.abs(wanted);

/** Of the total quantity of some rows, or in CES and PCAIDS of their quantities at the old prices, when their prices rise alike. */
function elasticityOf(model, prices, isMoved) {
  const market = fitted(model);
  const isBySpending = ["ces", "pcaids"].includes(model.demand.type);
  const [low, high] = [1 - 1e-8, 1 + 1e-8].map((factor) => {
    const sales = unfoldedSales(
      market,
      prices.map((price, k) => (isMoved(k) ? price * factor : price)),
    );
    return total(sales.map((quantity, k) => (isMoved(k) ? quantity * (isBySpending ? prices[k] : 1) : 0)));
  });
  return Math.log(low / high) / 2e-8;
}

/** Says `returned`, or else how the solution owned up to missing what was observed. */
export function judgeCalibration(model) {
  const { observed, demand } = model;
  const solution = solve(model, limitedWork());
  const codes = codesOf(solution);
  const isObserved = ({ rows }) =>
    observed.every(
      (row, k) => isNear(rows[k].price, priceOf(model, row)) && isNear(rows[k].quantity, quantityOf(model, row), 1e-3),
    );
  const returned = solution.equilibria.find(isObserved);
  if (!returned && solution.status === "undecided") return "undecided";
  if (!returned) {
    expect(codes[0]).toBe("observed-not-returned");
    return /no equilibrium of the fitted/.test(solution.warnings[0].message) ? "no equilibrium" : "not listed";
  }
  const given = observed.flatMap((row, k) => {
    const { marginalCost, price } = returned.rows[k];
    if (row.elasticity)
      return { wanted: -row.elasticity, met: elasticityOf(model, returned.point, (other) => other === k) };
    const margin = marginOf(model, row);
    return margin ? { wanted: margin, met: 1 - marginalCost / price } : [];
  });
  const areMet = given.every(({ wanted, met }) => isNear(met, wanted, 2e-4));
  expect(codes.includes("poor-fit") || codes.includes("approximate-fit")).toBe(!areMet);
  const isOverdetermined = given.length > 1 || (model.game === "cournot" && demand.elasticity);
  if (!isOverdetermined || (model.game === "bertrand" && demand.type === "linear")) expect(areMet).toBe(true);
  if (model.game === "bertrand" && demand.elasticity)
    expect(elasticityOf(model, returned.point, () => true) / Math.abs(demand.elasticity)).toBeCloseTo(1, 3);
  if (demand.rest) judgeConcentration(model, returned);
  return "returned";
}

/** Small firms count in the whole that shares are of, and in nothing else. */
function judgeConcentration(model, { hhi }) {
  const { observed, demand } = model;
  const listed = demand.rest === "small-firms" ? total(observed.map((row) => row.share ?? row.revenue_share)) : 1;
  const soldBy = (rows) => total(rows.map((row) => quantityOf(model, row)));
  const shares = [...new Set(observed.map(({ firm }) => firm))].map(
    (name) => (100 * listed * soldBy(observed.filter(({ firm }) => firm === name))) / soldBy(observed),
  );
  expect(hhi / total(shares.map((share) => share ** 2))).toBeCloseTo(1, 3);
}
