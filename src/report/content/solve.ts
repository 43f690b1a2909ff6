import type { Market } from "../../model/market.js";
import type { Equilibrium, Solution } from "../../model/solution.js";
import { type Depth, note, present, type Report, type Section, section } from "../document.js";
import { formatCount } from "../numbers.js";
import { allOrEnds } from "../selection.js";
import { type Field, fieldsOf, type Table, tabulate } from "../table.js";
import { equilibriumSections, glossaryOf, highlightsOf } from "./equilibrium.js";
import { dimensionsOf, measureFields, without } from "./fields.js";
import { EQUILIBRIUM_NUMBER, ledgerOfSolutions, sheetLayouts, tidyLayout } from "./ledgers.js";
import { marketCharts } from "./market-charts.js";
import { certificateOf, titleOf, verdictOn } from "./verdict.js";

/** Up to this many equilibria are each shown in detail; of more, the first and the last. */
const DETAILED = { glance: 3, full: 6 };

function overviewTable(market: Market, equilibria: readonly Equilibrium[]): Table {
  const measures = Object.values(measureFields(market, dimensionsOf(market, equilibria[0])));
  const fields: Field<number>[] = [
    { ...EQUILIBRIUM_NUMBER, header: "No.", read: (index) => index + 1 },
    ...fieldsOf(without(measures, "tax_revenue"), (index: number) => equilibria[index]),
    {
      key: "active_firms",
      header: "Firms selling",
      style: "count",
      read: (index) => equilibria[index].firms.filter(({ quantity }) => quantity > 0).length,
    },
  ];
  return tabulate("equilibria", [...equilibria.keys()], fields, "spread");
}

function headingOf(index: number, count: number): string {
  return count === 1 ? "The equilibrium" : `Equilibrium ${formatCount(index + 1)} of ${formatCount(count)}`;
}

function solutionSections(market: Market, { equilibria }: Solution, depth: Depth): Section[] {
  if (equilibria.length === 0) return section(undefined, ...(depth === "full" ? marketCharts(market, []) : []));
  const detailed = allOrEnds(equilibria.length, DETAILED[depth]);
  const isAbridged = detailed.length < equilibria.length;
  return [
    ...section(
      "Equilibria, lowest price first",
      equilibria.length > 1 && overviewTable(market, equilibria),
      isAbridged && note("The first and the last are shown in detail. The CSV, JSON and XLSX reports hold them all."),
    ),
    ...section("Charts", ...(depth === "full" ? marketCharts(market, equilibria) : [])),
    ...detailed.flatMap((index) => equilibriumSections(market, equilibria[index], headingOf(index, equilibria.length))),
    ...section(undefined, glossaryOf(equilibria)),
  ];
}

export function solveReport(market: Market, solution: Solution): Report {
  const { equilibria } = solution;
  return {
    title: titleOf(market),
    model: market,
    finding: present([verdictOn(market, solution), equilibria.length === 1 && highlightsOf(market, equilibria[0])]),
    warnings: solution.warnings,
    certificate: certificateOf(market, solution),
    sections: (depth) => solutionSections(market, solution, depth),
    tidy: (plants) => ledgerOfSolutions(tidyLayout(market, plants), [], [[solution, []]]),
    sheets: () => sheetLayouts(market).map((layout) => ledgerOfSolutions(layout, [], [[solution, []]])),
  };
}
