/** A market from its tables. */
import { kindOf, type Market } from "../../games/kinds.js";
import { tableColumns } from "../../model/declarations/columns.js";
import { holderOf } from "../../model/declarations/format.js";
import type { InputProblem } from "../../model/errors/input-error.js";
import type { Constraint, FormatVersion, MarketBase, Tax } from "../../model/market.js";
import type { Layout } from "../grid/grid.js";
import type { Gate } from "../headers/later-columns.js";
import type { LoadContext } from "../load-context.js";
import { inPoints, inTable } from "../locate-problems.js";
import type { TableSource } from "../read-options.js";
import { droppedNames, type Rows } from "../rows/read-rows.js";
import { headersIn, layoutWith, type Recipe } from "../rows/recipe.js";
import type { Table } from "../table/table.js";
import { readFirms } from "./firms-table.js";
import { readPairs } from "./pairs-table.js";
import { type Points, readPoints } from "./points-table.js";
import { type Records, readRecordsTable } from "./records-table.js";
import { type RowReferences, referencesTo } from "./row-references.js";
import { readWide } from "./wide-table.js";

/** All that describes a market but its firms table. Each further table stands under its key, as a `TableSource`. */
export interface MarketSettings extends Omit<MarketBase, "firms" | "game">, Recipe {
  readonly game: Market["game"];
  readonly demand?: { readonly type?: string };
}

interface AssembledMarket {
  /** Not yet validated. */
  readonly market: Market;
  /** Places a problem with a row of one of its tables. `undefined` if it is with the model's own keys. */
  placeRow(this: void, problem: InputProblem): InputProblem | undefined;
}

export function firmsLayout(settings: MarketSettings, version: FormatVersion): Layout {
  return layoutWith(tableColumns(kindOf(settings).columns, version), settings);
}

export async function assembleMarket(
  table: Table,
  settings: MarketSettings,
  { gate, labels }: { readonly gate: Gate; readonly labels: readonly string[] },
  context: LoadContext,
): Promise<AssembledMarket> {
  const kind = kindOf(settings);
  const { columns, where, lookups, ...plain } = settings;
  const recipe = { columns, where, lookups };
  const mapping = headersIn(recipe);
  const weights = weightsIn(plain);
  const firms = await readFirms(
    table,
    { format: kind, recipe, weights, labels, keys: Object.keys(plain), gate },
    context,
  );
  const version = gate.version > 1 && { version: gate.version };
  const market = withWeightsNamed({ ...plain, ...version, firms: firms.records } as unknown as Market, firms);
  const references = (): RowReferences => referencesTo(market, droppedNames(firms, kind.rowName));
  const pointTables: Points[] = [];
  const recordTables: Records[] = [];
  for (const further of kind.tables) {
    const holder = holderOf(market, further);
    const source: TableSource | number | undefined = Reflect.get(holder, further.key);
    if (typeof source !== "object") continue;
    if (further.shape === "wide") {
      Reflect.set(holder, further.key, await readWide(source, further, references(), context));
      continue;
    }
    if (further.shape === "records") {
      recordTables.push(await readRecordsTable(source, further, references(), context));
      Reflect.set(market, further.key, recordTables.at(-1)!.records);
      continue;
    }
    if (further.shape === "pairs") {
      Reflect.set(market, further.key, await readPairs(source, further, references(), context));
      continue;
    }
    const read = await readPoints(
      source,
      further,
      { references: references(), rowName: kind.rowName, mapping },
      context,
    );
    for (const [row, points] of read.byRow)
      Reflect.set(
        market.firms[row],
        further.into,
        points.map(({ values }) => values),
      );
    Reflect.deleteProperty(market, further.key);
    pointTables.push(read);
  }
  for (const { code, text } of kind.notes?.(market, (row) => table.rows[row].line) ?? []) table.note(code, text);
  return {
    market,
    placeRow: (problem) =>
      problem.row === undefined
        ? recordTables.map(({ place }) => place(problem)).find(Boolean)
        : (inPoints(problem, pointTables) ?? inTable(problem, table, firms.positions)),
  };
}

export function weightsIn({ constraints = [], tax }: Pick<MarketBase, "constraints" | "tax">): string[] {
  return [...constraints, tax].flatMap((part) => part?.weights ?? []);
}

export function withWeightsNamed<Model extends Pick<MarketBase, "constraints" | "tax">>(
  market: Model,
  { weightsName }: Rows,
): Model {
  const renamed = <Part extends Constraint | Tax>(part: Part): Part =>
    part.weights === undefined ? part : { ...part, weights: weightsName(part.weights) };
  const { constraints, tax } = market;
  return {
    ...market,
    ...(constraints && { constraints: constraints.map(renamed) }),
    ...(tax && { tax: renamed(tax) }),
  };
}
