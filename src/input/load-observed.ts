/** What was observed in a market, for `calibrate`. */
import { CAPACITY, type Column, FIRM, PRODUCT } from "../model/columns.js";
import type { Market } from "../model/market.js";
import type { Sources } from "../model/sources.js";
import { inTable, type Locator, locatorOf } from "./market/locate.js";
import { DIVERSIONS, readPairs } from "./market/pairs.js";
import { referencesTo } from "./market/row-references.js";
import type { ReadOptions } from "./options.js";
import { Reading } from "./reading.js";
import { layoutOf } from "./table/headers.js";
import { matchColumns } from "./table/match-columns.js";
import { readTable } from "./table/read-table.js";
import { readRecords, type Values } from "./table/records.js";
import type { Table } from "./table/table.js";

interface ObservedRows {
  cournot: { firm: string; quantity: number; capacity?: number };
  bertrand: { firm: string; product?: string; price: number; quantity: number; margin: number };
}

interface LoadedObservations<Game extends Market["game"]> extends Sources {
  /** Read, but not checked for meaning. */
  readonly rows: ObservedRows[Game][];
  /** In row order: `diversions[from][to]`. */
  readonly diversions?: number[][];
  readonly locate: Locator;
}

const QUANTITY: Column = {
  name: "quantity",
  holds: "any",
  required: true,
  synonyms: ["output", "volume", "units sold"],
};

const OBSERVED_COLUMNS: Readonly<Record<Market["game"], readonly Column[]>> = {
  cournot: [FIRM, QUANTITY, CAPACITY],
  bertrand: [
    FIRM,
    PRODUCT,
    { name: "price", holds: "any", required: true },
    QUANTITY,
    { name: "margin", holds: "any", required: true, synonyms: ["lerner", "lerner index"] },
  ],
};

export async function loadObserved<Game extends Market["game"]>(
  game: Game,
  path: string,
  options: ReadOptions & { readonly diversions?: string } = {},
): Promise<LoadedObservations<Game>> {
  const reading = new Reading(options);
  const columns = OBSERVED_COLUMNS[game];
  const table = await readTable({ file: path }, layoutOf(columns), reading);
  const positions = matchColumns(table, columns);
  const records = readRecords(table, columns, positions);
  const marginColumn = positions.get("margin");
  if (marginColumn !== undefined) settleMargins(table, records, marginColumn);
  table.finish();
  const products = (): Market => ({ game, firms: records }) as unknown as Market;
  const diversions =
    options.diversions === undefined
      ? undefined
      : await readPairs({ file: options.diversions }, DIVERSIONS, referencesTo(products()), reading);
  const locate = locatorOf((problem) => (problem.row === undefined ? problem : inTable(problem, table, positions)));
  return { rows: records as ObservedRows[Game][], diversions, files: reading.files, notes: reading.notes, locate };
}

/** Under "Margin (%)", 43.5 is 43.5%. But a workbook holds 0.435 for a cell that shows 43.5%, under the same header. */
function settleMargins(table: Table, records: readonly Values[], column: number): void {
  if (!/%|percent/i.test(table.headers[column])) return;
  const bare = records.filter((_, index) => !String(table.rows[index].cells[column]).includes("%"));
  if (bare.some(({ margin }) => Number(margin) > 1))
    for (const values of bare) values.margin = Number(values.margin) / 100;
  else if (bare.length > 0) table.note("margins-as-fractions", "no margin is above 1, so 0.4 was taken as 40%.");
}
