/** What `init --from` knows of an analyst's own table, and the model that is drafted for it. */
import { counted } from "../../words/phrases.js";
import type { Column } from "./columns.js";
import type { Header } from "./likeness.js";

/** Stands in a draft where only the analyst can choose. A model that has it is refused, with the gap as its cause. */
export const UNSETTLED = "?";

export interface SurveyedColumn {
  readonly header: string;
  readonly says: Header;
  /** For each row that is kept. Null where it is blank or not known. */
  readonly texts: readonly (string | null)[];
  /** Null too where the cell is no number. */
  readonly numbers: readonly (number | null)[];
  /** Its cells are units or currencies, which then differ by the row and not by the header. */
  readonly holdsUnits: boolean;
}

/** A column that a draft looks for. It need not be one of the model's own. */
export interface Sought extends Column {
  /** Words that decide between headers which are as good otherwise, the best first. `""` is a header with none of them. */
  readonly prefers?: readonly string[];
  /** It only goes into the formula for another column, so its header must not be named as that column. */
  readonly isIngredient?: boolean;
}

/** A column whose header suggests what is sought. */
export interface Contender extends SurveyedColumn {
  /** 0 for the name or a synonym, and then by the order of the phrases. */
  readonly rank: number;
  /** The words of the header that are not accounted for. */
  readonly otherWords: readonly string[];
  /** The part of the rows that have a plausible value. */
  readonly plausible: number;
  /** Why it is not what is sought. It follows "since". */
  readonly objection?: string;
  /** The analyst has said that it is. */
  readonly isGiven?: boolean;
}

export interface Survey {
  readonly columns: readonly SurveyedColumn[];
  /** The columns not yet taken. */
  unused(): SurveyedColumn[];
  /** Among the columns not yet taken. */
  contenders(sought: Sought): Contender[];
  /** Takes the best contender, and names the others in the guesses. Throws `Unsettled` if nothing decides. */
  choose(sought: Sought, among?: readonly Contender[]): Contender | undefined;
  take(column: SurveyedColumn): void;
}

/** Stands in for demand, unless the analyst gave it. */
export interface Placeholder {
  readonly keys: object;
  readonly guess: string;
}

/** The table does not settle a reading. The message says why, and names the choices. */
export class Unsettled extends Error {}

/** The keys of a model file, as they are gathered. */
export class Draft {
  readonly where: Record<string, unknown> = {};
  readonly lookups: object[] = [];
  /** Every column that is read is named, so that the analyst sees which. */
  readonly columns: Record<string, unknown> = {};
  /** Why each key is as it is, and what is still missing. */
  readonly guesses: Record<string, string> = {};
  readonly gaps: string[] = [];
  /** Look-ups to fill in, by file name. */
  readonly tables: Record<string, (string | number)[][]> = {};

  /** Adds to what is said of a column. */
  explain(name: string, why: string): void {
    const key = `columns.${name}`;
    this.guesses[key] = key in this.guesses ? `${this.guesses[key]} ${why}` : why;
  }

  /** Does the work of drafting a column, which is left open if the table does not settle it. */
  settle<Result>(name: string, work: () => Result): Result | undefined {
    const guessed = new Set(Object.keys(this.guesses));
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      for (const key of Object.keys(this.guesses)) if (!guessed.has(key)) delete this.guesses[key];
      this.leaveOpen("columns", name, error.message);
      return undefined;
    }
  }

  leaveOpen(key: "where" | "columns", name: string, why: string): void {
    this[key][name] = UNSETTLED;
    this.gaps.push(`${key}.${name}: ${why}`);
  }

  leaveOutBlanks(column: SurveyedColumn): void {
    if (!hasBlanks(column)) return;
    this.where[column.header] = { not: "" };
    this.gaps.push(`${blanksIn(column)}, and "where" leaves such rows out.`);
  }
}

export function knownNumbers({ numbers }: SurveyedColumn): number[] {
  return numbers.filter((value) => value !== null);
}

export function hasBlanks({ texts }: SurveyedColumn): boolean {
  return texts.includes(null);
}

/** Such as "2 rows have no Owner". */
export function blanksIn({ header, texts }: SurveyedColumn): string {
  return `${counted(texts.filter((text) => text === null).length, "row has", "rows have")} no ${header}`;
}

/** Whether a header has any of these words, which are set apart by spaces. */
export function saysAny({ says }: SurveyedColumn, words: string): boolean {
  return words.split(" ").some((word) => says.words.includes(word));
}

export function isSound({ objection }: Contender): boolean {
  return objection === undefined;
}
