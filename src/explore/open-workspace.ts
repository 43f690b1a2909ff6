/** Reads a workspace with the command's own reader, and keeps what the page shows of that. */

import { refusalsOf } from "../analysis/refusals.js";
import { isMarket, type Model } from "../games/kinds.js";
import { originOf } from "../games/shared/analyses/observed-model.js";
import { Document } from "../input/json/document.js";
import type { Watcher, WrittenTable } from "../input/load-context.js";
import { LoadContext } from "../input/load-context.js";
import type { LoadedModel, Unconfirmed } from "../input/load-model.js";
import { loadModel } from "../input/load-model.js";
import type { Column } from "../model/declarations/columns.js";
import type { InputProblem } from "../model/errors/input-error.js";
import { InputError } from "../model/errors/input-error.js";
import { hasNoteCode } from "../model/notes.js";
import { flagFor } from "../words/command-line.js";
import { allOf } from "../words/phrases.js";
import type { HeldFile, Opened, Problem, Workspace } from "./protocol.js";
import { filesOf, heldFiles, NO_SUCH_FILE } from "./workspace.js";

export interface Loaded extends LoadedModel {
  /** The model file comes first. */
  readonly held: readonly HeldFile[];
  /** The flags that the command needs to read them so. */
  readonly flags: readonly string[];
}

export interface Opening extends Pick<Opened, "problems" | "notes" | "sheet" | "isGuessed" | "assumed" | "lacksFile"> {
  readonly loaded?: Loaded;
  /** Gives the problems of an error that is found later their rows and columns in the sheet. */
  problemsOf(this: void, error: InputError): Problem[];
}

export async function open(workspace: Workspace): Promise<Opening> {
  const { options = {} } = workspace;
  const seen: { table: WrittenTable; columns: readonly Column[] }[] = [];
  const onTable: Watcher["onTable"] = (table, columns) => seen.push({ table, columns });
  let loaded: Loaded | undefined;
  const problemsOf = (error: InputError): Problem[] =>
    (loaded?.locate(error) ?? error).problems.map((problem) => problemIn(seen.at(0)?.table, problem));
  const sheet = (): Opened["sheet"] => (seen.length > 0 ? sheetOf(seen[0].table, seen[0].columns) : undefined);
  try {
    const held = await filesOf(workspace);
    const read = await loadModel(heldFiles(held), held[0].name, { ...options, onTable });
    const flags = Object.entries(options).flatMap(([key, value]) =>
      value === undefined ? [] : [flagFor(key), String(value)],
    );
    loaded = { ...read, held, flags };
    // Some models are refused only when they are set up to be solved.
    const refusals = refusalsOf(read.model, {});
    if (refusals.length > 0) throw new InputError(refusals);
    const document = new Document(
      { file: held[0].name, bytes: held[0].bytes },
      new LoadContext(heldFiles(held), options),
    );
    const { guesses = {}, gaps = [] }: Unconfirmed = document.value;
    const notes = [
      ...Object.entries(guesses).map(([key, why]) => `A guess at ${key}: ${why}`),
      ...gaps,
      ...read.notes.filter((note) => !hasNoteCode(note, "guesses", "gaps")).map(({ file, text }) => `${file}: ${text}`),
    ];
    const isGuessed = Object.keys(guesses).length > 0;
    return { loaded, problems: [], notes, isGuessed, assumed: assumedOf(read.model), sheet: sheet(), problemsOf };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lacksFile = error.problems.some(({ cause }) => cause === NO_SUCH_FILE);
    return { problems: problemsOf(error), lacksFile, notes: [], sheet: sheet(), problemsOf };
  }
}

/** Of a market that was fitted to observations. */
function assumedOf(model: Model): string | undefined {
  const { game, demand: { type = "linear", ...assumptions } = {} } = (isMarket(model) && originOf(model)?.model) || {};
  if (game === undefined) return undefined;
  const given = Object.entries(assumptions).map(([key, value]) => `${key} ${value}`);
  return `The table is taken as an observed market, and opened with ${allOf([`the ${game} game`, `${type} demand`, ...given])}.`;
}

function sheetOf(table: WrittenTable, columns: readonly Column[]): Opened["sheet"] {
  const { file, headers, delimiter = "," } = table;
  const choices = columns.map(({ name }) => name);
  return {
    file,
    headers,
    delimiter,
    decimal: table.decimal(),
    rows: table.rows().map(({ cells }) => cells),
    readAs: headers.map((_, k) => table.readAs(k) ?? null),
    choices,
  };
}

function problemIn(table: WrittenTable | undefined, problem: InputProblem): Problem {
  const text = new InputError(problem).message;
  if (!table || problem.file !== table.file) return { text };
  const row = table.rows().findIndex(({ line }) => line === problem.line);
  const column = problem.column === undefined ? -1 : table.headers.indexOf(problem.column);
  return { text, ...(row >= 0 && { row }), ...(column >= 0 && { column }) };
}
