/** The complete tables of one or more solutions: a solve, the two sides of a comparison, or the points of a sweep. */

import type { Market } from "../../games/kinds.js";
import type { Equilibrium, RowOutcome, Solution } from "../../model/solution.js";
import { capitalised } from "../../words/phrases.js";
import type { TidyRows } from "../document.js";
import { NETWORK_ROWS } from "../document.js";
import { type Cell, type Column, cellsOf, type Dataset, type Field, type RowGroup } from "../table.js";
import { CONSTRAINT_FIELDS, dimensionsOf, firmFields, limitFields, measureFields, rowFields } from "./fields.js";
import { isLinked, rowNoun } from "./market-traits.js";
import { linkFields, marketFields, saleFields } from "./network-fields.js";

/** How a solution becomes rows. */
export interface Layout {
  readonly name: string;
  readonly columns: readonly Column[];
  /** Every row starts with the `lead` cells, which tell this solution from the others. */
  groupsOf(solution: Solution, lead: readonly Cell[]): RowGroup[];
}

/** What is listed for each equilibrium. */
interface Detail {
  readonly columns: readonly Column[];
  rowsOf(equilibrium: Equilibrium): Cell[][];
}

export const EQUILIBRIUM_NUMBER: Column = { key: "equilibrium", header: "Equilibrium", style: "count" };

export const VERDICT_FIELDS: readonly Field<Omit<Solution, "equilibria">>[] = [
  { key: "status", header: "Status", read: ({ status }) => status },
  { key: "complete", header: "Complete", read: ({ complete }) => complete },
  { key: "warnings", header: "Warnings", read: ({ warnings }) => warnings.map(({ code }) => code).join(" ") || null },
];

function listing<Item>(fields: readonly Field<Item>[], items: (equilibrium: Equilibrium) => readonly Item[]): Detail {
  return { columns: fields, rowsOf: (equilibrium) => items(equilibrium).map((item) => cellsOf(item, fields)) };
}

/** A firm of one row has that row's limit beside it. */
function firmDetail(market: Market): Detail {
  const dimensions = dimensionsOf(market);
  const fields = firmFields(dimensions);
  const limits = limitFields(market, dimensions, "program");
  return {
    columns: [...fields, ...limits],
    rowsOf({ firms, rows }) {
      // Null for a firm that has several.
      const soleRows = new Map<string, RowOutcome | null>();
      for (const row of rows) soleRows.set(row.firm, soleRows.has(row.firm) ? null : row);
      return firms.map((firm) => {
        const row = soleRows.get(firm.firm);
        const cells = cellsOf(firm, fields);
        for (const limit of limits) cells.push(row ? limit.read(row) : null);
        return cells;
      });
    },
  };
}

function rowDetail(market: Market): Detail {
  return listing(rowFields(market, dimensionsOf(market), "program"), ({ rows }) => rows);
}

/** The detail alone, under each equilibrium's number. */
function plainLayout(name: string, detail: Detail): Layout {
  return {
    name,
    columns: [EQUILIBRIUM_NUMBER, ...detail.columns],
    groupsOf: ({ equilibria }, lead) =>
      equilibria.map((equilibrium, index) => ({ shared: [...lead, index + 1], rows: detail.rowsOf(equilibrium) })),
  };
}

/** The detail beside the verdict and the market's measures. A solution with no equilibrium still has one row. */
function fullLayout(name: string, market: Market, detail: Detail): Layout {
  const measures = Object.values(measureFields(market, dimensionsOf(market)));
  const blanks = [EQUILIBRIUM_NUMBER, ...measures, ...detail.columns].map(() => null);
  return {
    name,
    columns: [...VERDICT_FIELDS, EQUILIBRIUM_NUMBER, ...measures, ...detail.columns],
    groupsOf(solution, lead) {
      const verdict = [...lead, ...cellsOf(solution, VERDICT_FIELDS)];
      if (solution.equilibria.length === 0) return [{ shared: verdict, rows: [blanks] }];
      return solution.equilibria.map((equilibrium, index) => ({
        shared: [...verdict, index + 1, ...cellsOf(equilibrium, measures)],
        rows: detail.rowsOf(equilibrium),
      }));
    },
  };
}

const DETAILS: Readonly<Record<TidyRows, (market: Market) => Detail>> = {
  firms: firmDetail,
  plants: rowDetail,
  markets: (market) => listing(marketFields(dimensionsOf(market)), ({ markets }) => markets),
  links: (market) => listing(linkFields(dimensionsOf(market)), ({ links = [] }) => links),
  sales: (market) => listing(saleFields(dimensionsOf(market)), ({ sales = [] }) => sales),
};

export function tidyLayout(market: Market, rows: TidyRows): Layout {
  return fullLayout("Results", market, DETAILS[rows](market));
}

const CERTIFICATE_FIELDS: readonly Field<Equilibrium>[] = [
  { key: "max_gain", header: "Largest gain", style: "figure", read: ({ maxGain }) => maxGain },
  { key: "gap", header: "Gap", style: "figure", read: ({ gap }) => gap },
];

export function sheetLayouts(market: Market): Layout[] {
  const constraints = listing(CONSTRAINT_FIELDS, (equilibrium) => equilibrium.constraints);
  return [
    fullLayout(
      "Equilibria",
      market,
      listing(CERTIFICATE_FIELDS, (equilibrium) => [equilibrium]),
    ),
    ...(isLinked(market) ? NETWORK_ROWS.map((rows) => plainLayout(capitalised(rows), DETAILS[rows](market))) : []),
    plainLayout("Firms", firmDetail(market)),
    plainLayout(`${capitalised(rowNoun(market))}s`, rowDetail(market)),
    ...(market.constraints?.length ? [plainLayout("Constraints", constraints)] : []),
  ];
}

/** Solutions, each with its cells for the `leading` columns. */
export function datasetOfSolutions(
  layout: Layout,
  leading: readonly Column[],
  solutions: readonly (readonly [solution: Solution, lead: readonly Cell[]])[],
): Dataset {
  return {
    name: layout.name,
    columns: [...leading, ...layout.columns],
    groups: {
      *[Symbol.iterator]() {
        for (const [solution, lead] of solutions) yield* layout.groupsOf(solution, lead);
      },
    },
  };
}
