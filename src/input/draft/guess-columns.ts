/** Guesses which header is which column, and what to do about its gaps. */
import { type Column, isNumeric, tableColumns } from "../../model/declarations/columns.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import type { SurveyedColumn } from "../../model/declarations/draft.js";
import type { Format } from "../../model/declarations/format.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { foldKey, foldName, foldPunctuation } from "../../model/names/folding.js";
import { counted } from "../../words/phrases.js";
import { bestCandidate } from "../headers/candidates.js";
import { layoutOf } from "../headers/layout.js";
import { nearlyNamed } from "../headers/lookalikes.js";
import type { Mapping } from "../headers/match-columns.js";
import { allSpellingsOf, headerKey } from "../headers/spellings.js";
import type { Condition, Rule } from "../rows/recipe.js";
import type { Table } from "../table/table.js";
import { surveyed } from "./survey.js";

const MOST_QUOTED = 3;
const HEADER_OF_A_CODE = /(id|code)$/i;

export class ColumnGuesser {
  /** For the model file. Every column that is read is named, so that the analyst sees which. */
  readonly columns: Record<string, string | null | Rule> = {};
  readonly where: Record<string, Condition> = {};
  readonly gaps: string[] = [];
  readonly found = new Map<string, SurveyedColumn>();
  readonly #table: Table;
  readonly #guesses: Record<string, string>;

  /** Adds the reason for each guess to `guesses`. */
  constructor(
    table: Table,
    { columns, rowName }: Pick<Format, "columns" | "rowName">,
    guesses: Record<string, string>,
    known: Mapping,
  ) {
    this.#table = table;
    this.#guesses = guesses;
    const all = tableColumns(columns);
    const readable = all.filter(({ needsKey }) => !needsKey);
    // Sure matches go first, so that no guess takes a header that is plainly another column's.
    for (const column of readable) {
      const header = known[column.name];
      if (header === null) this.columns[column.name] = null;
      else if (header !== undefined && table.headers.includes(header))
        this.#take(column, table.headers.indexOf(header));
    }
    const open = (): Column[] => readable.filter(({ name }) => !(name in this.columns));
    for (const column of open()) this.#take(column, this.#named(column));
    for (const column of open()) {
      const at = bestCandidate(table, column)?.position;
      if (at !== undefined) guesses[`columns.${column.name}`] = `${quote(table.headers[at])} looks like it.`;
      this.#take(column, at);
    }
    this.#chooseNames(rowName.name);
    for (const column of readable.filter(isNumeric)) this.#explainBlanks(column);
    for (const column of all.filter(({ name }) => !this.found.has(name))) this.#declareAbsent(column, all);
  }

  #named(column: Column): number | undefined {
    const table = this.#table;
    const spellings = allSpellingsOf(column);
    const matches = spellings.flatMap((spelling) =>
      table.unused().filter((at) => headerKey(table.headers[at]) === foldKey(spelling)),
    );
    const others = [...new Set(matches)].slice(1).map((at) => table.headers[at]);
    if (others.length > 0) this.#guesses[`columns.${column.name}`] = `It could also be ${quoteSome(others)}.`;
    return matches.at(0);
  }

  #take({ name }: Column, at: number | undefined): void {
    if (at === undefined) return;
    this.#table.use(at, name, false);
    this.columns[name] = this.#table.headers[at];
    this.found.set(name, surveyed(this.#table, at));
  }

  /** A row with no owner is a firm of its own. */
  #chooseNames(rowName: string): void {
    const firms = this.found.get(FIRM.name);
    const names = this.found.get(rowName);
    const ownerless = firms?.texts.filter((text) => text === null).length ?? 0;
    if (!firms && !names)
      this.gaps.push('No column looks like an owner or a name. Say which is the firm in "columns".');
    if (!names) {
      if (firms && ownerless > 0) this.#leaveOutBlanks(firms, ownerless);
      return;
    }
    if (!firms) {
      this.columns.firm = names.header;
      this.columns[rowName] = null;
      delete this.#guesses[`columns.${rowName}`];
      this.#guesses["columns.firm"] =
        `No column looks like an owner, so each ${quote(names.header)} is taken as a firm. That understates market power.`;
      return;
    }
    if (ownerless > 0) {
      this.columns.firm = { header: firms.header, blank: { header: names.header } };
      this.gaps.push(
        `${counted(ownerless, "row has", "rows have")} no ${firms.header}. Each is taken as a firm of its own.`,
      );
    }
    const keys = names.texts.flatMap((name, row) =>
      name === null ? [] : `${foldPunctuation(firms.texts[row] ?? name)}\0${foldName(name)}`,
    );
    if (new Set(keys).size < keys.length) this.#replaceRepeatedNames(rowName, names);
  }

  /** Names that repeat within a firm cannot name its rows. A column of codes may, if every row has its own. */
  #replaceRepeatedNames(rowName: string, names: SurveyedColumn): void {
    const table = this.#table;
    const isDistinct = (at: number): boolean =>
      new Set(surveyed(table, at).texts.filter((text) => text !== null)).size === table.rows.length;
    const code = table.unused().find((at) => HEADER_OF_A_CODE.test(table.headers[at]) && isDistinct(at));
    this.columns[rowName] = code === undefined ? null : table.headers[code];
    const instead = code === undefined ? "numbered" : `named by ${quote(table.headers[code])}`;
    this.#guesses[`columns.${rowName}`] =
      `${quote(names.header)} repeats within a firm, so the rows are ${instead} instead.`;
  }

  #explainBlanks(column: Column): void {
    const found = this.found.get(column.name);
    if (!found) return;
    const { header, texts, numbers } = found;
    const words = [...new Set(texts.filter((text, row): text is string => text !== null && numbers[row] === null))];
    if (words.length > 0)
      this.gaps.push(
        `${header} holds ${quoteSome(words, MOST_QUOTED)}, which is no number. Leave those rows out with "where".`,
      );
    const blanks = texts.filter((text) => text === null).length;
    if (blanks === 0 || blanks === texts.length) return;
    if (column.required || column.requiredUnless) return this.#leaveOutBlanks(found, blanks);
    const lacking = `${counted(blanks, "row has", "rows have")} no ${header}`;
    if (column.addsUp) {
      // One plant of unlimited capacity would set the price for the whole market.
      this.columns[column.name] = { header, blank: 0 };
      this.gaps.push(`${lacking}, which is taken as 0.`);
    } else this.#guesses[`columns.${column.name}`] = `${lacking}, and so the default for ${column.name}.`;
  }

  #leaveOutBlanks({ header }: SurveyedColumn, blanks: number): void {
    this.where[header] = { not: "" };
    this.gaps.push(
      `${counted(blanks, "row has", "rows have")} no ${header}, and "where" leaves ${blanks === 1 ? "it" : "them"} out.`,
    );
  }

  /** The reader stops at a header that nearly names an absent column, unless the model says that there is none. */
  #declareAbsent(column: Column, all: readonly Column[]): void {
    const table = this.#table;
    const near = table
      .unused()
      .find((at) => nearlyNamed(table.headers[at], all) === column || layoutOf([column]).isHeader(table.headers[at]));
    if (column.addsUp) this.gaps.push(`No column looks like ${column.name}, so it is unlimited on every row.`);
    if (near === undefined || column.name in this.columns) return;
    this.columns[column.name] = null;
    this.#guesses[`columns.${column.name}`] =
      `${quote(table.headers[near])} is not used, though it may have been meant for this.`;
  }
}
