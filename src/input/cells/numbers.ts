/** Numbers as spreadsheets show them and people type them. */
import type { Cell } from "../grid/grid.js";
import type { Decimal } from "../read-options.js";

const PLAIN = /^-?\d+(\.\d+)?$/;
const PLAIN_WITH_COMMA = /^-?\d+(,\d+)?$/;
const UNLIMITED = /^\+?(inf|infinity|infinite|unlimited|unbounded|no limit|∞)$/i;
const SYMBOL =
  "(?:US|AU?|CA?|NZ|HK|S|R|NT|MX)\\$|\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|AUD|CAD|NZD|INR|BRL|SEK|NOK|DKK|PLN|CZK|kr\\.?|zł|Kč";

/** Before or after the digits, perhaps inside a sign. */
const CURRENCY = new RegExp(`(?<=^\\D? ?)(?<!\\p{L} ?)(?:${SYMBOL})|(?<=\\d\\)?\\s?)(?:${SYMBOL})(?=[-)]?$)`, "u");

/** Longer text is no number, and is kept from the patterns below. */
const LONGEST_NUMBER = 100;

/** Thousands come in threes, or in twos and a last three as in India. */
function grammar(mark: string, separator: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${separator} ']\\d{3})+|[1-9]\\d?(?:[${separator}]\\d\\d)+[${separator}]\\d{3}`;
  return new RegExp(`^(?=[${mark}]?\\d)(${grouped}|\\d*)(?:[${mark}](\\d*))?(?:e([+-]?\\d{1,4}))?$`, "i");
}
const GRAMMARS = { point: grammar(".", ","), comma: grammar(",", ".") };

/** The value of `text` with the given decimal mark, or `undefined` if it is not a number written that way. */
export function parseNumber(text: string, decimal: Decimal): number | undefined {
  if (decimal === "point" && PLAIN.test(text)) return Number(text);
  if (decimal === "comma" && PLAIN_WITH_COMMA.test(text)) return Number(text.replace(",", "."));
  if (text.length > LONGEST_NUMBER) return undefined;
  if (UNLIMITED.test(text)) return Infinity;
  if (/^[a-z]{4}/i.test(text)) return undefined;
  const plain = withPlainCharacters(text);
  const amount = plain.replace(CURRENCY, "").trim();
  // Excel's accounting format shows zero as a currency sign and a dash. A dash alone may mean "not known".
  if (amount === "-" && amount !== plain) return 0;
  const { digits, sign, shift } = withoutSigns(amount);
  const [, whole, fraction = "", exponent = "0"] = GRAMMARS[decimal].exec(digits) ?? [];
  if (whole === undefined) return undefined;
  // Adding 0 turns −0 into 0.
  return sign * Number(`0${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent) + shift}`) + 0;
}

/** Whether text is a number under either convention. */
export function looksNumeric(text: string): boolean {
  return (parseNumber(text, "point") ?? parseNumber(text, "comma")) !== undefined;
}

/** The currency sign or code beside an amount. */
export function currencyOf(text: string): string | undefined {
  return PLAIN.test(text) ? undefined : CURRENCY.exec(text)?.[0];
}

/** `="12"` and `'12` are the ways of keeping a spreadsheet from reformatting a cell. */
function withPlainCharacters(text: string): string {
  if (/^[\d.,$€£%()-]+( [€%])?$/.test(text)) return text;
  return text
    .replace(/^="(.*)"$|^'/, "$1")
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\p{Cf}/gu, "")
    .replace(/[−‐-—]/g, "-")
    .replace(/’/g, "'")
    .replace(/\s+/g, " ");
}

/** Takes off a percent sign, and one minus: in front, behind, or as an accountant's brackets. */
function withoutSigns(amount: string): { digits: string; sign: number; shift: number } {
  if (/^[\d.,]+$/.test(amount)) return { digits: amount, sign: 1, shift: 0 };
  const unscaled = amount.replace(/ ?%(\)?)$/, "$1");
  const [negative, ...forms] = /^-(.*)$|^(.*)-$|^\((.*)\)$/.exec(unscaled) ?? [];
  const digits = forms.find((form) => form !== undefined) ?? unscaled.replace(/^\+/, "");
  return { digits: digits.trim(), sign: negative ? -1 : 1, shift: unscaled === amount ? 0 : -2 };
}

export function isNumber(cell: Cell = ""): boolean {
  return typeof cell === "number" || looksNumeric(cell);
}
