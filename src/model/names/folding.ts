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
 * digits, or as a sign or a prime, they tell names apart.
 */
export function foldPunctuation(name: string): string {
  return foldName(name).replace(/(?<=\p{L})[.,]+|(?<=\d)[.,](?!\d)|(?<=\p{L})[-‐–'’](?=\p{L})/gu, "");
}

/** Printable ASCII with single spaces, which needs no normalising. */
export function isPlainText(text: string): boolean {
  return /^[ -~]*$/.test(text) && !text.includes("  ");
}

/** Equal for headers and keys that differ only in case, spacing or punctuation. */
export function foldKey(key: string): string {
  return foldName(key).replace(/[^\p{L}\p{N}]/gu, "");
}
