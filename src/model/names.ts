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

/** Printable ASCII with single spaces, which needs no normalising. */
export function isPlainText(text: string): boolean {
  return /^[ -~]*$/.test(text) && !text.includes("  ");
}

/** Equal for headers and keys that differ only in case, spacing or punctuation. */
export function foldKey(key: string): string {
  return foldName(key).replace(/[^\p{L}\p{N}]/gu, "");
}

/** Finds things by name. The exact spelling wins; failing that, case, spacing and Unicode form are ignored. */
export class NameIndex {
  readonly names: readonly string[];
  readonly #exact: Map<string, number[]>;
  #folded?: Map<string, number[]>;

  constructor(names: readonly string[]) {
    this.names = names;
    this.#exact = positionsOf(names);
  }

  exactly(name: string): readonly number[] | undefined {
    return this.#exact.get(name);
  }

  find(name: string): readonly number[] | undefined {
    return this.exactly(name) ?? (this.#folded ??= positionsOf(this.names.map(foldName))).get(foldName(name));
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
