/** Finds things by name, forgiving the ways in which people vary a spelling. */
import { addToGroup } from "../rows.js";
import { foldName, foldPunctuation } from "./folding.js";

/** The exact spelling wins; failing that, case and spacing are ignored, and then punctuation. */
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
    return this.exactly(name) ?? this.#inAnyCase(name) ?? this.alike(name);
  }

  /** Each distinct name as it was first spelled, and its positions. Blanks are left out. */
  *groups(): Generator<{ name: string; rows: readonly number[] }> {
    for (const rows of positionsOf(this.names.map(foldPunctuation)).values()) {
      if (this.names[rows[0]] !== "") yield { name: this.names[rows[0]], rows };
    }
  }

  /** Every position at which the name stands, in any spelling. */
  alike(name: string): readonly number[] | undefined {
    this.#unpunctuated ??= positionsOf(this.names.map(foldPunctuation));
    return this.#unpunctuated.get(foldPunctuation(name));
  }

  #inAnyCase(name: string): readonly number[] | undefined {
    this.#folded ??= positionsOf(this.names.map(foldName));
    return this.#folded.get(foldName(name));
  }
}

function positionsOf(names: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  names.forEach((name, index) => addToGroup(positions, name, index));
  return positions;
}
