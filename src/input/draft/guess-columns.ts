/** Guesses which header is which of the columns that the kind of market has left, and what to do about their gaps. */
import { type Column, isNumeric, tableColumns } from "../../model/declarations/columns.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import {
  blanksIn,
  type Contender,
  type Draft,
  hasBlanks,
  isSound,
  type Survey,
  type SurveyedColumn,
  saysAny,
} from "../../model/declarations/draft.js";
import type { Format } from "../../model/declarations/format.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { foldName, foldPunctuation } from "../../model/names/folding.js";
import { HOLDS_NUMBERS } from "../headers/candidates.js";
import { layoutOf } from "../headers/layout.js";
import { nearlyNamed } from "../headers/lookalikes.js";

/** So many of the phrases for a firm mean the owner whatever stands beside them. */
const SURE_PHRASES = 2;
const HEADER_OF_A_CODE = /(id|code)$/i;
const HEADER_OF_AN_EDITION = /^((report|data|model)[ _]?)?(year|date|month|quarter|period|season|scenario)$/i;
const HEADER_OF_NO_OWNER =
  /fuel|carrier|source|tech|type|categor|class|status|zone|region|country|state|location|bus\b|node|note|remark|comment/i;
const PARENT = "parent holding konzern ultimate";

function countValues({ texts }: SurveyedColumn): number {
  return new Set(texts.filter((text) => text !== null)).size;
}

function isDistinct(column: SurveyedColumn): boolean {
  return countValues(column) === column.texts.length;
}

function holdsWords(column: SurveyedColumn): boolean {
  return countValues(column) > 0 && column.numbers.every((value) => value === null);
}

/** Whether each name may stand once, at the head of its rows, as merged cells leave it. */
function headsGroups({ texts }: SurveyedColumn): boolean {
  const names = texts.filter((text) => text !== null);
  return texts[0] !== null && names.length < texts.length && new Set(names).size === names.length;
}

export class ColumnGuesser {
  readonly #found = new Map<string, SurveyedColumn>();
  readonly #survey: Survey;
  readonly #draft: Draft;

  constructor(survey: Survey, draft: Draft) {
    this.#survey = survey;
    this.#draft = draft;
  }

  guess({ columns, rowName }: Pick<Format, "columns" | "rowName">): void {
    const all = tableColumns(columns);
    const open = (): Column[] => all.filter(({ name, needsKey }) => !needsKey && !(name in this.#draft.columns));
    const isSpelled = (column: Column): boolean => this.#contenders(column).some(({ rank }) => rank === 0);
    // Sure matches go first, so that no guess takes a header that is plainly another column's.
    for (const column of open().filter(isSpelled)) this.#choose(column);
    for (const column of open()) this.#choose(column);
    this.#preferParent();
    this.#chooseNames(rowName.name);
    this.#askWhichEdition(this.#found.get(rowName.name) ?? this.#found.get(FIRM.name));
    for (const column of all.filter(isNumeric)) this.#explainBlanks(column);
    for (const column of all.filter(({ name }) => !(name in this.#draft.columns))) this.#declareAbsent(column, all);
  }

  /** A name may be a code, where its header leaves no doubt. A formula may be a number, or blank throughout. */
  #contenders(column: Column): Contender[] {
    // "Group" is an owner, but "Unit group" is not.
    const isVague = ({ rank, says }: Contender): boolean =>
      column === FIRM && rank > SURE_PHRASES && says.words.filter((word) => word !== "name").length > 1;
    const contenders = this.#survey.contenders(column).filter((each) => !isVague(each));
    if (contenders.some(isSound)) return contenders;
    const mayBeCode = ({ rank, says, objection }: Contender): boolean =>
      objection === HOLDS_NUMBERS && (rank === 0 || (column === FIRM && HEADER_OF_A_CODE.test(says.words.join(""))));
    return contenders.map((each) => (mayBeCode(each) ? { ...each, objection: undefined } : each));
  }

  #choose(column: Column): void {
    const best = this.#draft.settle(column.name, () => this.#survey.choose(column, this.#contenders(column)));
    if (!best) return;
    this.#draft.columns[column.name] = best.header;
    this.#found.set(column.name, best);
  }

  /** A row with no owner is a firm of its own. */
  #chooseNames(rowName: string): void {
    const draft = this.#draft;
    const firms = this.#found.get(FIRM.name);
    const names = this.#found.get(rowName) ?? (firms ? undefined : this.#leadingKey());
    if (!names) {
      if (firms) draft.leaveOutBlanks(firms);
      else draft.gaps.push('No column looks like an owner or a name. Say which is the firm in "columns".');
      return;
    }
    if (!firms) {
      draft.columns[rowName] = null;
      delete draft.guesses[`columns.${rowName}`];
      this.#standInForOwner(names);
      return;
    }
    const alone = { header: firms.header, blank: { header: names.header } };
    if (headsGroups(firms)) {
      draft.leaveOpen(
        "columns",
        FIRM.name,
        `${blanksIn(firms)}, and may belong to the one named above. If so, fill it in on every row and name it. If each stands alone, give ${JSON.stringify(alone)}.`,
      );
    } else if (hasBlanks(firms)) {
      draft.columns.firm = alone;
      draft.gaps.push(`${blanksIn(firms)}. Each is taken as a firm of its own.`);
    }
    const keys = names.texts.flatMap((name, row) =>
      name === null ? [] : `${foldPunctuation(firms.texts[row] ?? name)}\0${foldName(name)}`,
    );
    if (new Set(keys).size < keys.length) this.#replaceRepeatedNames(rowName, names);
  }

  /** Any column of words may be the owner under a header that is not known, and a name that repeats may be a place's. */
  #standInForOwner(names: SurveyedColumn): void {
    const draft = this.#draft;
    const each = quote(names.header);
    const others = this.#survey
      .unused()
      .filter((column) => holdsWords(column) && !HEADER_OF_NO_OWNER.test(column.header));
    const choices = quoteSome(others.map(({ header }) => header));
    if (others.some((other) => countValues(other) > countValues(names))) {
      const why = `No column looks like an owner, and ${each} repeats. Name it if the rows that share one are a firm, or else one of ${choices}.`;
      draft.leaveOpen("columns", FIRM.name, why);
      return;
    }
    draft.columns.firm = names.header;
    draft.explain(
      FIRM.name,
      `No column looks like an owner, so each ${each} is taken as a firm. That understates market power.`,
    );
    if (others.length > 0)
      draft.gaps.push(
        `The owner may be in ${choices}. If so, name it in "columns", as "firm": ${JSON.stringify(others[0].header)}.`,
      );
  }

  /** Whatever its header, a first column that nothing else claims and that tells every row apart is their name. */
  #leadingKey(): SurveyedColumn | undefined {
    const [first] = this.#survey.columns;
    const isLabel = first.numbers.every((value) => value === null || Number.isInteger(value));
    const isKey =
      isLabel && first.says.units.length === 0 && isDistinct(first) && this.#survey.unused().includes(first);
    if (!isKey) return undefined;
    this.#survey.take(first);
    return first;
  }

