/** A table's rows under our column names, as a recipe says to understand them. Firms and observations are both read so. */
import { type Column, columnCalled } from "../../model/declarations/columns.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import { quote } from "../../model/errors/problems.js";
import { closest, suggestion } from "../../model/errors/suggest.js";
import { foldKey } from "../../model/names/folding.js";
import { cellText } from "../cells/text.js";
import type { Line } from "../grid/grid.js";
import { checkAbsentColumns, findColumns, findNamed, type Mapping, type Positions } from "../headers/match-columns.js";
import type { LoadContext } from "../load-context.js";
import type { Table } from "../table/table.js";
import { warnOfBearingColumns } from "./bearing-columns.js";
import { ColumnRules } from "./column-rules.js";
import { FurtherColumns } from "./further-columns.js";
import { refusePercents } from "./percents.js";
import { headersIn, type Recipe } from "./recipe.js";
import { addTo, type RowValues, readRecords, unifyNames } from "./row-values.js";
import { selectRows } from "./select-rows.js";

export interface FoundColumns {
  readonly positions: Positions;
  /** The absent columns that need not be looked for, since others stand in for them. */
  readonly spared: readonly string[];
}

export interface RowsRequest {
  readonly columns: readonly Column[];
  readonly recipe: Recipe;
  /** The columns that constraints and the tax weight by, and those by which targets will pick rows. */
  readonly weights?: readonly string[];
  readonly labels?: readonly string[];
  /** The keys that the model has, which may stand in for a required column. */
  readonly keys?: readonly string[];
  /** Whether a recipe may name a column that nothing uses, as a name for targets to use. */
  readonly allowsSpareNames?: boolean;
  /** Finds the columns, in place of matching their names. */
  find?(mapping: Mapping): FoundColumns;
  /** A last look at the headers, once every use is declared. */
  inspect?(positions: Positions, mapping: Mapping): void;
}

export interface Rows {
  /** Read, but not yet validated. The table is not yet finished. */
  readonly records: RowValues[];
  readonly positions: Positions;
  /** The rows that `where` left out. */
  readonly dropped: readonly Line[];
  /** A weights column's name in the rows: ours, if it is one of the table's own columns. */
  weightsName(this: void, written: string): string;
}

export async function readRows(table: Table, request: RowsRequest, context: LoadContext): Promise<Rows> {
  const { recipe, weights = [], labels = [], keys = [] } = request;
  const readable = request.columns.filter(({ needsKey }) => !needsKey);
  context.options.onTable?.(table.written, readable);
  const selection = await selectRows(table, recipe, readable, context);

  // Every column's use is declared before any row is read, since the decimal mark is found from all that hold numbers.
  const mapping = headersIn(recipe);
  const { positions, spared } = request.find?.(mapping) ?? {
    positions: findColumns(table, readable, mapping),
    spared: [],
  };
  table.problems.throwIfAny();
  const rules = new ColumnRules(table, recipe, readable, positions);
  const further = new FurtherColumns(table, readable, positions, { mapping, rules });
  const weightsNames = new Map(weights.map((written) => [written, further.addWeights(written)]));
  further.addFormulaNames();
  const isUsed = (name: string): boolean =>
    further.isUsed(name) || rules.isNamed(name) || selection.keys.has(name) || labels.includes(name);
  const spareNames = Object.keys(recipe.columns ?? {}).filter((name) => !isUsed(name));
  checkSpareNames(table, request, spareNames);
  const labelled = labelColumns(table, selection.keys, labels, (name) => findNamed(table, name, readable, mapping));
  request.inspect?.(positions, mapping);
  const isGiven = (name: string): boolean => positions.has(name) || rules.has(name) || keys.includes(name);
  const columns = readable
    .filter(({ name }) => !rules.has(name) && !spared.includes(name))
    .map((column) => requiredIfNeeded(column, isGiven));
  checkAbsentColumns(table, columns, positions, mapping);
  warnOfBearingColumns(table, readable, positions, recipe);

  const records = readRecords(table, columns, positions);
  rules.fill(records);
  further.fill(records);
  for (const [name, position] of labelled) {
    if (readable.some((column) => column.name === name)) continue;
    table.rows.forEach((row, k) => addTo(records[k], "labels", name, cellText(table.cell(row, position))));
  }
  for (const { name } of readable.filter(({ groupsRows }) => groupsRows)) unifyNames(table, records, name);
  refusePercents(table, readable, positions);
  return {
    records,
    positions: new Map([...rules.positions, ...further.positions, ...positions]),
    dropped: selection.dropped,
    weightsName: (written) => weightsNames.get(written) ?? written,
  };
}

/** A column is required where none of those that could stand in for it is given. */
function requiredIfNeeded(column: Column, isGiven: (name: string) => boolean): Column {
  return column.requiredUnless && !column.requiredUnless.some(isGiven) ? { ...column, required: true } : column;
}

/**
 * The columns that the rows keep as text: the keys that they were picked by, and those that targets will pick them by.
 * A target whose column the table lacks is refused when it is applied.
 */
function labelColumns(
  table: Table,
  keys: Positions,
  asked: readonly string[],
  find: (name: string) => number | undefined,
): Positions {
  const labelled = new Map(keys);
  for (const name of asked) {
    const position = find(name);
    if (position !== undefined && ![...labelled.keys()].some((each) => foldKey(each) === foldKey(name)))
      labelled.set(name, position);
  }
  for (const [name, position] of labelled) table.use(position, name, false);
  return labelled;
}

/** A name that nothing uses is most likely a slip for one of our columns. */
function checkSpareNames(table: Table, { columns, allowsSpareNames }: RowsRequest, names: readonly string[]): void {
  const known = columns.map(({ name }) => name);
  for (const name of names.filter((each) => !known.includes(each))) {
    if (allowsSpareNames && closest(name, known) === undefined && !columnCalled(name, columns)) {
      table.note("spare-name", `${quote(name)} in "columns" is no column of this game, and nothing uses it.`);
      continue;
    }
    const cause = `${quote(name)} is no column of this game, and no weights or formula use it.`;
    table.problems.add({
      column: `columns.${name}`,
      cause,
      remedy: suggestion(columnCalled(name, columns)?.name ?? name, known),
    });
  }
}

/** The firms and the names in the rows that were left out. */
export function droppedNames({ dropped, positions }: Rows, rowName: Column): string[] {
  const naming = [FIRM, rowName].flatMap(({ name }) => positions.get(name) ?? []);
  return dropped.flatMap(({ cells }) => naming.map((position) => cellText(cells[position])));
}
