/** Loads a model: from a JSON file and the tables that it names, or from a firms table or a table of shares alone. */

import type { FormulaMvi } from "../games/bare-mvi/model.js";
import { isMarket, kindOf, type Model, validateModel } from "../games/kinds.js";
import { selectingColumns } from "../model/changes/selector.js";
import { setValueAt } from "../model/declarations/by-name.js";
import { UNSETTLED } from "../model/declarations/draft.js";
import { holderOf } from "../model/declarations/format.js";
import { InputError, type InputProblem } from "../model/errors/input-error.js";
import type { FormatVersion } from "../model/market.js";
import type { ColumnReading, Sources } from "../model/sources.js";
import { isRecord } from "../model/validation/values.js";
import { allOf, counted, printable } from "../words/phrases.js";
import { withEncodingHints } from "./encoding.js";
import type { Files, OpenedFile } from "./files.js";
import { checkSchema } from "./json/check-schema.js";
import { asDocument, type Document, isScenario } from "./json/document.js";
import type { Fitter } from "./load-context.js";
import { LoadContext, type Watcher } from "./load-context.js";
import { readObservedModel } from "./load-observed.js";
import { isTableOfShares, readShares } from "./load-shares.js";
import { type Locator, located, locatorOf, type ProblemLocator } from "./locate-problems.js";
import { assembleMarket, fileNamedFor, firmsLayout, type MarketSettings } from "./market/assemble.js";
import { refuseSharesFlags, type SharesFlags, sharesFlagsIn } from "./market/shares-alone.js";
import { inFlags, layoutOfAnyKind, refuseFlags, settingsFromFlags } from "./market/table-alone.js";
import type { ReadOptions, TableReference } from "./read-options.js";
import { parseTable, readTable } from "./table/read-table.js";

export interface LoadOptions extends ReadOptions, SharesFlags, Watcher, Fitter {
  /** Reads a table alone, or a model of an earlier version, as this format version. */
  readonly modelVersion?: FormatVersion;
  /** Failing that, the version of a table alone: that of the scenario which names it. Default 1. */
  readonly tableVersion?: FormatVersion;
  /** The changes, axes or targets that will be applied. The rows keep the columns that these pick them by. */
  readonly targets?: readonly string[];
}

export interface LoadedModel extends Sources {
  readonly model: Model;
  readonly columns: ColumnReading[];
  /** Turns row indices and our column names into files, lines and the files' own headers. */
  readonly locate: Locator;
  /** Of a table of shares given alone: what a model file would say beside `observed`. */
  readonly observedKeys?: MarketSettings;
}

/** Read, but not yet validated. */
interface Unchecked extends Pick<LoadedModel, "observedKeys"> {
  readonly model: Model;
  readonly locateProblem: ProblemLocator;
}

/** What the schema lets through, for a market. */
interface MarketFile extends MarketSettings {
  readonly firms: TableReference;
  readonly observed?: TableReference;
}

/** Reads and validates a model file, or a table alone. */
export async function loadModel(source: Files, path: string, options: LoadOptions = {}): Promise<LoadedModel> {
  const context = new LoadContext(source, options);
  const opened = await context.open(path);
  const { model, locateProblem, observedKeys } = await withEncodingHints(context, async () => {
    const document = asDocument(opened, context);
    return document ? fromDocument(document, options, context) : fromTable(opened, options, context);
  });
  const locate = locatorOf(locateProblem);
  await located(locate, () => validateModel(model));
  return { model, files: context.files, notes: context.notes, columns: context.columns, locate, observedKeys };
}

/** Whatever can be read as a firms table is one, unless a flag says otherwise. */
async function fromTable(opened: OpenedFile, options: LoadOptions, context: LoadContext): Promise<Unchecked> {
  const fromShares = (): Promise<Unchecked> =>
    readShares(opened, options, selectingColumns(options.targets ?? []), context);
  if (sharesFlagsIn(options).length > 0 || options.forms) return fromShares();
  try {
    return await fromFirmsTable(opened, options, context);
  } catch (error) {
    if (!(error instanceof InputError) || !(await isTableOfShares(opened, options, context))) throw error;
    // The table is read afresh, and would be noted twice.
    context.notes.length = 0;
    return fromShares();
  }
}

async function fromFirmsTable(opened: OpenedFile, options: LoadOptions, context: LoadContext): Promise<Unchecked> {
  const version = options.modelVersion ?? options.tableVersion ?? 1;
  const table = await parseTable(opened, layoutOfAnyKind(version), context);
  const request = { version, howToUpgrade: "Give --model-version 2", labels: selectingColumns(options.targets ?? []) };
  const { market, locateRow } = await assembleMarket(table, settingsFromFlags(table, options), request, context);
  return { model: market, locateProblem: (problem) => locateRow(problem) ?? inFlags(problem, table.file) };
}

