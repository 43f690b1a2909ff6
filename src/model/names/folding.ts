/** Case folding, and its like for spacing and punctuation: a text is reduced to what all its spellings share. */

/** Equal for names that differ only in case, spacing or Unicode form. A space between digits counts: 1 1 is not 11. */
export function foldName(name: string): string {
  const plain = isPlainText(name)
    ? name
    : name
        .normalize("NFKC")
        .toUpperCase()
        .replace(/[\s\p{Cf}]+/gu, " ");
  return plain.toLowerCase().replace(/(?<!\d) | (?!\d)/g, "");
}

/**
 * Also ignores the stops and commas that come and go in a company's name, and dashes and apostrophes inside it. Between
 * digits, or as a sign or a prime, they tell names apart. A whole number is the same with zeros for decimals.
 */
export function foldPunctuation(name: string): string {
  const folded = foldName(name).replace(/(?<=\p{L})[.,]+|(?<=\d)[.,](?!\d)|(?<=\p{L})[-‐–'’](?=\p{L})/gu, "");
  return /[.,]0+$/.test(folded) ? foldNumber(folded) : folded;
}

/** With a leading zero or an exponent it is a code, such as 007 or 1e3. */
const DECIMAL_NUMBER = /^(-?(?:0|[1-9]\d*))[.,](\d+)$/;
const MAY_BE_THOUSANDS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

/** Equal for the spellings of one number, such as 2.5, 2.50 and 2,5. Any other text stays, and so does 1.000, which may be 1000. */
export function foldNumber(name: string): string {
  const [, whole, decimals] = DECIMAL_NUMBER.exec(name) ?? [];
  if (whole === undefined || MAY_BE_THOUSANDS.test(name)) return name;
  const significant = decimals.slice(0, decimals.search(/(?<!0)0*$/));
  return significant === "" ? whole : `${whole}.${significant}`;
}

/** One column that holds both 1.1 and 1.10 numbers things with them, as sections are numbered, and they are two. */
export function areRivalCodes(first: string, second: string): boolean {
  return foldNumber(first) === foldNumber(second) && foldPunctuation(first) !== foldPunctuation(second);
}

/** Printable ASCII with single spaces, which needs no normalising. */
export function isPlainText(text: string): boolean {
  return /^[ -~]*$/.test(text) && !text.includes("  ");
}

/** Equal for headers and keys that differ only in case, spacing or punctuation. */
export function foldKey(key: string): string {
  return foldName(key).replace(/[^\p{L}\p{N}]/gu, "");
}
