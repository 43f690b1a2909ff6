/** The frozen answers that were wrong. Each of the `fields`, with all that it holds, is excused in each of the `cases`. */
export const CORRECTIONS = [
  {
    reason: "Lemma 10 was said not to apply under conduct, contracts or a tax on the price. It does.",
    cases: ["check: contracts", "check: cover", "check: plant-list", "check plant-list.json --out out.csv"],
    fields: ["result.mvi.P", "result.mvi.Q", "result.mvi.gMin", "result.mvi.shift"],
  },
  {
    reason: "For the same reason, the CSV listed assumptions, where that of a market under Lemma 10 lists its firms.",
    cases: ["check plant-list.json --out out.csv"],
    fields: ["columns"],
  },
  {
    reason: "P left out stakes.",
    cases: ["check: stakes"],
    fields: ["result.mvi.P.0.1"],
  },
  {
    reason: "Froeb and Werden's formula does not hold under a contract, a binding limit or a stake.",
    cases: ["compare: contracts, a merger", "compare: price-cap, a merger", "compare: stakes, a merger"],
    fields: ["result.merger.firstOrderSaving"],
  },
  {
    reason: "The holder of a stake counts its part of a full product's whole margin, not net of the shadow price.",
    cases: ["compare: linear, a merger"],
    fields: ["result.merger.costSavings.0", "result.merger.pricingPressure.0"],
  },
  {
    reason: "The residual supply counted more than the lines can deliver together.",
    cases: ["solve: pool, with benchmarks"],
    fields: ["result.benchmarks.residualSupply"],
  },
];
