/** The report of `solve` on a market: its finding, and the order of its sections. */
import type { Market } from "../../games/kinds.js";
import type { Equilibrium, Solution } from "../../model/solution.js";
import { formatCount } from "../../words/numbers.js";
import { type Depth, note, present, type Report, type Section, section } from "../document.js";
import { allOrEnds } from "../selection.js";
import { datasetOfSolutions, EQUILIBRIUM_NUMBER, sheetLayouts, tidyLayout } from "../shared/datasets.js";
import { dimensionsOf, measureFields } from "../shared/fields.js";
import { certificateOf, titleOf, verdictOn } from "../shared/verdict.js";
import { type Field, fieldsOf, type Table, tabulate } from "../table.js";
import { benchmarksDatasets, benchmarksSections, benchmarksSentence } from "./benchmarks.js";
import { marketCharts } from "./charts.js";
import { equilibriumTables, glossaryOf, highlightsOf, measureFacts } from "./equilibrium.js";
import { networkSentence } from "./network.js";
import { runningSections, runningSentence } from "./running-plants.js";

/** The heading over the tables of a sole equilibrium. */
export const THE_EQUILIBRIUM = "The equilibrium";

/** Up to this many equilibria are each shown in detail; of more, the first and the last. */
const DETAILED = { glance: 3, full: 6 };

function overviewTable(market: Market, equilibria: readonly Equilibrium[]): Table {
  const measures = Object.values(measureFields(market, dimensionsOf(market, equilibria[0])));
  const fields: Field<number>[] = [
    { ...EQUILIBRIUM_NUMBER, header: "No.", read: (index) => index + 1 },
    ...fieldsOf(measures, (index: number) => equilibria[index]),
    {
      key: "active_firms",
      header: "Firms selling",
      style: "count",
      read: (index) => equilibria[index].firms.filter(({ quantity }) => quantity > 0).length,
    },
  ];
  return tabulate("equilibria", [...equilibria.keys()], fields, "spread");
}

function severalEquilibriaSections(market: Market, solution: Solution, charts: Section[], depth: Depth): Section[] {
  const { equilibria } = solution;
  const detailed = allOrEnds(equilibria.length, DETAILED[depth]);
  const abridgement = "The first and the last are shown in detail. The CSV, JSON and XLSX reports hold them all.";
  return [
    ...section(
      "Equilibria, lowest price first",
      overviewTable(market, equilibria),
      detailed.length < equilibria.length && note(abridgement),
    ),
    ...runningSections(market, solution),
    ...charts,
    ...detailed.flatMap((index) =>
      section(
        `Equilibrium ${formatCount(index + 1)} of ${formatCount(equilibria.length)}`,
        ...equilibriumTables(market, equilibria[index]),
      ),
    ),
  ];
}

/** A page leads with the measures and the charts; a screen ends with the measures, where the eye comes to rest. */
function oneEquilibriumSections(market: Market, equilibrium: Equilibrium, charts: Section[], depth: Depth): Section[] {
  const tables = equilibriumTables(market, equilibrium);
  const facts = measureFacts(market, equilibrium);
  if (depth === "glance") return section(undefined, ...tables, facts);
  return [...section(undefined, facts), ...charts, ...section(THE_EQUILIBRIUM, ...tables)];
}

function solutionSections(market: Market, solution: Solution, depth: Depth): Section[] {
  const { equilibria, benchmarks } = solution;
  const charts = depth === "full" ? section("Charts", ...marketCharts(market, equilibria, benchmarks)) : [];
  if (equilibria.length === 0) return charts;
  return [
    ...(equilibria.length === 1
      ? oneEquilibriumSections(market, equilibria[0], charts, depth)
      : severalEquilibriaSections(market, solution, charts, depth)),
    ...section(undefined, glossaryOf(equilibria)),
  ];
}

function stakesSentence({ hhi, mhhi }: Equilibrium): string | null {
  return hhi && mhhi
    ? `With the stakes counted, the HHI of ${formatCount(hhi)} becomes an MHHI of ${formatCount(mhhi)}.`
    : null;
}

export function solveReport(market: Market, solution: Solution): Report {
  const { equilibria } = solution;
  return {
    title: titleOf(market),
    model: market,
    finding: present([
      verdictOn(market, solution),
      runningSentence(market, solution),
      equilibria.length === 1 && networkSentence(market, equilibria[0]),
      equilibria.length === 1 && highlightsOf(market, equilibria[0]),
      equilibria.length === 1 && stakesSentence(equilibria[0]),
      benchmarksSentence(market, solution),
    ]),
    warnings: solution.warnings,
    certificate: certificateOf(market, solution),
    sections: (depth) => [...solutionSections(market, solution, depth), ...benchmarksSections(market, solution)],
    tidy: (rows) => datasetOfSolutions(tidyLayout(market, rows), [], [[solution, []]]),
    sheets: () => [
      ...sheetLayouts(market).map((layout) => datasetOfSolutions(layout, [], [[solution, []]])),
      ...benchmarksDatasets(market, solution),
    ],
  };
}