  /** Owners that have one parent do not compete, so it is the firm. An owner with none stands alone. */
  #preferParent(): void {
    const owners = this.#found.get(FIRM.name);
    if (!owners || hasBlanks(owners) || saysAny(owners, PARENT)) return;
    const parents = this.#contenders(FIRM).find(
      (each) => isSound(each) && saysAny(each, PARENT) && each.otherWords.length === 0,
    );
    if (!parents) return;
    const firms = parents.texts.map((parent, row) => parent ?? owners.texts[row]);
    if (new Set(firms).size >= new Set(owners.texts).size) return;
    this.#survey.take(parents);
    const { header } = parents;
    this.#draft.columns.firm = hasBlanks(parents) ? { header, blank: { header: owners.header } } : header;
    this.#draft.guesses[`columns.${FIRM.name}`] =
      `${quote(header)} joins some that ${quote(owners.header)} sets apart, so it is taken as the firm.`;
    this.#found.set(FIRM.name, { ...parents, texts: firms });
  }

  /** Names that repeat within a firm cannot name its rows. A column of codes may, if every row has its own. */
  #replaceRepeatedNames(rowName: string, names: SurveyedColumn): void {
    const code = this.#survey.unused().find((column) => HEADER_OF_A_CODE.test(column.header) && isDistinct(column));
    this.#draft.columns[rowName] = code?.header ?? null;
    const instead = code ? `named by ${quote(code.header)}` : "numbered";
    this.#draft.guesses[`columns.${rowName}`] =
      `${quote(names.header)} repeats within a firm, so the rows are ${instead} instead.`;
  }

  /** A list that has each plant once for every year or scenario would count it that many times. */
  #askWhichEdition(names: SurveyedColumn | undefined): void {
    const edition = this.#survey.unused().find(({ header }) => HEADER_OF_AN_EDITION.test(header));
    if (!edition || !names) return;
    const editions = [...new Set(edition.texts.filter((text) => text !== null))];
    const seenIn = new Map(names.texts.map((name, row) => [name, edition.texts[row]]));
    const recurring = new Set(names.texts.filter((name, row) => seenIn.get(name) !== edition.texts[row]));
    if (recurring.size > seenIn.size / 2)
      this.#draft.leaveOpen(
        "where",
        edition.header,
        `Each ${quote(names.header)} recurs for ${quoteSome(editions)}. Give the one to keep.`,
      );
  }

  #explainBlanks({ name, required, requiredUnless }: Column): void {
    const found = this.#found.get(name);
    if (!found || !hasBlanks(found)) return;
    if (required || requiredUnless) this.#draft.leaveOutBlanks(found);
    else this.#draft.explain(name, `${blanksIn(found)}, and so the default for ${name}.`);
  }

  /** The reader stops at a header that nearly names an absent column, unless the model says that there is none. */
  #declareAbsent(column: Column, all: readonly Column[]): void {
    const near = this.#survey
      .unused()
      .find(({ header }) => nearlyNamed(header, all) === column || layoutOf([column]).isHeader(header));
    if (!near) return;
    const values = [...new Set(near.texts.filter((text) => text !== null))];
    if (column.needsKey && values.length > 1 && layoutOf([column]).isHeader(near.header)) {
      this.#draft.leaveOpen(
        "columns",
        column.name,
        `${quote(near.header)} sets apart ${quoteSome(values)}. Give null to pool them, and keep one with "where" if they are not one.`,
      );
      return;
    }
    this.#draft.columns[column.name] = null;
    this.#draft.explain(column.name, `${quote(near.header)} is not used, though it may have been meant for this.`);
  }
}
