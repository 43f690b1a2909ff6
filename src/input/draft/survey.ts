/** The columns of an analyst's own table, as a kind of market sees them when it proposes a model. */
import type { Contender, Draft, Sought, Survey, SurveyedColumn } from "../../model/declarations/draft.js";
import { looksNumeric, parseNumber } from "../cells/numbers.js";
import { cellText } from "../cells/text.js";
import { candidatesFor } from "../headers/candidates.js";
import type { Mapping } from "../headers/match-columns.js";
import { parseHeader } from "../headers/parse-header.js";
import type { Table } from "../table/table.js";
import { chooseAmong } from "./choose.js";

const HEADER_OF_UNITS = /unit|uom|currency|measure|basis/i;

export class TableSurvey implements Survey {
  readonly columns: readonly SurveyedColumn[];
  readonly #table: Table;
  readonly #draft: Draft;
  readonly #known: Mapping;

  /** `known` is what the analyst has said of the headers, which is then not guessed. */
  constructor(table: Table, draft: Draft, known: Mapping) {
    this.columns = table.headers.map((_, at) => surveyed(table, at));
    this.#table = table;
    this.#draft = draft;
    this.#known = known;
    for (const [name, header] of Object.entries(known)) {
      if (header === null) draft.columns[name] = null;
      else if (table.headers.includes(header)) table.use(table.headers.indexOf(header), name, false);
    }
  }

  unused(): SurveyedColumn[] {
    return this.#table.unused().map((at) => this.columns[at]);
  }

  contenders(sought: Sought): Contender[] {
    const known = this.#known[sought.name];
    if (known === null) return [];
    const given = this.columns.find(({ header }) => header === known);
    if (given) return [{ ...given, rank: 0, otherWords: [], plausible: 1, isGiven: true }];
    const candidates = candidatesFor(this.#table, sought).filter(({ rank }) => rank === 0 || !sought.looksLike?.onlyIf);
    return candidates.map(({ position, rank, otherWords, plausible, objection }) => ({
      ...this.columns[position],
      rank,
      otherWords,
      plausible,
      objection,
    }));
  }

  choose(sought: Sought, among: readonly Contender[] = this.contenders(sought)): Contender | undefined {
    const choice = chooseAmong(among, sought);
    if (!choice) return undefined;
    if (choice.why) this.#draft.explain(sought.name, choice.why);
    this.take(choice.best);
    return choice.best;
  }

  take({ header, texts }: SurveyedColumn): void {
    const position = this.columns.findIndex((column) => column.texts === texts);
    this.#table.use(position, header, false);
  }
}

/** Real lists name their cells in many ways, so numbers are read leniently here. The model reads them strictly. */
function surveyed(table: Table, at: number): SurveyedColumn {
  const header = table.headers[at];
  const cells = table.rows.map((row) => (table.isUnknown(row, at) ? null : table.cell(row, at)));
  const hasCommaDecimals = cells.some(
    (cell) => typeof cell === "string" && parseNumber(cell, "point") === undefined && looksNumeric(cell),
  );
  const texts = cells.map((cell) => (cell === null ? null : cellText(cell)));
  const filled = texts.filter((text) => text !== null);
  return {
    header,
    says: parseHeader(header),
    texts,
    numbers: cells.map((cell) =>
      typeof cell === "string" ? (parseNumber(cell, hasCommaDecimals ? "comma" : "point") ?? null) : cell,
    ),
    holdsUnits: HEADER_OF_UNITS.test(header) && filled.length > 0 && filled.every(namesUnit),
  };
}

function namesUnit(text: string): boolean {
  const { words, units } = parseHeader(text);
  return words.length === 0 && units.some(({ amount }) => amount);
}
