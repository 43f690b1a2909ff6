/** The firms table. */
import type { Row } from "../../games/kinds.js";
import { tableColumns } from "../../model/columns.js";
import type { Format } from "../../model/format.js";
import { foldName } from "../../model/names.js";
import { quoteSome } from "../../model/problems.js";
import { checkAbsentColumns, findColumns, type Mapping, type Positions } from "../table/match-columns.js";
import { readRecords, type Values } from "../table/records.js";
import type { Table } from "../table/table.js";
import { FurtherColumns } from "./further-columns.js";
import type { Gate } from "./gate.js";
import { checkLaterColumns } from "./gate.js";

interface FirmsRequest {
  readonly format: Pick<Format, "columns" | "rowName">;
  readonly mapping: Mapping;
  /** The columns that constraints and the tax weight by. */
  readonly weights: readonly string[];
  /** Those that the model has. */
  readonly keys: readonly string[];
  readonly gate: Gate;
}

export interface Firms {
  /** Read but not yet validated. */
  readonly rows: Row[];
  readonly table: Table;
  readonly positions: Positions;
  /** A weights column's name in the rows: ours, if it is one of the table's own columns. */
  weightsName(this: void, written: string): string;
}

export function readFirms(table: Table, { format, mapping, weights, keys, gate }: FirmsRequest): Firms {
  const readable = tableColumns(format.columns, gate.version).filter(({ isReserved }) => !isReserved);
  const positions = findColumns(table, readable, mapping);
  const further = new FurtherColumns(table, tableColumns(format.columns, gate.version), positions, mapping);
  const weightsNames = new Map(weights.map((written) => [written, further.addWeights(written)]));
  further.addFormulaNames();
  checkLaterColumns(table, format.columns, mapping, gate);
  const isGiven = (name: string): boolean => positions.has(name) || keys.includes(name);
  const columns = readable.map((column) =>
    column.requiredUnless && !column.requiredUnless.some(isGiven) ? { ...column, required: true } : column,
  );
  checkAbsentColumns(table, columns, positions, mapping);
  const records = readRecords(table, columns, positions);
  further.fill(records);
  if (positions.has(format.rowName.name)) unifyRowNames(records, format.rowName.name);
  table.finish();
  noteScaledHeaders(table, positions);
  return {
    rows: records as unknown as Row[],
    table,
    positions: new Map([...further.positions, ...positions]),
    weightsName: (written) => weightsNames.get(written) ?? written,
  };
}

/** Spells a firm's "Unit 1" and "UNIT 1" alike, so that validation sees the duplicate. */
function unifyRowNames(records: readonly Values[], column: string): void {
  const firstSpellings = new Map<string, string>();
  for (const values of records) {
    const name = values[column];
    if (typeof name !== "string") continue;
    const key = `${String(values.firm)}\0${foldName(name)}`;
    values[column] = firstSpellings.get(key) ?? name;
    if (!firstSpellings.has(key)) firstSpellings.set(key, name);
  }
}

/** Units are never converted, which matters most where a header says that its numbers are thousands. */
function noteScaledHeaders(table: Table, positions: Positions): void {
  const scale = /[([].{0,30}(000|thousand|million|billion|\b(mn|bn)\b|\b[km]\p{Sc}|\p{Sc}[km]\b)/iu;
  const scaled = [...positions.values()].map((at) => table.headers[at]).filter((header) => scale.test(header));
  if (scaled.length > 0)
    table.note("scaled-units", `took the numbers under ${quoteSome(scaled)} as written, unscaled.`);
}
