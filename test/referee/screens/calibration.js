/** Observed markets under each form of demand that can be fitted, and the check that solving one gives back what it was told. */
import { expect } from "vitest";
import { calibrate, solve } from "../../../src/index.js";

import { codesOf } from "../../support/expect.js";
import { total, unfoldedSales } from "../bertrand/rules.js";
import { limitedWork } from "./merger.js";

const withRows = (model, change) => ({
  ...model,
  observed: model.observed.map((row, k) => ({ ...row, ...change(row, k) })),
});
const withDemand = (model, keys) => ({ ...model, demand: { ...model.demand, ...keys } });
const withTax = (model, keys) => ({ ...model, tax: { rate: 0, ...model.tax, ...keys } });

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
  shares(model) {
    const whole = total(model.observed.map(({ quantity }) => quantity));
    const observed = model.observed.map(({ quantity, capacity, ...row }) => ({
      ...row,
      share: quantity / whole,
      ...(capacity && { capacity: capacity / whole }),
    }));
    return { ...model, observed };
  },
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

/** Of the total quantity, or in CES and PCAIDS of the quantities at their old prices, when every price rises alike. */
function marketElasticity({ game, observed, stakes, tax, demand: { type, ...assumed } }) {
  // An untaxed firm acts as a taxed one does if its margin is of the part of the price that it keeps.
  const firms = observed.map(({ extra, margin, ...row }) => ({
    ...row,
    margin: margin && margin / (1 - (tax?.share ?? 0) * (extra?.levy ?? 1)),
  }));
  const { market } = calibrate({ game, firms, stakes, demand: { type }, ...assumed });
  const prices = observed.map(({ price }) => price);
  const [low, high] = [1 - 1e-8, 1 + 1e-8].map((factor) => {
    const sales = unfoldedSales(
      market,
      prices.map((price) => price * factor),
    );
    return total(sales.map((quantity, k) => quantity * (["ces", "pcaids"].includes(type) ? prices[k] : 1)));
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
      ({ price = demand.price, share, quantity = share }, k) =>
        isNear(rows[k].price, price) && Math.abs(rows[k].quantity - quantity) <= 1e-3 * quantity,
    );
  const returned = solution.equilibria.find(isObserved);
  if (!returned && solution.status === "undecided") return "undecided";
  if (!returned) {
    expect(codes[0]).toBe("observed-not-returned");
    return /no equilibrium of the fitted/.test(solution.warnings[0].message) ? "no equilibrium" : "not listed";
  }
  const given = observed.flatMap(({ margin }, k) => (margin === undefined ? [] : { margin, ...returned.rows[k] }));
  const areMet = given.every(({ margin, marginalCost, price }) => isNear(1 - marginalCost / price, margin, 2e-4));
  expect(codes.includes("poor-fit") || codes.includes("approximate-fit")).toBe(!areMet);
  const isOverdetermined = given.length > 1 || (model.game === "cournot" && demand.elasticity);
  if (!isOverdetermined || (model.game === "bertrand" && demand.type === "linear")) expect(areMet).toBe(true);
  if (model.game === "bertrand" && demand.elasticity)
    expect(marketElasticity(model) / Math.abs(demand.elasticity)).toBeCloseTo(1, 3);
  return "returned";
}
