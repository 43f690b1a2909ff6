/** Puts a market together from a model's keys, its firms table and the further tables that its kind declares. */
import { kindOf, type Market } from "../../games/kinds.js";
import { setValueAt, valueAt } from "../../model/declarations/by-name.js";
import { tableColumns } from "../../model/declarations/columns.js";
import { holderOf, type TableKey } from "../../model/declarations/format.js";
import type { Constraint, FormatVersion, MarketBase, Stake, Tax } from "../../model/market.js";
import { spellerAmong } from "../../model/names/name-index.js";
import type { VersionInUse } from "../headers/later-columns.js";
import type { Layout } from "../headers/layout.js";
import type { LoadContext } from "../load-context.js";
import { inTable, type TableLocator } from "../locate-problems.js";
import type { TableReference, TableSource } from "../read-options.js";
import { droppedNames, type Rows } from "../rows/read-rows.js";
import { headersIn, layoutWith, type Recipe } from "../rows/recipe.js";
import { unvalidated } from "../rows/row-values.js";
import type { Table } from "../table/table.js";
import { readFirms } from "./firms-table.js";
import { readPairs } from "./pairs-table.js";
import { type RowNaming, readPoints } from "./points-table.js";
import { readRecordsTable } from "./records-table.js";
import { referencesTo } from "./row-references.js";
import { readWide } from "./wide-table.js";

/** All that describes a market but its firms table. Each further table stands under its key, as a `TableSource`. */
export interface MarketSettings extends Omit<MarketBase, "firms" | "game">, Recipe {
  readonly game: Market["game"];
  readonly demand?: { readonly type?: string };
}

interface AssembledMarket {
  /** Not yet validated. */
  readonly market: Market;
  /** For a problem with a row of any of its tables, and not with the model's own keys. */
  readonly locateRow: TableLocator;
}

export function firmsLayout(settings: MarketSettings, version: FormatVersion): Layout {
  return layoutWith(tableColumns(kindOf(settings).columns, version), settings);
}

/** `labels` are the columns by which targets will pick rows. */
export async function assembleMarket(
  table: Table,
  settings: MarketSettings,
  request: VersionInUse & { readonly labels: readonly string[] },
  context: LoadContext,
): Promise<AssembledMarket> {
  const kind = kindOf(settings);
  const { columns, where, lookups, ...plain } = settings;
  const recipe = { columns, where, lookups };
  const firms = await readFirms(
    table,
    { ...request, format: kind, recipe, weights: weightsIn(plain), keys: Object.keys(plain) },
    context,
  );
  const version = request.version > 1 && { version: request.version };
  const market = namedAsInRows(unvalidated<Market>({ ...plain, ...version, firms: firms.records }), firms);
  const locators: TableLocator[] = [];
  for (const further of kind.tables) {
    const source = fileNamedFor(further, market);
    if (typeof source !== "object") continue;
    const references = referencesTo(market, droppedNames(firms, kind.rowName));
    const naming = { references, rowName: kind.rowName, mapping: headersIn(recipe) };
    const locate = await readInto(market, further, source, naming, context);
    if (locate) locators.push(locate);
  }
  for (const { code, text } of kind.notes?.(market, (row) => table.rows[row].line) ?? []) table.note(code, text);
  const locateRow: TableLocator = (problem) => {
    const inFurtherTable = locators.map((locate) => locate(problem)).find(Boolean);
    return inFurtherTable ?? (problem.row === undefined ? undefined : inTable(problem, table, firms.positions));
  };
  return { market, locateRow };
}

/** The file that a model names for a further table. `undefined` if it names none, or gives one number in its place. */
export function fileNamedFor(table: TableKey, model: object): TableReference | undefined {
  const written = valueAt(holderOf(model, table), table.key) as TableReference | number | undefined;
  return typeof written === "number" ? undefined : written;
}

/** Puts what a further table holds in place of its path. Returns its locator, if validation may speak of its rows. */
async function readInto(
  market: Market,
  table: TableKey,
  source: TableSource,
  naming: RowNaming,
  context: LoadContext,
): Promise<TableLocator | undefined> {
  const store = (value: unknown): void => setValueAt(holderOf(market, table), table.key, value);
  switch (table.shape) {
    case "wide":
      store(await readWide(source, table, naming.references, context));
      return undefined;
    case "pairs":
      store(await readPairs(source, table, naming.references, context));
      return undefined;
    case "records": {
      const { records, locate } = await readRecordsTable(source, table, naming.references, context);
      store(records);
      return locate;
    }
    case "points": {
      const { byRow, locate } = await readPoints(source, table, naming, context);
      for (const [row, points] of byRow)
        setValueAt(
          market.firms[row],
          table.into,
          points.map(({ values }) => values),
        );
      Reflect.deleteProperty(market, table.key);
      return locate;
    }
  }
}

/** The columns that constraints and the tax weight by. */
export function weightsIn({ constraints = [], tax }: Pick<MarketBase, "constraints" | "tax">): string[] {
  return [...constraints, tax].flatMap((part) => part?.weights ?? []);
}

/** The model, with its weights and the firms of its stakes called as the rows call them. */
export function namedAsInRows<Model extends Pick<MarketBase, "constraints" | "tax" | "stakes">>(
  market: Model,
  { weightsName, records }: Rows,
): Model {
  const renamed = <Part extends Constraint | Tax>(part: Part): Part =>
    part.weights === undefined ? part : { ...part, weights: weightsName(part.weights) };
  const { constraints, tax, stakes } = market;
  return {
    ...market,
    ...(constraints && { constraints: constraints.map(renamed) }),
    ...(tax && { tax: renamed(tax) }),
    ...(stakes && { stakes: spelledAsInRows(stakes, records) }),
  };
}

function spelledAsInRows(stakes: readonly Stake[], records: Rows["records"]): Stake[] {
  const spelled = spellerAmong(records.map(({ firm }) => String(firm)));
  return stakes.map((stake) => ({ ...stake, firm: spelled(stake.firm), in: spelled(stake.in) }));
}
