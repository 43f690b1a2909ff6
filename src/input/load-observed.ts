/** Loads what was observed in a market: for `calibrate`, or as a model file's `observed` table. */
import { calibratorOf, kindOf, type Market, type Observations } from "../games/kinds.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import { setValueAt, valueAt } from "../model/declarations/by-name.js";
import { tableColumns } from "../model/declarations/columns.js";
import type { Sources } from "../model/sources.js";
import type { Files } from "./files.js";
import { IN_FLAGS } from "./headers/remedies.js";
import { LoadContext } from "./load-context.js";
import { inTable, type Locator, locatorOf, type ProblemLocator } from "./locate-problems.js";
import { type MarketSettings, namedAsInRows, weightsIn } from "./market/assemble.js";
import { readObservations } from "./market/observed-table.js";
import { readPairs } from "./market/pairs-table.js";
import { referencesTo } from "./market/row-references.js";
import type { ReadOptions, TableSource } from "./read-options.js";
import { droppedNames } from "./rows/read-rows.js";
import type { Recipe } from "./rows/recipe.js";
import { ownColumnsOf, unvalidated } from "./rows/row-values.js";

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
  const context = new LoadContext(source, options, IN_FLAGS);
  const { rowName } = kindOf({ game });
  const calibrator = calibratorOf({ game, demand });
  // With no model file there is no version to ask for, so the headers mean what they did in version 1.
  const { table, rows } = await readObservations(
    { file: path },
    { columns: tableColumns(calibrator.columns, 1), recipe },
    assumptions,
    context,
  );
  const observed = { game, firms: rows.records.map(ownColumnsOf), ...(demand && { demand }), ...assumptions };
  for (const [key, pairs] of Object.entries(calibrator.assumptions)) {
    const file = valueAt(assumptions, key);
    if (typeof pairs !== "object" || typeof file !== "string") continue;
    const references = referencesTo(unvalidated<Market>(observed), droppedNames(rows, rowName));
    setValueAt(observed, key, await readPairs({ file }, pairs, references, context));
  }
  const locate = locatorOf((problem) =>
    problem.row === undefined ? problem : inTable(problem, table, rows.positions),
  );
  return { observed: unvalidated<Observations>(observed), files: context.files, notes: context.notes, locate };
}

/** A model file's `observed` table, under the model's other settings. */
export async function readObservedModel(
  source: TableSource,
  settings: MarketSettings,
  labels: readonly string[],
  context: LoadContext,
): Promise<{ model: ObservedModel; locateRow: ProblemLocator }> {
  const { columns, where, lookups, ...plain } = settings;
  const request = {
    columns: tableColumns(calibratorOf(settings).columns),
    recipe: { columns, where, lookups },
    weights: weightsIn(plain),
    labels,
    allowsSpareNames: true,
  };
  const { table, rows } = await readObservations(source, request, settings.demand ?? {}, context);
  const model = namedAsInRows(unvalidated<ObservedModel>({ ...plain, observed: rows.records }), rows);
  return { model, locateRow: (problem) => inTable(problem, table, rows.positions) };
}
