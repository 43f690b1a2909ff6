import type { FormulaMvi } from "../games/bare-mvi/model.js";
import { fitted, isMarket, kindOf, type Market, type Model, validateModel } from "../games/kinds.js";
import { selectingColumns } from "../model/changes/selector.js";
import { holderOf } from "../model/declarations/format.js";
import { InputError, type InputProblem } from "../model/errors/input-error.js";
import type { FormatVersion } from "../model/market.js";
import type { ColumnReading, Sources } from "../model/sources.js";
import { isRecord } from "../model/validation/values.js";
import { allOf, counted, printable } from "../words/phrases.js";
import { mindingGuesses } from "./encoding.js";
import type { Files, OpenedFile } from "./files.js";
import { checkShape } from "./json/check-schema.js";
import type { Document } from "./json/document.js";
import { asDocument, isScenario } from "./json/open-document.js";
import { LoadContext, type Watcher } from "./load-context.js";
import { readObservedModel } from "./load-observed.js";
import { type Locator, located, locatorOf } from "./locate-problems.js";
import { assembleMarket, firmsLayout, type MarketSettings } from "./market/assemble.js";
import {
  layoutOfAnyKind,
  placeInFlags,
  refuseFlags,
  settingsFromFlags,
  type TableFlags,
} from "./market/table-alone.js";
import type { ReadOptions, TableReference } from "./read-options.js";
import { parseTable, readTable } from "./table/read-table.js";

export interface LoadOptions extends ReadOptions, TableFlags, Watcher {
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
}

interface Unchecked {
  readonly model: Model;
  place(this: void, problem: InputProblem): InputProblem;
}

/** Reads and validates a model file, or a firms table alone. */
export async function loadModel(source: Files, path: string, options: LoadOptions = {}): Promise<LoadedModel> {
  const context = new LoadContext(source, options);
  const opened = await context.open(path);
  const { model, place } = await mindingGuesses(context, async () => {
    const document = asDocument(opened, context);
    return document ? fromDocument(document, options, context) : fromTable(opened, options, context);
  });
  const locate = locatorOf(place);
  await located(locate, () => validateModel(model));
  return { model, files: context.files, notes: context.notes, columns: context.columns, locate };
}

async function fromTable(opened: OpenedFile, options: LoadOptions, context: LoadContext): Promise<Unchecked> {
  const gate = { version: options.modelVersion ?? options.tableVersion ?? 1, opener: "Give --model-version 2" };
  const table = await parseTable(opened, layoutOfAnyKind(gate.version), context);
  const labels = selectingColumns(options.targets ?? []);
  const { market, placeRow } = await assembleMarket(
    table,
    settingsFromFlags(table, options),
    { gate, labels },
    context,
  );
  return { model: market, place: (each) => placeRow(each) ?? placeInFlags(each, table.file) };
}

async function fromDocument(document: Document, options: LoadOptions, context: LoadContext): Promise<Unchecked> {
  const { file } = document;
  if (isScenario(document)) {
    throw new InputError({ file, cause: "This is a scenario, not a model.", remedy: "Run it with oligo sweep." });
  }
  refuseFlags(file, options);
  const own = checkShape(document, "model");
  const { modelVersion: version = own } = options;
  if (version < own) {
    throw new InputError({
      file,
      cause: `The model needs format version ${own}.`,
      remedy: "Leave out --model-version.",
    });
  }
  const placeKey = (problem: InputProblem): InputProblem => document.locate(problem);
  const { $schema: _schema, version: _version, guesses, gaps, ...keys } = document.value;
  noteUnconfirmed(file, { guesses, gaps } as Unconfirmed, context);
  const content = withPrintableNames(keys) as unknown as
    | FormulaMvi
    | (MarketSettings & { readonly firms: TableReference; readonly observed?: TableReference });
  if (!isMarket(content)) return { model: content, place: placeKey };

  const { firms, observed, ...written } = content;
  for (const further of kindOf(content).tables) {
    const holder = holderOf(written, further);
    const reference: TableReference | number | undefined = Reflect.get(holder, further.key);
    if (reference !== undefined && typeof reference !== "number")
      Reflect.set(holder, further.key, document.tableAt(reference));
  }
  const settings: MarketSettings = {
    ...written,
    lookups: written.lookups?.map((lookup) => ({ ...lookup, ...document.tableAt(lookup) })),
  };
  const labels = selectingColumns(options.targets ?? []);
  if (observed !== undefined) {
    if (firms !== undefined)
      throw new InputError(
        placeKey({
          column: "observed",
          cause: 'It stands in place of "firms", and the model has both.',
          remedy: "Keep one.",
        }),
      );
    const { marker } = kindOf(content);
    if (marker)
      throw new InputError(
        placeKey({
          column: "observed",
          cause: `A model with "${marker}" cannot be calibrated.`,
          remedy: 'Give it "firms".',
        }),
      );
    const { model, placeRow } = await located(locatorOf(placeKey), () =>
      readObservedModel(document.tableAt(observed), settings, labels, context),
    );
    const place = (each: InputProblem): InputProblem =>
      each.row === undefined && !/^(margin|share|quantity|nest)$/.test(each.column ?? "")
        ? placeKey(each)
        : placeRow(each);
    return { model: await located(locatorOf(place), () => fitted<Market>(model)), place };
  }
  const gate = { version, opener: 'Put "version": 2 in the model file' };
  const table = await readTable(document.tableAt(firms), firmsLayout(settings, version), context);
  const { market, placeRow } = await located(locatorOf(placeKey), () =>
    assembleMarket(table, settings, { gate, labels }, context),
  );
  return { model: market, place: (each) => placeRow(each) ?? placeKey(each) };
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

/** Names and labels go into terminals and reports, where a control character would act and not be seen. */
function withPrintableNames(value: unknown, key = ""): unknown {
  if (typeof value === "string")
    return /^(title|description|name|price|quantity)$/.test(key) ? printable(value) : value;
  if (Array.isArray(value)) return value.map((item) => withPrintableNames(item));
  if (!isRecord(value) || key === "where" || key === "columns") return value;
  return Object.fromEntries(Object.entries(value).map(([each, part]) => [each, withPrintableNames(part, each)]));
}
