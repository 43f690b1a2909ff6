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

/** Finds things by name. The exact spelling wins; failing that, case and spacing are ignored, and then punctuation. */
export class NameIndex {
  readonly names: readonly string[];
  readonly #exact: Map<string, number[]>;
  #folded?: Map<string, number[]>;
  #unpunctuated?: Map<string, number[]>;

  constructor(names: readonly string[]) {
    this.names = names;
    this.#exact = positionsOf(names);
  }

  exactly(name: string): readonly number[] | undefined {
    return this.#exact.get(name);
  }

  find(name: string): readonly number[] | undefined {
    return (
      this.exactly(name) ??
      (this.#folded ??= positionsOf(this.names.map(foldName))).get(foldName(name)) ??
      this.alike(name)
    );
  }

  /** Each distinct name as it was first spelled, and its places. Blanks are left out. */
  *groups(): Generator<{ name: string; rows: readonly number[] }> {
    for (const rows of positionsOf(this.names.map(foldPunctuation)).values()) {
      if (this.names[rows[0]] !== "") yield { name: this.names[rows[0]], rows };
    }
  }

  /** Every place where the name stands, in any spelling. */
  alike(name: string): readonly number[] | undefined {
    return (this.#unpunctuated ??= positionsOf(this.names.map(foldPunctuation))).get(foldPunctuation(name));
  }
}

function positionsOf(names: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  names.forEach((name, index) => {
    const known = positions.get(name);
    if (known) known.push(index);
    else positions.set(name, [index]);
  });
  return positions;
}
