/** What was observed in a market, for `calibrate`. */

import type { Market, Observations } from "../games/kinds.js";
import { kindOf } from "../games/kinds.js";
import { tableColumns } from "../model/columns.js";
import type { Sources } from "../model/sources.js";
import type { Locator } from "./market/locate.js";
import { inTable, locatorOf } from "./market/locate.js";
import { readPairs } from "./market/pairs.js";
import { referencesTo } from "./market/row-references.js";
import type { ReadOptions } from "./options.js";
import type { Files } from "./reading.js";
import { Reading } from "./reading.js";
import { droppedNames, readRows } from "./rows/read-rows.js";
import type { Recipe } from "./rows/recipe.js";
import { layoutWith } from "./rows/recipe.js";
import type { Line } from "./table/grid.js";
import { currencyOf } from "./table/numbers.js";
import { readTable } from "./table/read-table.js";
import type { Values } from "./table/records.js";
import { Table } from "./table/table.js";

interface LoadedObservations extends Sources {
  /** Read, but not checked for meaning. */
  readonly observed: Observations;
  readonly locate: Locator;
}

/** `assumptions` go into the observations as they are, but for one that is a table, which is given by its path. */
export async function loadObserved(
  source: Files,
  path: string,
  { game, ...assumptions }: { readonly game: Market["game"] } & Readonly<Record<string, string | number | undefined>>,
  { recipe = {}, ...options }: ReadOptions & { readonly recipe?: Recipe } = {},
): Promise<LoadedObservations> {
  const reading = new Reading(source, options);
  const { calibrator, rowName } = kindOf({ game });
  const { columns: all, assumptions: declared } = calibrator!;
  // With no model file there is no version to ask for, so the headers mean what they did in version 1.
  const columns = tableColumns(all, 1);
  const table = await readTable({ file: path }, layoutWith(columns, recipe), reading);
  const rows = await readRows(table, { columns, recipe }, reading);
  const { positions } = rows;
  const records = rows.records.map(({ extra: _extra, labels: _labels, computed: _computed, ...own }) => own);
  const marginColumn = positions.get("margin");
  if (marginColumn !== undefined) settleMargins(table, records, marginColumn);
  table.finish();
  const observed = { game, firms: records, ...assumptions };
  for (const [key, pairs] of Object.entries(declared)) {
    const file = assumptions[key];
    if (typeof pairs !== "object" || typeof file !== "string") continue;
    const references = referencesTo(observed as unknown as Market, droppedNames(rows, rowName));
    Reflect.set(observed, key, await readPairs({ file }, pairs, references, reading));
  }
  const locate = locatorOf((problem) => (problem.row === undefined ? problem : inTable(problem, table, positions)));
  return { observed: observed as unknown as Observations, files: reading.files, notes: reading.notes, locate };
}

const MONEY_HEADER = /\p{Sc}|(\b|_)(usd|eur|gbp|chf|aud|cad|per[ _]unit)(\b|_)/iu;

/** Makes each margin a fraction of the price. A currency sign, in a cell, its format or the header, says that it is money. */
function settleMargins(table: Table, records: readonly Values[], column: number): void {
  const header = table.headers[column];
  const isPercent = (index: number): boolean => String(table.cell(table.rows[index], column)).includes("%");
  const bare = records.filter((_, index) => !isPercent(index));
  const hasSign = (row: Line): boolean =>
    currencyOf(String(table.cell(row, column))) !== undefined || Boolean(row.inMoney?.includes(column));
  const saysPercent = /%|percent/i.test(header);
  if (bare.length > 0 && (table.rows.some(hasSign) || (MONEY_HEADER.test(header) && !saysPercent))) {
    for (const values of bare) values.margin = Number(values.margin) / Number(values.price);
    table.note("margins-in-money", "the margins are in money, so each was divided by its price.");
  } else if (saysPercent && bare.some(({ margin }) => Number(margin) > 1)) {
    // Under "Margin (%)", 43.5 is 43.5%. But a workbook holds 0.435 for a cell that shows 43.5%, under the same header.
    for (const values of bare) values.margin = Number(values.margin) / 100;
  } else if (saysPercent && bare.length > 0)
    table.note("margins-as-fractions", "no margin is above 1, so 0.4 was taken as 40%.");
}
