/** Guesses which plants of a list are running: by a column of statuses, of yes and no, or of dates. */
import { UNSETTLED } from "../../model/declarations/draft.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { NameIndex } from "../../model/names/name-index.js";
import { counted } from "../../words/phrases.js";
import type { Condition } from "../rows/recipe.js";
import type { Table } from "../table/table.js";

/** Headers. A plant has other statuses than whether it runs, and dates that are only intended. */
const STATUS =
  /status|stat$|^(operating|operational|op)[ _]?(state|condition)$|^(state|[ée]tat|estado|stato|zustand)$/i;
const OF_ANOTHER_MATTER = /chp|cogen|regulat|owner|ferc|permit|licen|data|geo|ccs|financ|retrofit|subsid|eeg|initial/i;
const SAYS_RUNNING =
  /^(is[ _]?)?(active|in[ _-]?(service|operation|use)|operating|operational|operable|online|open|available|enabled)\W*(y\/n|yes\/no|flag)?\W*$/i;
const SAYS_STOPPED =
  /^(is[ _]?)?(retired|closed|mothballed|decommissioned|shut[ _]?down|idled?|inactive|offline|out[ _]of[ _]service)\W*(y\/n|yes\/no|flag)?\W*$/i;
const CLOSING_DATE =
  /^(?!.*(plann|expect|cost|announc))(?=.*(retire|decommission|shut[ _]?down|closed|closure|closing|(date|year)[ _]?out|stilllegung|yrret))/i;
const OPENING_DATE =
  /^(?!.*(cost|decommission))(?=.*(commission|date[ _]?in$|start[ _-]?up$|(on[ _]?line|start|build|operating)[ _]?(year|date)))/i;

/** Values. The codes are those of the US Energy Information Administration. */
const YES = /^(y|yes|true|x|ja|1(\.0+)?)$/i;
const NO = /^(n|no|false|nein|0(\.0+)?)$/i;
const RUNNING =
  /^(\(op\)|op$|on$|open\b|operat|operab|in[ _-]?(operation|service|production|use|betrieb)|en (service|operaci)|active|available|online|exist|running|produc|commissioned|retiring|closing|to (close|retire)|announced withdrawal)/i;
const STOPPED =
  /^(re|os|oa|cn|ip|ts|[pltuv]|off)$|^(not?|non)\b|shut|clos|retired|decommission|dismantl|demolish|mothball|idle|inactive|offline|out[ _]of[ _]|suspend|abandon|withdrawn|cancel|shelved|reserve|conservation|care (and|&) maint|plann|propos|announced|construct|develop|permit|pre.?fid|committed|anticipated|stillgelegt/i;
