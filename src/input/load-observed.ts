/** What was observed in a market, for `calibrate`. */
import { calibratorOf, kindOf, type Market, type Observations } from "../games/kinds.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import { type Column, tableColumns } from "../model/declarations/columns.js";
import type { InputProblem } from "../model/errors/input-error.js";
import type { Sources } from "../model/sources.js";
import { currencyOf } from "./cells/numbers.js";
import type { Files } from "./files.js";
import type { Line } from "./grid/grid.js";
import { LoadContext } from "./load-context.js";
import { inTable, type Locator, locatorOf } from "./locate-problems.js";
import { type MarketSettings, weightsIn, withWeightsNamed } from "./market/assemble.js";
import { readPairs } from "./market/pairs-table.js";
import { referencesTo } from "./market/row-references.js";
import type { ReadOptions, TableSource } from "./read-options.js";
import { droppedNames, type Rows, type RowsRequest, readRows } from "./rows/read-rows.js";
import { findNamed, layoutWith, type Recipe } from "./rows/recipe.js";
import type { Values } from "./rows/row-values.js";
import { readTable } from "./table/read-table.js";
import type { Table } from "./table/table.js";

interface LoadedObservations extends Sources {
  /** Read, but not checked for meaning. */
  readonly observed: Observations;
  readonly locate: Locator;
}

/** `assumptions` go into the observations as they are, but for one that is a table, which is given by its path. */
export async function loadObserved(
  source: Files,
  path: string,
  { game, demand, ...assumptions }: Pick<MarketSettings, "game" | "demand">,
  { recipe = {}, ...options }: ReadOptions & { readonly recipe?: Recipe } = {},
): Promise<LoadedObservations> {
  const context = new LoadContext(source, options);
  const { rowName } = kindOf({ game });
  const calibrator = calibratorOf({ game, demand });
  const declared = calibrator.assumptions;
  // With no model file there is no version to ask for, so the headers mean what they did in version 1.
  const { table, rows } = await readObservations(
    { file: path },
    { columns: tableColumns(calibrator.columns, 1), recipe },
    assumptions,
    context,
  );
  const { positions } = rows;
  const records = rows.records.map(({ extra: _extra, labels: _labels, computed: _computed, ...own }) => own);
  const observed = { game, firms: records, ...(demand && { demand }), ...assumptions };
  for (const [key, pairs] of Object.entries(declared)) {
    const file: unknown = Reflect.get(assumptions, key);
    if (typeof pairs !== "object" || typeof file !== "string") continue;
    const references = referencesTo(observed as unknown as Market, droppedNames(rows, rowName));
    Reflect.set(observed, key, await readPairs({ file }, pairs, references, context));
  }
  const locate = locatorOf((problem) => (problem.row === undefined ? problem : inTable(problem, table, positions)));
  return { observed: observed as unknown as Observations, files: context.files, notes: context.notes, locate };
}

/** A model file's `observed` table, under the model's other settings. */
export async function readObservedModel(
  source: TableSource,
  settings: MarketSettings,
  labels: readonly string[],
  context: LoadContext,
): Promise<{ model: ObservedModel; placeRow(this: void, problem: InputProblem): InputProblem }> {
  const { columns, where, lookups, ...plain } = settings;
  const request = {
    columns: tableColumns(calibratorOf(settings).columns),
    recipe: { columns, where, lookups },
    weights: weightsIn(plain),
    labels,
    allowsSpareNames: true,
  };
  const { table, rows } = await readObservations(source, request, settings.demand ?? {}, context);
  const model = withWeightsNamed({ ...plain, observed: rows.records } as unknown as ObservedModel, rows);
  return { model, placeRow: (problem) => inTable(problem, table, rows.positions) };
}

async function readObservations(
  source: TableSource,
  request: RowsRequest,
  assumptions: object,
  context: LoadContext,
): Promise<{ table: Table; rows: Rows }> {
  const { columns: all, recipe } = request;
  const table = await readTable(source, layoutWith(all, recipe), context);
  const has = (name: string): boolean =>
    Reflect.get(assumptions, name) !== undefined ||
    Boolean(recipe.columns?.[name]) ||
    findNamed(table, name, all, {}) !== undefined;
  const hasStandIn = ({ name }: Column): boolean =>
    !has(name) && all.some((other) => other.inPlaceOf === name && has(other.name));
  const columns = all.filter((column) => !(column.inPlaceOf && has(column.inPlaceOf)) && !hasStandIn(column));
  const rows = await readRows(table, { ...request, columns }, context);
  const marginColumn = rows.positions.get("margin");
  if (marginColumn !== undefined)
    settleMargins(table, rows.records, marginColumn, Number(Reflect.get(assumptions, "price")));
  table.finish();
  return { table, rows };
}

const MONEY_HEADER = /\p{Sc}|(\b|_)(usd|eur|gbp|chf|aud|cad|per[ _]unit)(\b|_)/iu;

/** Makes each margin a fraction of the price. A currency sign, in a cell, its format or the header, says that it is money. */
function settleMargins(table: Table, records: readonly Values[], column: number, marketPrice: number): void {
  const header = table.headers[column];
  const isPercent = (index: number): boolean => String(table.cell(table.rows[index], column)).includes("%");
  const bare = records.filter(({ margin }, index) => margin !== undefined && !isPercent(index));
  const hasSign = (row: Line): boolean =>
    currencyOf(String(table.cell(row, column))) !== undefined || Boolean(row.inMoney?.includes(column));
  const saysPercent = /%|percent/i.test(header);
  if (bare.length > 0 && (table.rows.some(hasSign) || (MONEY_HEADER.test(header) && !saysPercent))) {
    for (const values of bare) values.margin = Number(values.margin) / Number(values.price ?? marketPrice);
    table.note("margins-in-money", "the margins are in money, so each was divided by its price.");
  } else if (saysPercent && bare.some(({ margin }) => Number(margin) > 1)) {
    // Under "Margin (%)", 43.5 is 43.5%. But a workbook holds 0.435 for a cell that shows 43.5%, under the same header.
    for (const values of bare) values.margin = Number(values.margin) / 100;
  } else if (saysPercent && bare.length > 0)
    table.note("margins-as-fractions", "no margin is above 1, so 0.4 was taken as 40%.");
}
