import { InputError, type InputProblem } from "../model/input-error.js";
import type { FormulaMvi, Model } from "../model/market.js";
import type { ColumnReading, Sources } from "../model/sources.js";
import { validateModel } from "../model/validate.js";
import type { Document } from "./document/document.js";
import { asDocument, isScenario } from "./document/open-document.js";
import { checkSchema } from "./document/schema.js";
import { assembleMarket, firmsLayout, type MarketSettings } from "./market/assemble.js";
import { type DemandFlags, EITHER_GAME, placeInFlags, refuseFlags, settingsFromFlags } from "./market/bare-table.js";
import { type Locator, located, locatorOf } from "./market/locate.js";
import type { ReadOptions, TableSource } from "./options.js";
import { type OpenedFile, Reading } from "./reading.js";
import { parseTable, readTable } from "./table/read-table.js";

export type { ReadOptions } from "./options.js";

export type LoadOptions = ReadOptions & DemandFlags;

export interface LoadedModel extends Sources {
  readonly model: Model;
  readonly columns: ColumnReading[];
  /** Turns row indices and our column names into files, lines and the files' own headers. */
  readonly locate: Locator;
}

type TableReference = string | TableSource;

/** What the schema lets through. */
type ModelFile = { readonly $schema?: string; readonly version?: number } & (
  | FormulaMvi
  | (Omit<MarketSettings, "costCurves" | "crossPrice"> & {
      readonly firms: TableReference;
      readonly costCurves?: TableReference;
      readonly crossPrice?: number | TableReference;
    })
);

interface Unchecked {
  readonly model: Model;
  place(this: void, problem: InputProblem): InputProblem;
}

/** Reads and validates a model file, or a firms table alone. */
export async function loadModel(path: string, options: LoadOptions = {}): Promise<LoadedModel> {
  const reading = new Reading(options);
  const opened = await reading.open(path);
  const document = await asDocument(opened, reading);
  const { model, place } = await (document
    ? fromDocument(document, options, reading)
    : fromTable(opened, options, reading));
  const locate = locatorOf(place);
  await located(locate, () => validateModel(model));
  return { model, files: reading.files, notes: reading.notes, columns: reading.columns, locate };
}

async function fromTable(opened: OpenedFile, flags: DemandFlags, reading: Reading): Promise<Unchecked> {
  const table = await parseTable(opened, EITHER_GAME, reading);
  const { market, placeRow } = await assembleMarket(table, settingsFromFlags(table, flags), reading);
  return { model: market, place: (each) => (each.row === undefined ? placeInFlags(each, table.file) : placeRow(each)) };
}

async function fromDocument(document: Document, flags: DemandFlags, reading: Reading): Promise<Unchecked> {
  const { file } = document;
  if (isScenario(document)) {
    throw new InputError({ file, cause: "This is a scenario, not a model.", remedy: "Run it with oligo sweep." });
  }
  refuseFlags(file, flags);
  await checkSchema(document, "model");
  const placeKey = (problem: InputProblem): InputProblem => document.locate(problem);
  const { $schema: _schema, version: _version, ...content } = document.value as unknown as ModelFile;
  if (content.game === "mvi") return { model: content, place: placeKey };

  const { firms, costCurves, crossPrice, ...plain } = content;
  const settings: MarketSettings = {
    ...plain,
    costCurves: costCurves === undefined ? undefined : document.tableAt(costCurves),
    crossPrice: crossPrice === undefined || typeof crossPrice === "number" ? crossPrice : document.tableAt(crossPrice),
  };
  const table = await readTable(document.tableAt(firms), firmsLayout(settings), reading);
  const { market, placeRow } = await located(locatorOf(placeKey), () => assembleMarket(table, settings, reading));
  return { model: market, place: (each) => (each.row === undefined ? placeKey(each) : placeRow(each)) };
}