async function fromDocument(document: Document, options: LoadOptions, context: LoadContext): Promise<Unchecked> {
  const { file } = document;
  if (isScenario(document)) {
    throw new InputError({ file, cause: "This is a scenario, not a model.", remedy: "Run it with oligo sweep." });
  }
  refuseFlags(file, options);
  refuseSharesFlags(file, options);
  const version = versionToRead(document, options);
  noteUnconfirmed(file, document.value, context);
  const locateKey: ProblemLocator = (problem) => document.locate(problem);
  const { $schema: _schema, version: _version, guesses: _guesses, gaps: _gaps, ...keys } = document.value;
  const content = withPrintableNames(keys) as FormulaMvi | MarketFile;
  if (!isMarket(content)) return { model: content, locateProblem: locateKey };

  const { firms, observed, ...written } = content;
  const settings = withPathsResolved(written, document);
  const labels = selectingColumns(options.targets ?? []);
  if (observed !== undefined) {
    const problem = whyNotObserved(content);
    if (problem) throw new InputError(locateKey({ column: "observed", ...problem }));
    const { model, locateRow } = await located(locatorOf(locateKey), () =>
      readObservedModel(document.tableAt(observed), settings, labels, context),
    );
    const locateProblem: ProblemLocator = (each) => (isInObservedTable(each) ? locateRow(each) : locateKey(each));
    return { model: await located(locatorOf(locateProblem), () => context.fit(model)), locateProblem };
  }
  const table = await readTable(document.tableAt(firms), firmsLayout(settings, version), context);
  await located(locatorOf(locateKey), () => refuseUnsettled(settings, document.value));
  const request = { version, howToUpgrade: 'Put "version": 2 in the model file', labels };
  const { market, locateRow } = await located(locatorOf(locateKey), () =>
    assembleMarket(table, settings, request, context),
  );
  return { model: market, locateProblem: (problem) => locateRow(problem) ?? locateKey(problem) };
}

/** The file's own format version, or a later one that was asked for. Throws if the file fits no schema. */
function versionToRead(document: Document, { modelVersion }: LoadOptions): FormatVersion {
  const own = checkSchema(document, "model");
  const version = modelVersion ?? own;
  if (version >= own) return version;
  const cause = `The model needs format version ${own}.`;
  throw new InputError({ file: document.file, cause, remedy: "Leave out --model-version." });
}

/** Paths in a model file are relative to it. The keys of further tables are changed in place. */
function withPathsResolved(settings: MarketSettings, document: Document): MarketSettings {
  for (const table of kindOf(settings).tables) {
    const reference = fileNamedFor(table, settings);
    if (reference !== undefined) setValueAt(holderOf(settings, table), table.key, document.tableAt(reference));
  }
  return { ...settings, lookups: settings.lookups?.map((lookup) => ({ ...lookup, ...document.tableAt(lookup) })) };
}

function whyNotObserved(content: MarketFile): InputProblem | undefined {
  if (content.firms !== undefined)
    return { cause: 'It stands in place of "firms", and the model has both.', remedy: "Keep one." };
  const { marker } = kindOf(content);
  return marker ? { cause: `A model with "${marker}" cannot be calibrated.`, remedy: 'Give it "firms".' } : undefined;
}

function isInObservedTable({ row, column = "" }: InputProblem): boolean {
  return row !== undefined || /^(margin|share|quantity|nest)$/.test(column);
}

/** What `init --from` could not know. A result that rests on it must not pass for more than it is. */
export interface Unconfirmed {
  readonly guesses?: Readonly<Record<string, string>>;
  readonly gaps?: readonly string[];
}

function noteUnconfirmed(file: string, { guesses = {}, gaps = [] }: Unconfirmed, context: LoadContext): void {
  const keys = Object.keys(guesses);
  if (keys.length > 0)
    context.note(
      "guesses",
      file,
      `the result rests on guesses at ${allOf(keys)}. Check each, and take it out of "guesses".`,
    );
  if (gaps.length > 0) context.note("gaps", file, `"gaps" lists ${counted(gaps.length, "gap")} in the data.`);
}

/** A draft leaves open what its table does not settle, and the gap that opens with that key says why. */
function refuseUnsettled({ where, columns }: MarketSettings, { gaps = [] }: Unconfirmed): void {
  const keys = Object.entries({ where, columns }).flatMap(([key, entries = {}]) =>
    Object.entries(entries).flatMap(([name, entry]) => (entry === UNSETTLED ? `${key}.${name}` : [])),
  );
  const problems = keys.flatMap((column) => {
    const cause = gaps.find((gap) => gap.startsWith(`${column}: `))?.slice(`${column}: `.length);
    return cause === undefined ? [] : { column, cause, remedy: `Put that in place of the "${UNSETTLED}".` };
  });
  if (problems.length > 0) throw new InputError(problems);
}

/** Names and labels go into terminals and reports, where a control character would act and not be seen. */
function withPrintableNames(value: unknown, key = ""): unknown {
  if (typeof value === "string")
    return /^(title|description|name|price|quantity)$/.test(key) ? printable(value) : value;
  if (Array.isArray(value)) return value.map((item) => withPrintableNames(item));
  if (!isRecord(value) || key === "where" || key === "columns") return value;
  return Object.fromEntries(Object.entries(value).map(([each, part]) => [each, withPrintableNames(part, each)]));
}
