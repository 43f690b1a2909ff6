/** What was observed in a market, for `calibrate`. */

import type { Market, Observations } from "../games/kinds.js";
import { kindOf } from "../games/kinds.js";
import type { Sources } from "../model/sources.js";
import type { Locator } from "./market/locate.js";
import { inTable, locatorOf } from "./market/locate.js";
import { readPairs } from "./market/pairs.js";
import { referencesTo } from "./market/row-references.js";
import type { ReadOptions } from "./options.js";
import type { Files } from "./reading.js";
import { Reading } from "./reading.js";
import { layoutOf } from "./table/headers.js";
import { matchColumns } from "./table/match-columns.js";
import { readTable } from "./table/read-table.js";
import type { Values } from "./table/records.js";
import { readRecords } from "./table/records.js";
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
  options: ReadOptions = {},
): Promise<LoadedObservations> {
  const reading = new Reading(source, options);
  const { columns, assumptions: declared } = kindOf({ game }).calibrator!;
  const table = await readTable({ file: path }, layoutOf(columns), reading);
  const positions = matchColumns(table, columns);
  const records = readRecords(table, columns, positions);
  const marginColumn = positions.get("margin");
  if (marginColumn !== undefined) settleMargins(table, records, marginColumn);
  table.finish();
  const observed = { game, firms: records, ...assumptions };
  for (const [key, pairs] of Object.entries(declared)) {
    const file = assumptions[key];
    if (typeof pairs !== "object" || typeof file !== "string") continue;
    Reflect.set(observed, key, await readPairs({ file }, pairs, referencesTo(observed as unknown as Market), reading));
  }
  const locate = locatorOf((problem) => (problem.row === undefined ? problem : inTable(problem, table, positions)));
  return { observed: observed as unknown as Observations, files: reading.files, notes: reading.notes, locate };
}

/** Under "Margin (%)", 43.5 is 43.5%. But a workbook holds 0.435 for a cell that shows 43.5%, under the same header. */
function settleMargins(table: Table, records: readonly Values[], column: number): void {
  if (!/%|percent/i.test(table.headers[column])) return;
  const bare = records.filter((_, index) => !String(table.rows[index].cells[column]).includes("%"));
  if (bare.some(({ margin }) => Number(margin) > 1))
    for (const values of bare) values.margin = Number(values.margin) / 100;
  else if (bare.length > 0) table.note("margins-as-fractions", "no margin is above 1, so 0.4 was taken as 40%.");
}