/** Such a plant can run, and may be offered or not. */
const STANDBY = /^\(?sb\b|^stand.?by/i;
const TELLS_OF_CLOSURE =
  /^(permanently )?(closed|shut ?down|retired|mothballed|decommissioned|idled)\b(?![ -](loop|cycle))/i;
/** Flags and codes need a header to give them a meaning, and a cycle or a pit is open whether it runs or not. */
const TELLS_NOTHING_ALONE = /^(.{1,4}|false)$|cycle|loop|pit|cut|cast/i;
const LOAD = /^(scheduled )?load$/i;
const YEAR = /\b(19|20)\d\d\b/;

export interface StatusGuess {
  readonly header: string;
  /** `UNSETTLED` if only the analyst can tell. */
  readonly condition: Condition;
  readonly why: string;
}

type Verdict = "running" | "stopped" | "unknown";

/** Dates count only where no status leaves a row out. Empty if every row seems to be running. */
export function guessStatus(table: Table, year: number): StatusGuess[] {
  const guessBy = (guess: (header: string, texts: readonly string[]) => StatusGuess | undefined): StatusGuess[] =>
    table.unused().flatMap((at) => guess(table.headers[at], table.knownTexts(at)) ?? []);
  const byStatus = guessBy(guessByStatus);
  const running = byStatus.length > 0 ? byStatus : guessBy((header, texts) => guessByDate(header, texts, year));
  return [...running, ...guessBy(guessByRemarks), ...guessBy(guessLoads)];
}

function guessByRemarks(header: string, texts: readonly string[]): StatusGuess | undefined {
  const closures = [...new Set(texts)].filter((text) => TELLS_OF_CLOSURE.test(text) && !/reopen|restart/i.test(text));
  if (!/^(note|remark|comment)s?$/i.test(header) || closures.length === 0) return undefined;
  return { header, condition: { not: closures }, why: `Rows that say ${quoteSome(closures)} are taken as closed.` };
}

/** A register of a market's units lists those that buy beside those that sell. */
function guessLoads(header: string, texts: readonly string[]): StatusGuess | undefined {
  const loads = [...new Set(texts)].filter((text) => LOAD.test(text));
  if (!/type|category|class|direction/i.test(header) || loads.length === 0) return undefined;
  return { header, condition: { not: loads }, why: `Rows marked ${quoteSome(loads)} are taken as buyers.` };
}

function guessByStatus(header: string, texts: readonly string[]): StatusGuess | undefined {
  const isFlag = SAYS_RUNNING.test(header) || SAYS_STOPPED.test(header);
  if (!isFlag && OF_ANOTHER_MATTER.test(header)) return undefined;
  const values = [...new NameIndex(texts).groups()].map(({ name }) => name).filter((name) => name !== "");
  // "State" is nearly always a place, whose two letters may be a status's too.
  if (/^state$/i.test(header) && values.every((value) => value.length <= 2)) return undefined;
  const marked = (verdict: Verdict): string[] => values.filter((value) => verdictOn(value, header) === verdict);
  const [running, stopped, unknown] = [marked("running"), marked("stopped"), marked("unknown")];
  const blanks = texts.filter((text) => text === "").length;
  if (running.length + stopped.length === 0) return undefined;
  if (!isFlag && !STATUS.test(header) && !areStatuses(running, stopped, unknown)) return undefined;
  if (unknown.length > 0) {
    const why = `Nothing says whether rows marked ${quoteSome(unknown)} are running. List those that are, among ${JSON.stringify(values)}.`;
    return { header, condition: UNSETTLED, why };
  }
  if (stopped.length === 0) {
    const isTicked = SAYS_RUNNING.test(header) && blanks > 0;
    const why = `${counted(blanks, "row has", "rows have")} no mark there, which may mean running or not. Give ${quote(running[0])} to leave them out, or { "not": "no" } to keep them.`;
    return isTicked ? { header, condition: UNSETTLED, why } : undefined;
  }
  const why = `Rows marked ${quoteSome(stopped)} are taken as not running.`;
  if (blanks > 0 || running.length === 0)
    return { header, condition: { not: stopped }, why: `${why} Those with no mark are kept.` };
  return { header, condition: running.length === 1 ? running[0] : running, why };
}

/** Under any header, values show a status if most are words for one, and some plants run and some do not. */
function areStatuses(running: readonly string[], stopped: readonly string[], unknown: readonly string[]): boolean {
  const [runs, stops] = [running, stopped].map(
    (values) => values.filter((value) => !TELLS_NOTHING_ALONE.test(value)).length,
  );
  return runs > 0 && stops > 0 && runs + stops > unknown.length;
}

function verdictOn(value: string, header: string): Verdict {
  if (YES.test(value)) return SAYS_STOPPED.test(header) ? "stopped" : "running";
  if (NO.test(value)) return SAYS_STOPPED.test(header) ? "running" : "stopped";
  // The opening word decides: "Operating, closure planned" is running.
  if (RUNNING.test(value)) return "running";
  return STOPPED.test(value) && !STANDBY.test(value) ? "stopped" : "unknown";
}

function guessByDate(header: string, texts: readonly string[], year: number): StatusGuess | undefined {
  const isClosing = CLOSING_DATE.test(header);
  if (!isClosing && !OPENING_DATE.test(header)) return undefined;
  const isOut = (text: string): boolean => {
    const then = Number(YEAR.exec(text)?.[0]);
    return isClosing ? then < year : then > year;
  };
  const out = [...new Set(texts)].filter(isOut).sort();
  if (out.length === 0) return undefined;
  const why = isClosing
    ? `Rows with a date before ${year} there are taken as closed.`
    : `Rows with a date after ${year} there are taken as not yet built.`;
  return { header, condition: { not: out }, why };
}
