/** An equilibrium beside the competitive market and the cartel. */

import type { Market } from "../../games/kinds.js";
import type { Benchmarks, Solution } from "../../model/solution.js";
import { hasCode } from "../../model/warnings.js";
import { formatRange } from "../../words/numbers.js";
import { listed } from "../../words/phrases.js";
import type { BarChart } from "../chart.js";
import type { Section } from "../document.js";
import { note, present, section } from "../document.js";
import { barChart, barOf } from "../shared/bar-chart.js";
import { dimensionsOf, measureFields } from "../shared/fields.js";
import { spanCell, spanField, spanOver, spanText } from "../shared/spans.js";
import type { Dataset, Field } from "../table.js";
import { datasetOf, headerWithUnit, tabulate, without } from "../table.js";

type Outcome = readonly [name: string, solution: Solution];

function outcomesOf(solution: Solution, { competitive, cartel }: Benchmarks): Outcome[] {
  return [
    ["Competitive", competitive],
    ["This market", solution],
    ["Cartel", cartel],
  ];
}

function outcomeFields(market: Market): Field<Outcome>[] {
  const measures = without(Object.values(measureFields(market, dimensionsOf(market))), "hhi");
  return [
    { key: "outcome", header: "Outcome", read: ([name]) => name },
    { key: "status", header: "Status", read: ([, { status }]) => status },
    ...measures.map(
      (field): Field<Outcome> => ({
        ...field,
        read: ([, solution]) => spanCell(spanOver(solution, field.read), "amount"),
      }),
    ),
  ];
}

function marketPowerFields({ withheld, residualSupply: supply }: Benchmarks): Field<number>[] {
  return [
    { key: "firm", header: "Firm", read: (k) => withheld[k].firm },
    spanField("Output withheld", "amount", (k) => withheld[k].quantity),
    { key: "residual_supply", header: "Residual supply index", style: "figure", read: (k) => supply[k].index },
    {
      key: "pivotal",
      header: "Pivotal",
      read: (k) => (supply[k].undecided && !supply[k].pivotal ? null : supply[k].pivotal),
    },
  ];
}

export function benchmarksSentence(market: Market, { benchmarks }: Solution): string | null {
  if (!benchmarks) return null;
  const { competitive, cartel, markup, deadweightLoss, residualSupply: supply } = benchmarks;
  const priceOf = (solution: Solution): string | null => {
    const span = spanOver(solution, ({ price }) => price);
    return span && formatRange(span.low, span.high, market.units?.price);
  };
  const lacking = (name: string, { warnings, status }: Solution): string => {
    const reason = warnings.find((warning) => hasCode(warning, "no-equilibrium", "invalid"))?.message;
    return present([`The ${name} has ${status === "undecided" ? "no known" : "no"} equilibrium.`, reason]).join(" ");
  };
  const pivotal = supply.filter((each) => each.pivotal).map(({ firm }) => firm);
  const undecided = supply.filter((each) => each.undecided).map(({ firm }) => firm);
  return present([
    priceOf(competitive)
      ? `The competitive price is ${priceOf(competitive)}${markup ? `, so the markup over it is ${spanText(markup, "percent")}` : ""}.`
      : lacking("competitive market", competitive),
    priceOf(cartel) ? `A cartel would charge ${priceOf(cartel)}.` : lacking("cartel", cartel),
    deadweightLoss &&
      `The deadweight loss is ${formatRange(deadweightLoss.low, deadweightLoss.high, dimensionsOf(market).money.unit)}.`,
    pivotal.length > 0 && `The load cannot be met without ${listed(pivotal)}, taken one at a time.`,
    undecided.length > 0 &&
      `The residual supply of ${listed(undecided)} was not settled, and may be less than is shown.`,
    pivotal.length + undecided.length === 0 && "No firm is pivotal.",
  ]).join(" ");
}

export function benchmarksSections(market: Market, solution: Solution): Section[] {
  const { benchmarks } = solution;
  if (!benchmarks) return [];
  const outcomes = outcomesOf(solution, benchmarks);

  const chart = (title: string, unit: string | undefined, groups: BarChart["groups"]): BarChart | false =>
    groups.some(({ values }) => values[0]) &&
    barChart(
      { title, axis: headerWithUnit({ header: title, unit }), layout: "beside", series: [title], groups },
      "firms",
    );
  const prices = outcomes.map(([name, each]) => ({ name, values: [barOf(spanOver(each, ({ price }) => price))] }));
  const withheld = benchmarks.withheld.map(({ firm, quantity }) => ({ name: firm, values: [barOf(quantity)] }));
  return [
    ...section(
      "Beside the benchmarks",
      tabulate("outcomes", outcomes, outcomeFields(market)),
      chart("Price", market.units?.price, prices),
    ),
    ...section(
      "Market power by firm",
      tabulate("firms", [...withheld.keys()], marketPowerFields(benchmarks)),
      note(
        "Output withheld is a firm's competitive output less its output here. The index is what its rivals can deliver and its forward sales, over the load.",
      ),
      chart("Output withheld", market.units?.quantity, withheld),
    ),
  ];
}

export function benchmarksDatasets(market: Market, solution: Solution): Dataset[] {
  const { benchmarks } = solution;
  if (!benchmarks) return [];
  return [
    datasetOf("Benchmarks", outcomesOf(solution, benchmarks), outcomeFields(market)),
    datasetOf("Market power", [...benchmarks.withheld.keys()], marketPowerFields(benchmarks)),
  ];
}
