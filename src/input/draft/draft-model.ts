/** A first model for an analyst's own table, with what had to be guessed and what is missing. */
import { KINDS } from "../../games/kinds.js";
import { Draft, UNSETTLED } from "../../model/declarations/draft.js";
import { InputError } from "../../model/errors/input-error.js";
import { LATEST_VERSION } from "../../model/market.js";
import type { Note } from "../../model/sources.js";
import type { Files } from "../files.js";
import { resemblanceOf } from "../headers/candidates.js";
import type { Layout } from "../headers/layout.js";
import type { Mapping } from "../headers/match-columns.js";
import { parseHeader } from "../headers/parse-header.js";
import { LoadContext } from "../load-context.js";
import type { SharesFlags } from "../market/shares-alone.js";
import { hasDemandFlags, kindOfTable, layoutOfAnyKind } from "../market/table-alone.js";
import type { ReadOptions } from "../read-options.js";
import { rowsMeeting } from "../rows/where.js";
import { readTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { draftObserved } from "./draft-observed.js";
import { ColumnGuesser } from "./guess-columns.js";
import { guessStatus } from "./guess-status.js";
import { TableSurvey } from "./survey.js";

/** Text with more words, its units apart, is a title or a remark, whatever they are. */
const MOST_WORDS = 6;

export interface DraftedModel {
  /** The key under which the model names the table. */
  readonly tableKey: "firms" | "observed";
  /** The other keys of the model file. */
  readonly model: Pick<Draft, "columns" | "guesses" | "gaps"> &
    Partial<Pick<Draft, "lookups">> & { readonly game: string };
  /** Look-ups to fill in, by file name. */
  readonly tables: Draft["tables"];
  readonly notes: readonly Note[];
}

/** `known` is what the analyst has said of the headers, which is then not guessed. */
export async function draftModel(
  source: Files,
  path: string,
  options: ReadOptions & SharesFlags,
  known: Mapping = {},
): Promise<DraftedModel> {
  const context = new LoadContext(source, options);
  const observed = await draftObserved(await context.open(path), options, known, context);
  if (observed) return { tableKey: "observed", model: observed, tables: {}, notes: [] };
  const table = await readTable({ file: path }, lenientLayout(), context);
  const { kind, fromFlags } = kindOfTable(table, options);
  if ("cause" in fromFlags && hasDemandFlags(options)) throw new InputError({ file: path, ...fromFlags });

  const draft = new Draft();
  keepRunningRows(table, draft);
  const survey = new TableSurvey(table, draft, known);
  const placeholder = kind.firstModel!.draft(survey, draft, options.price ?? options.intercept);
  new ColumnGuesser(survey, draft).guess(kind);
  const { where, lookups, guesses, gaps, tables } = draft;
  const demand = "keys" in fromFlags ? fromFlags.keys : placeholder.keys;
  if ("cause" in fromFlags) for (const key of Object.keys(demand)) guesses[key] = placeholder.guess;
  // The names come first, as they do in a table.
  const { firm, [kind.rowName.name]: name } = draft.columns;
  const names = Object.entries({ firm, [kind.rowName.name]: name }).filter(([, entry]) => entry !== undefined);
  const model = {
    game: kind.game,
    ...(Object.keys(where).length > 0 && { where }),
    ...(lookups.length > 0 && { lookups }),
    columns: { ...Object.fromEntries(names), ...draft.columns },
    ...demand,
    guesses,
    gaps,
  };
  return { tableKey: "firms", model, tables, notes: context.notes };
}

function keepRunningRows(table: Table, draft: Draft): void {
  for (const { header, condition, why } of guessStatus(table, new Date().getFullYear())) {
    const position = table.headers.indexOf(header);
    table.use(position, header, false);
    if (condition === UNSETTLED) draft.leaveOpen("where", header, why);
    else {
      draft.where[header] = condition;
      draft.guesses[`where.${header}`] = why;
      const running = rowsMeeting(table, table.rows, { name: header, position }, condition);
      if (running.length > 0) table.rows = running;
    }
  }
}

/** Any kind's headers, and those that only look like one. */
function lenientLayout(): Layout {
  const exact = layoutOfAnyKind(LATEST_VERSION);
  const columns = KINDS.flatMap((kind) => kind.columns).filter(({ looksLike }) => looksLike);
  const isLookalike = (text: string): boolean => {
    const header = parseHeader(text);
    return header.words.length <= MOST_WORDS && columns.some((column) => resemblanceOf(header, column));
  };
  return { ...exact, isHeader: (text) => exact.isHeader(text) || isLookalike(text) };
}
