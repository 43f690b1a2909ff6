/** From a workspace to the files that the command would be given: a model file and its tables, side by side in one folder. */

import { applyEdits, type JSONPath, modify } from "jsonc-parser";
import { KINDS } from "../games/kinds.js";
import { draftModel } from "../input/draft/draft-model.js";
import type { Files } from "../input/files.js";
import { asDocument, Document } from "../input/json/document.js";
import { LoadContext } from "../input/load-context.js";
import type { TableReference } from "../input/read-options.js";
import { isRule } from "../input/rows/recipe.js";
import { InputError } from "../model/errors/input-error.js";
import { formulaNames } from "../model/formula-cache.js";
import { LATEST_VERSION } from "../model/market.js";
import { csv } from "../report/formats/model-files.js";
import { fileName } from "../words/paths.js";
import type { HeldFile, Workspace } from "./protocol.js";

const DRAFT_NAME = "model.json";
const JSON_STYLE = { formattingOptions: { insertSpaces: true, tabSize: 2 } };

export function textFile(name: string, text: string): HeldFile {
  return { name, bytes: new TextEncoder().encode(text) };
}

export const NO_SUCH_FILE = "The page has no such file.";

/** A dropped file has lost its folder, so a path means the file of that name. */
export function heldFiles(files: readonly HeldFile[]): Files {
  return {
    resolve: fileName,
    async read(file) {
      const found = files.findLast(({ name }) => name === file);
      if (found) return found.bytes;
      throw new InputError({ file, cause: NO_SUCH_FILE, remedy: "Drop it here too." });
    },
  };
}

/** The document's text with some values replaced. Its comments stay. */
function edited(text: string, values: readonly (readonly [JSONPath, unknown])[]): string {
  return values.reduce((before, [path, value]) => applyEdits(before, modify(before, path, value, JSON_STYLE)), text);
}

/** The value at a path in JSON that has not been checked, if there is one. */
function valueAt(json: unknown, path: JSONPath): unknown {
  return path.reduce((holder, part) => Reflect.get(Object(holder), part), json);
}

/** Where a model names its tables. Each is a path, or an object with a `file`. */
function tablePaths(model: Readonly<Record<string, unknown>>): [JSONPath, string][] {
  const lookups = Array.isArray(model.lookups) ? [...model.lookups.keys()].map((k) => ["lookups", k]) : [];
  const further = KINDS.flatMap(({ tables }) =>
    tables.map(({ key, shape }) => (shape === "wide" ? `demand.${key}` : key)),
  );
  const keys = [...new Set(["firms", "observed", ...further])].map((key) => key.split("."));
  return [...keys, ...lookups].flatMap((key) =>
    [key, [...key, "file"]].flatMap((path): [JSONPath, string][] => {
      const value = valueAt(model, path);
      return typeof value === "string" ? [[path, value]] : [];
    }),
  );
}

/** The model file, with each table under the name that it is given. */
export function withTablesNamed(document: Document, nameOf: (resolved: string) => string): string {
  const renamed = tablePaths(document.value).flatMap(([path, written]): [JSONPath, string][] => {
    const name = nameOf(document.resolve(written));
    return name === written ? [] : [[path, name]];
  });
  return edited(document.text, renamed);
}

/** The entry is the first of the files. */
export async function filesOf(workspace: Workspace): Promise<HeldFile[]> {
  const { entry, options = {}, mapping = {}, edited: sheet } = workspace;
  const context = new LoadContext(heldFiles(workspace.files), options);
  const opened = await context.open(entry);
  const given = asDocument(opened, context);
  const document = given ?? new Document({ file: DRAFT_NAME, bytes: await drafted(workspace) }, context);
  const { columns, observed, firms } = document.value;

  // A rule keeps what it says of blanks.
  const values = Object.entries(given ? mapping : {}).map(([name, header]): [JSONPath, unknown] => {
    const rule = valueAt(columns, [name]);
    return [
      ["columns", name],
      header !== null && isRule(rule) && rule.blank !== undefined ? { header, blank: rule.blank } : header,
    ];
  });
  const files = workspace.files.filter(({ name }) => name !== document.file);
  if (sheet) {
    const reference = (observed ?? firms) as TableReference;
    const { file } = typeof reference === "string" ? { file: reference } : reference;
    const decimal = options.decimal ?? sheet.decimal;
    const name = `${fileName(file).replace(/\.\w+$/, "")}-edited.csv`;
    // The mark says that it is UTF-8, whatever the table was.
    files.push(textFile(name, csv([sheet.headers, ...sheet.rows], sheet.delimiter).replace(/^\uFEFF?/, "\uFEFF")));
    values.push([[observed ? "observed" : "firms"], decimal ? { file: name, decimal } : name]);
  }
  const text = edited(withTablesNamed(document, fileName), values);
  // A model that needs no change keeps its bytes, so that a guess at its encoding is still told.
  const isUnchanged = given && text === document.text;
  return [isUnchanged ? { name: entry, bytes: opened.bytes } : textFile(document.file, text), ...files];
}

/** As `init --from` would write it. A cost that would need a table to be filled in is left for the analyst to point out. */
async function drafted({ files, entry, options = {}, mapping }: Workspace): Promise<Uint8Array> {
  const { tableKey, model, tables } = await draftModel(heldFiles(files), entry, options, mapping);
  const { game, lookups, columns, gaps, ...keys } = model;
  const isWhole = Object.keys(tables).length === 0;
  const needsTable = (rule: unknown): boolean =>
    isRule(rule) && rule.formula !== undefined && !formulaNames(rule.formula)?.every((name) => name in columns);
  const kept = Object.entries(columns).filter(([, rule]) => !needsTable(rule));
  const draft = {
    version: LATEST_VERSION,
    game,
    [tableKey]: entry,
    ...(isWhole && { lookups }),
    gaps: gaps.filter((gap) => isWhole || !Object.keys(tables).some((name) => gap.includes(name))),
    columns: Object.fromEntries(kept),
    ...keys,
  };
  return textFile(DRAFT_NAME, `${JSON.stringify(draft, null, 2)}\n`).bytes;
}
