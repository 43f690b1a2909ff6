/** A table of observed prices, sales and margins, to which a model is calibrated. */
import { valueAt } from "../../model/declarations/by-name.js";
import type { Column } from "../../model/declarations/columns.js";
import { hasMeasure } from "../../model/declarations/likeness.js";
import { currencyOf } from "../cells/numbers.js";
import type { Line } from "../grid/grid.js";
import { findNamed } from "../headers/match-columns.js";
import { parseHeader } from "../headers/parse-header.js";
import type { LoadContext } from "../load-context.js";
import type { TableSource } from "../read-options.js";
import { type Rows, type RowsRequest, readRows } from "../rows/read-rows.js";
import { layoutWith } from "../rows/recipe.js";
import type { RowValues } from "../rows/row-values.js";
import { readTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";

export async function readObservations(
  source: TableSource,
  request: RowsRequest,
  assumptions: object,
  context: LoadContext,
): Promise<{ table: Table; rows: Rows }> {
  const { columns: all, recipe } = request;
  const table = await readTable(source, layoutWith(all, recipe), context);
  const has = (name: string): boolean =>
    valueAt(assumptions, name) !== undefined ||
    Boolean(recipe.columns?.[name]) ||
    findNamed(table, name, all, {}) !== undefined;
  // Of two columns that stand for each other, such as quantity and share, only one is read.
  const hasStandIn = ({ name }: Column): boolean =>
    !has(name) && all.some((other) => other.inPlaceOf === name && has(other.name));
  const columns = all.filter((column) => !(column.inPlaceOf && has(column.inPlaceOf)) && !hasStandIn(column));
  const rows = await readRows(table, { ...request, columns }, context);
  const marginColumn = rows.positions.get("margin");
  if (marginColumn !== undefined)
    marginsToFractions(table, rows.records, marginColumn, Number(valueAt(assumptions, "price")));
  table.finish();
  return { table, rows };
}

/** Makes each margin a fraction of the price. A currency sign, in a cell, its format or the header, says that it is money. */
function marginsToFractions(table: Table, records: readonly RowValues[], column: number, marketPrice: number): void {
  const header = parseHeader(table.headers[column]);
  const hasPercentSign = (index: number): boolean => String(table.cell(table.rows[index], column)).includes("%");
  const unmarked = records.filter(({ margin }, index) => margin !== undefined && !hasPercentSign(index));
  if (unmarked.length === 0) return;
  const hasCurrencySign = (row: Line): boolean =>
    currencyOf(String(table.cell(row, column))) !== undefined || Boolean(row.inMoney?.includes(column));
  if (
    table.rows.some(hasCurrencySign) ||
    ((hasMeasure(header, "money") || header.units.some(({ per }) => per.length > 0)) && !hasMeasure(header, "percent"))
  ) {
    for (const values of unmarked) values.margin = Number(values.margin) / Number(values.price ?? marketPrice);
    table.note("margins-in-money", "the margins are in money, so each was divided by its price.");
    return;
  }
  if (!hasMeasure(header, "percent")) return;
  // Under "Margin (%)", 43.5 is 43.5%. But a workbook holds 0.435 for a cell that shows 43.5%, under the same header.
  if (unmarked.some(({ margin }) => Number(margin) > 1)) {
    for (const values of unmarked) values.margin = Number(values.margin) / 100;
  } else table.note("margins-as-fractions", "no margin is above 1, so 0.4 was taken as 40%.");
}
