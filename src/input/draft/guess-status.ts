/** Guesses which plants of a list are open. */
import { quoteSome } from "../../model/errors/problems.js";
import { NameIndex } from "../../model/names/name-index.js";
import type { Condition } from "../rows/recipe.js";
import type { Table } from "../table/table.js";

const STATUS = /status|^(active|in[ _]?service|operating|operational)$/i;
const OPEN =
  /^(\(op\) )?(open|op|operating|operational|in[ _-]?(operation|service|betrieb)|active|online|existing|running|commissioned|yes|true|1)$/i;
const CLOSING_DATE = /^(?!.*plann)(?=.*(retire|decommission|shut[ _]?down|closed|closure|date[ _]?out|stilllegung))/i;

export interface StatusGuess {
  readonly header: string;
  readonly condition: Condition;
  readonly why: string;
}

/** By a column of statuses; failing that, by one of closing years. `undefined` if no row seems to be closed. */
export function guessStatus(table: Table, year: number): StatusGuess | undefined {
  for (const at of table.unused().filter((each) => STATUS.test(table.headers[each]))) {
    const values = [...new NameIndex(table.knownTexts(at)).groups()].map(({ name }) => name);
    const open = values.filter((value) => OPEN.test(value));
    const others = values.filter((value) => !OPEN.test(value));
    if (open.length === 0 || others.length === 0) continue;
    return {
      header: table.headers[at],
      condition: open.length === 1 ? open[0] : open,
      why: `Rows marked ${quoteSome(others)} are taken as not running.`,
    };
  }
  for (const at of table.unused().filter((each) => CLOSING_DATE.test(table.headers[each]))) {
    const past = [...new Set(table.knownTexts(at))].filter((text) => Number(/\b(19|20)\d\d\b/.exec(text)?.[0]) < year);
    if (past.length > 0)
      return {
        header: table.headers[at],
        condition: { not: past.sort() },
        why: `Rows with a date before ${year} there are taken as closed.`,
      };
  }
  return undefined;
}
