/** A market as files that `loadModel` reads back exactly. */

import { stringify } from "csv-stringify/sync";
import type { Market, Row } from "../../games/kinds.js";
import { kindOf } from "../../games/kinds.js";
import { longForm, matrixOf } from "../../games/shared/data/long-form.js";
import { withTextMark } from "../../input/cells/text.js";
import type { Cell } from "../../input/grid/grid.js";
import { nearlyNamed } from "../../input/headers/lookalikes.js";
import type { DocumentKind } from "../../input/json/schemas.js";
import { referencesTo } from "../../input/market/row-references.js";
import type { Column } from "../../model/declarations/columns.js";
import { tableColumns } from "../../model/declarations/columns.js";
import type { TableKey } from "../../model/declarations/format.js";
import { holderOf } from "../../model/declarations/format.js";
import { LATEST_VERSION } from "../../model/market.js";
import { ownCell } from "../shared/inputs.js";

/** Text by file name. */
export type TextFiles = Readonly<Record<string, string>>;

/** The schemas are copied here, so that `$schema` resolves offline and wherever the folder is sent. */
export const SCHEMA_FOLDER = ".oligo";

/**
 * A calibrated market is written as it was fitted, without its observations. With `keepsVersion`, a market of version 1 stays one
 * if it can, since version 2 would withdraw products that it lets sell below 0.
 */
export function modelFiles(market: Market, { keepsVersion = false } = {}): TextFiles {
  const { firms, game, title, description, version, fittedTo: _origin, ...others } = market;
  const kind = kindOf(market);
  const isGiven = ({ name }: Column): boolean => firms.some((row) => ownCell(row, name) !== undefined);
  // A further column may look like one that the table lacks, which the reader refuses unless it is told.
  const further = new Set(firms.flatMap((row) => Object.keys(row.extra ?? {})));
  const lacking = [...further]
    .flatMap((header) => nearlyNamed(header, kind.columns) ?? [])
    .filter((column) => !isGiven(column));
  const isFirstVersion =
    keepsVersion && version !== LATEST_VERSION && !kind.columns.some((column) => column.since && isGiven(column));
  const model = structuredClone({
    // With no version, a file is of the earliest that has all its keys.
    ...(isFirstVersion && { version: undefined }),
    game,
    title,
    description,
    firms: "firms.csv",
    ...(lacking.length > 0 && { columns: Object.fromEntries(lacking.map(({ name }) => [name, null])) }),
    ...others,
  });
  const tables: Record<string, string> = { "firms.csv": firmsTable(firms, tableColumns(kind.columns)) };
  for (const table of kind.tables) {
    const text = table.shape === "pairs" ? squareTable(market, table) : longTable(market, table);
    if (text !== undefined) tables[table.fileName] = text;
    // An empty list of records is left out of the model file.
    if (text !== undefined || table.shape === "records")
      Reflect.set(holderOf(model, table), table.key, text && table.fileName);
  }
  return { "model.json": documentText("model", model), ...tables };
}

export function documentText(kind: DocumentKind, content: object): string {
  return `${JSON.stringify({ $schema: `./${schemaCopy(kind)}`, version: LATEST_VERSION, ...content }, withoutUnlimited, 2)}\n`;
}

/** JSON has no infinity, and a bound that is left out is unlimited. */
function withoutUnlimited(_key: string, value: unknown): unknown {
  return value === Infinity || value === -Infinity ? undefined : value;
}

export function schemaCopy(kind: DocumentKind): string {
  return `${SCHEMA_FOLDER}/${kind}.schema.json`;
}

function firmsTable(rows: readonly Row[], own: readonly Column[]): string {
  const cellOf = (row: Row, name: string): Cell | undefined =>
    Object.hasOwn(row, name) ? ownCell(row, name) : row.extra?.[name];
  const further = rows.flatMap((row) => Object.keys(row.extra ?? {}));
  const all = new Set([...own.map(({ name }) => name), ...further]);
  const columns = [...all].filter((name) => rows.some((row) => cellOf(row, name) !== undefined));
  return csv([columns, ...rows.map((row) => columns.map((name) => cellOf(row, name) ?? ""))]);
}

function longTable(market: Market, table: TableKey): string | undefined {
  const { headers, rows } = longForm(market, table);
  return rows.length > 0 ? csv([headers, ...rows]) : undefined;
}

function squareTable(market: Market, table: TableKey): string | undefined {
  const matrix = matrixOf(market, table);
  const labels = referencesTo(market).finder.labels();
  if (!matrix) return undefined;
  // Millions of numbers are written several times as fast a row at a time. JSON gives finite ones the same digits.
  const lines = matrix.map((values, row) => {
    const label = csvLines([[labels[row]]]).slice(0, -1);
    return `${label},${JSON.stringify(Array.from(values)).slice(1, -1)}\n`;
  });
  return markedIfUnicode(csvLines([[table.columns[0].name, ...labels]])) + lines.join("");
}

/** With commas between the cells, a dot can only be a decimal point. */
export function csv(rows: readonly (readonly Cell[])[], delimiter = ","): string {
  return markedIfUnicode(csvLines(rows, delimiter));
}

function csvLines(rows: readonly (readonly Cell[])[], delimiter = ","): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? withTextMark(cell) : cell)));
  return stringify(cells, { delimiter });
}

/** The mark tells Excel that this is UTF-8. */
function markedIfUnicode(text: string): string {
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
