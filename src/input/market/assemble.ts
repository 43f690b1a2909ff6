/** A market from its tables. */
import { COLUMNS } from "../../model/columns.js";
import type { InputProblem } from "../../model/input-error.js";
import type { Constraint, CournotMarket, CournotRow, Demand, Market, Tax } from "../../model/market.js";
import type { TableSource } from "../options.js";
import type { Reading } from "../reading.js";
import type { Layout } from "../table/grid.js";
import { layoutOf } from "../table/headers.js";
import type { Mapping } from "../table/match-columns.js";
import type { Table } from "../table/table.js";
import { type Curves, readCurves } from "./curves.js";
import { type Firms, readFirms } from "./firms.js";
import { inCurves, inTable } from "./locate.js";
import { CROSS_EFFECTS, readPairs } from "./pairs.js";
import { referencesTo } from "./row-references.js";

/** All that describes a market but its firms table. */
export interface MarketSettings extends Pick<Market, "game" | "title" | "description" | "units"> {
  readonly columns?: Mapping;
  readonly demand?: Demand;
  readonly costCurves?: TableSource;
  readonly crossPrice?: number | TableSource;
  readonly constraints?: readonly Constraint[];
  readonly tax?: Tax;
}

interface AssembledMarket {
  /** Not yet validated. */
  readonly market: Market;
  /** Places a problem with a row. */
  placeRow(this: void, problem: InputProblem): InputProblem;
}

export function firmsLayout({ game, columns = {} }: MarketSettings): Layout {
  const mapped = Object.values(columns).filter((header) => header !== null);
  return layoutOf(COLUMNS[game], mapped);
}

export async function assembleMarket(
  table: Table,
  settings: MarketSettings,
  reading: Reading,
): Promise<AssembledMarket> {
  const { columns: mapping = {}, costCurves, crossPrice, ...plain } = settings;
  const weights = [...(plain.constraints ?? []), plain.tax].flatMap((part) => part?.weights ?? []);
  const firms = readFirms(table, { game: plain.game, mapping, weights, hasCurves: costCurves !== undefined });
  let market = withWeightsNamed({ ...plain, firms: firms.rows } as Market, firms);
  let curves: Curves | undefined;
  if (market.game === "cournot") {
    curves = costCurves && (await readCurves(costCurves, referencesTo(market), mapping, reading));
    if (curves) market = withCurves(market, curves);
    noteAddedCosts(market.firms, table);
  } else if (typeof crossPrice === "object") {
    market = { ...market, crossPrice: await readPairs(crossPrice, CROSS_EFFECTS, referencesTo(market), reading) };
  } else if (crossPrice !== undefined) market = { ...market, crossPrice };
  else if (market.firms.length > 1) {
    table.note("no-cross-effects", 'the model has no "crossPrice", so the products do not compete.');
  }
  return {
    market,
    placeRow: (problem) => (curves && inCurves(problem, curves)) ?? inTable(problem, table, firms.positions),
  };
}

function withWeightsNamed(market: Market, { weightsName }: Firms): Market {
  const renamed = <Part extends Constraint | Tax>(part: Part): Part =>
    part.weights === undefined ? part : { ...part, weights: weightsName(part.weights) };
  const { constraints, tax } = market;
  return {
    ...market,
    ...(constraints && { constraints: constraints.map(renamed) }),
    ...(tax && { tax: renamed(tax) }),
  };
}

function withCurves(market: CournotMarket, { points }: Curves): CournotMarket {
  const firms = market.firms.map((row, index) => {
    const cost_curve = points.get(index)?.map(({ output, cost }) => ({ output, cost }));
    return cost_curve ? { ...row, cost_curve } : row;
  });
  return { ...market, firms };
}

/** One might expect a curve or a formula to replace the cost columns. */
function noteAddedCosts(rows: readonly CournotRow[], table: Table): void {
  const index = rows.findIndex(
    (row) => (row.cost_curve ?? row.cost_formula) && (row.marginal_cost || row.quadratic_cost),
  );
  if (index < 0) return;
  const where = `a row that has a curve or formula, such as row ${table.rows[index].line}`;
  table.note("added-costs", `marginal_cost and quadratic_cost are added to the cost of ${where}.`);
}
