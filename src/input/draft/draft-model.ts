/** A first model for an analyst's own table, with what had to be guessed and what is missing. */
import { KINDS } from "../../games/kinds.js";
import type { Draft } from "../../model/declarations/draft.js";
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
import { draftObserved } from "./draft-observed.js";
import { ColumnGuesser } from "./guess-columns.js";
import { guessStatus } from "./guess-status.js";
import { surveyOf } from "./survey.js";

/** Longer text is a title or a remark, whatever words it holds. */
const LONGEST_GUESSED = 40;

export interface DraftedModel {
  /** The key under which the model names the table. */
  readonly tableKey: "firms" | "observed";
  /** The other keys of the model file. */
  readonly model: Required<Pick<Draft, "columns">> &
    Pick<Draft, "lookups"> & {
      readonly game: string;
      readonly guesses: Record<string, string>;
      readonly gaps: string[];
    };
  /** Look-ups to fill in, by file name. */
  readonly tables: NonNullable<Draft["tables"]>;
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

  const guesses: Record<string, string> = {};
  const status = guessStatus(table, new Date().getFullYear());
  if (status) {
    const position = table.headers.indexOf(status.header);
    table.rows = rowsMeeting(table, table.rows, { name: status.header, position }, status.condition);
    table.use(position, status.header, false);
    guesses[`where.${status.header}`] = status.why;
  }
  const { columns, found, where, gaps } = new ColumnGuesser(table, kind, guesses, known);
  const draft = kind.firstModel!.draft(surveyOf(table), found);
  const demand = "keys" in fromFlags ? fromFlags.keys : draft.demand.keys;
  if ("cause" in fromFlags) for (const key of Object.keys(demand)) guesses[key] = draft.demand.guess;
  const conditions = { ...(status && { [status.header]: status.condition }), ...where };
  const model = {
    game: kind.game,
    ...(Object.keys(conditions).length > 0 && { where: conditions }),
    lookups: draft.lookups,
    columns: { ...columns, ...draft.columns },
    ...demand,
    guesses: { ...guesses, ...draft.guesses },
    gaps: [...gaps, ...(draft.gaps ?? [])],
  };
  return { tableKey: "firms", model, tables: draft.tables ?? {}, notes: context.notes };
}

/** Any kind's headers, and those that only look like one. */
function lenientLayout(): Layout {
  const exact = layoutOfAnyKind(LATEST_VERSION);
  const columns = KINDS.flatMap((kind) => kind.columns).filter(({ looksLike }) => looksLike);
  const isLookalike = (text: string): boolean => {
    if (text.length > LONGEST_GUESSED) return false;
    const header = parseHeader(text);
    return columns.some((column) => resemblanceOf(header, column));
  };
  return { ...exact, isHeader: (text) => exact.isHeader(text) || isLookalike(text) };
}
