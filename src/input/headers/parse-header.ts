/** A header's text as words, qualifiers, units and years: "netSales2023 (£m)" is net and sale, in millions of pounds. */
import { type Header, PLAIN, type Qualifier, type Unit } from "../../model/declarations/likeness.js";
import { isUnitWord, type Token, unitAt } from "./units.js";

/** Longer text is no header. */
export const LONGEST_HEADER = 200;

const QUALIFYING: Readonly<Record<Qualifier, string>> = {
  later: `post after new next future forecast projected predicted simulated counterfactual proforma forma combined merged
    target planned proposed`,
  earlier: "previous prev prior last lag lagged ago ya yag ly py old former historical",
  change: `change chg growth delta δ diff difference increase decrease increment gain loss yoy cagr vs versus variation
    saving reduction`,
  statistic: "log ln index rank ranking sd std stdev se stderr error variance squared sq cumulative cum relative hhi",
  part: "within conditional promo promotional promoted incremental",
  lower: "min minimum lower low floor",
  upper: "max maximum upper high ceiling",
  others: "cross rival competitor outside other",
};

const QUALIFIERS = new Map(
  (Object.keys(QUALIFYING) as Qualifier[]).flatMap((qualifier) =>
    QUALIFYING[qualifier].split(/\s+/).map((word) => [word, qualifier] as const),
  ),
);

/** A qualifier before one of these describes that, and not the column: "after rebates", "new cars". */
const NOT_OF_THE_COLUMN = /^(tax|vat|discount|rebate|deduction|car|vehicle|registration|business|audit|account)$/;

/** A run of capitals, a word, or a number. A unit's odd capitals stay together. */
const PART =
  /[kMGT]Wh?(?:th|el|e)?(?!\p{Ll})|MMBtu|\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+/gu;

/** Mills are quoted for each kWh of output, never of fuel. Elsewhere a "mill" is a million. */
const MILLS = "millidollar/kWhe";

/** A margin's definition, such as (p-c)/p, whose letters are no pence and cents. */
const PRICE_LESS_COST = /\((?:p|price) ?[-−–] ?(?:m?c|cost)\)(?: ?\/ ?(p|price|m?c|cost)\b)?/i;

const YEAR = /^(19|20)\d\d$/;

export function parseHeader(text: string): Header {
  const tokens = text.length > LONGEST_HEADER ? [] : tokensOf(text);
  const words: string[] = [];
  const units: Unit[] = [];
  const years: number[] = [];
  for (let at = 0; at < tokens.length; ) {
    const found = unitAt(tokens, at);
    const word = tokens[at].text;
    at = found?.end ?? at + 1;
    if (found?.unit.amount?.measure === "percent") units.unshift(found.unit);
    else if (found) units.push(found.unit);
    else if (YEAR.test(word)) years.push(Number(word));
    else if (word !== "/") words.push(word);
  }
  const qualifiers = new Map<string, Qualifier>();
  words.forEach((word, k) => {
    const qualifier = QUALIFIERS.get(word);
    if (qualifier && !NOT_OF_THE_COLUMN.test(words[k + 1] ?? "")) qualifiers.set(word, qualifier);
  });
  return { text, words, qualifiers, units: joined(units), years };
}

/** "$ sales (000)" and "$ cost per unit" each give one unit in two places. */
function joined(units: readonly Unit[]): Unit[] {
  const [first, ...further] = units.filter(({ amount }) => amount);
  const parts = units.filter(({ amount }) => !amount);
  if (units.length === 0) return [];
  const whole = parts.reduce(
    (unit, { scale, per }) => ({ ...unit, scale: unit.scale * scale, per: [...unit.per, ...per] }),
    first ?? PLAIN,
  );
  return [whole, ...further];
}

function tokensOf(text: string): Token[] {
  const plain = text
    .normalize("NFKC")
    .replace(PRICE_LESS_COST, (_, divisor?: string) => marginOver(divisor))
    .replace(/(?<=\p{Lu})per(?=\p{Lu})/gu, " per ")
    .replace(/\b[FC]Y ?(\d\d)\b/gi, "20$1")
    .replace(/\bt ?[-−] ?\d\b/g, "previous")
    .replace(/(?<=\p{L}{3})[ _.]+([km])\.?$/iu, " ($1)")
    .replace(/per[ _.]cent\b/gi, "%")
    .replace(/(?<!\p{L})mills?[ _]?(?:\/|per)[ _]?kWh/giu, MILLS)
    .replace(/\b([cp])pl\b/gi, "($1/l)")
    .replace(/\b(?:US|AU?|CA?|NZ|HK|R)\$/g, "$")
    .replace(/(?<!\p{L})([vf]?)O[ _]?(?:&|and|_)[ _]?M(?!\p{L})/giu, "$1om")
    .replace(/(?<=\d)[,'’](?=000)|['’]s\b/g, "");
  const tokens: Token[] = [];
  let depth = 0;
  let isAfterIn = false;
  for (const [chunk] of plain.matchAll(/[\p{L}\p{N}]+|[\p{Sc}%#/()[\]]/gu)) {
    if ("([".includes(chunk)) depth++;
    else if (")]".includes(chunk)) depth--;
    else {
      const parts = isUnitWord(singular(chunk)) ? [chunk] : (chunk.match(PART) ?? [chunk]);
      for (const part of parts) tokens.push({ text: singular(part), isSetApart: depth > 0 || isAfterIn });
      isAfterIn = chunk.toLowerCase() === "in";
    }
  }
  return tokens;
}

/** The words for price less cost, by what it is divided by. */
function marginOver(divisor?: string): string {
  if (divisor === undefined) return " per unit ";
  return /^p/i.test(divisor) ? " lerner " : " markup ";
}

function singular(word: string): string {
  const lower = word.toLowerCase();
  return lower.replace(/(?<=\p{L}{2})ies$/u, "y").replace(/(?<=\p{L}{2})(?<![su]|ga|si|ei|^cog)s$/u, "");
}

/** Whether text is a unit and no more, as in the second row of a header. */
export function isUnit(text: string): boolean {
  if (text.length > LONGEST_HEADER) return false;
  if (/^[([][^()]*[)\]]$/.test(text)) return true;
  const { words, units, years } = parseHeader(`(${text})`);
  return words.length + years.length === 0 && units.some(({ amount }) => amount);
}
