/** Finds things by name, forgiving the ways in which people vary a spelling. */
import { addToGroup, groupedBy } from "../rows.js";
import { areRivalCodes, foldName, foldNumber, foldPunctuation } from "./folding.js";
import { foldAnswer, holdsAnswers } from "./yes-and-no.js";

/** The exact spelling wins; failing that, case and spacing are ignored, then punctuation, and then how a number is written. */
export class NameIndex {
  readonly names: readonly string[];
  readonly #exact: Map<string, number[]>;
  #folded?: Map<string, number[]>;
  #unpunctuated?: Map<string, number[]>;
  #numbers?: Map<string, string[]>;
  #answers?: Map<string, number[]>;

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
    return this.#unpunctuated.get(foldPunctuation(name)) ?? this.#asNumber(name);
  }

  /** As `alike`, for the values of a column. In one that holds only answers, Y, yes and true are the same. */
  holding(value: string): readonly number[] | undefined {
    this.#answers ??= positionsOf(holdsAnswers(this.names) ? this.names.map(foldAnswer) : []);
    return this.#answers.get(foldAnswer(value)) ?? this.alike(value);
  }

  /** Whether another name is the same number but not the same name. */
  hasRivalCode(name: string): boolean {
    return this.#spellingsOfNumber(name).some((other) => areRivalCodes(name, other));
  }

  #asNumber(name: string): readonly number[] | undefined {
    const spellings = this.#spellingsOfNumber(name);
    return spellings.length === 1 ? this.exactly(spellings[0]) : undefined;
  }

  #spellingsOfNumber(name: string): readonly string[] {
    this.#numbers ??= groupedBy([...this.#exact.keys()], foldNumber);
    return this.#numbers.get(foldNumber(name)) ?? [];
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

/** Gives a name as one of `names` spells it. One that means none of them, or several, is left for its reader to refuse. */
export function spellerAmong(names: readonly string[]): (name: string) => string {
  const index = new NameIndex([...new Set(names)]);
  return (name) => {
    const found = index.find(name);
    return found?.length === 1 ? index.names[found[0]] : name;
  };
}
