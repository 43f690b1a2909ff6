/** Finds rows by the name of a firm, of a plant or product, or by `FIRM/NAME`. */
import { quote, quoteSome } from "../errors/problems.js";
import { suggestion } from "../errors/suggest.js";
import { NameIndex } from "./name-index.js";

/** The rows that a name stands for, or why it stands for none. */
export type Found = { readonly rows: readonly number[] } | { readonly cause: string; readonly remedy: string };

export class RowFinder {
  readonly #firms: NameIndex;
  readonly #names: NameIndex;
  #fullNames?: NameIndex;

  /** `firms` and `names` hold one entry for each row. */
  constructor(firms: readonly string[], names: readonly string[]) {
    this.#firms = new NameIndex(firms);
    this.#names = new NameIndex(names);
  }

  /** All the rows of a firm, or else one plant or product. */
  firmOrRow(name: string): Found {
    return this.#search(name, [this.#firms, this.#names]);
  }

  /** One plant or product, or else a firm that has only one. */
  row(name: string): Found {
    return this.#single(name, this.#search(name, [this.#names, this.#firms]));
  }

  /** The only row of a firm, or the one with the given name. */
  rowOfFirm(firm: string, name?: string): Found {
    const owned = this.#firms.find(firm);
    if (!owned) return unknown(firm, [this.#firms]);
    if (name === undefined) return this.#single(firm, { rows: owned });
    const rows =
      this.#full.find(`${this.#firms.names[owned[0]]}/${name}`) ??
      this.#names.find(name)?.filter((row) => owned.includes(row));
    if (rows?.length) return this.#single(name, { rows });
    const own = owned.map((row) => this.#names.names[row]);
    return { cause: `${quote(firm)} has nothing named ${quote(name)}.`, remedy: suggestion(name, own) };
  }

  hasName(name: string): boolean {
    return (this.#firms.exactly(name) ?? this.#names.exactly(name)) !== undefined;
  }

  /** A firm's name as the table spells it. */
  firmName(name: string): string | undefined {
    const rows = this.#firms.find(name);
    return rows && this.#firms.names[rows[0]];
  }

  /** The shortest name by which `row` finds each row. */
  labels(): string[] {
    return this.#names.names.map((name, row) =>
      this.#names.exactly(name)?.length === 1 ? name : this.#full.names[row],
    );
  }

  get #full(): NameIndex {
    this.#fullNames ??= new NameIndex(this.#names.names.map((name, row) => `${this.#firms.names[row]}/${name}`));
    return this.#fullNames;
  }

  /** Whole names come before `FIRM/NAME`, since real ones hold slashes. */
  #search(name: string, indices: readonly NameIndex[]): Found {
    const index = indices.find((each) => each.exactly(name)) ?? indices.find((each) => each.find(name)) ?? this.#full;
    const rows = index.find(name);
    if (!rows) return unknown(name, [this.#firms, this.#names]);
    const isOneFirm = index === this.#firms && rows.every((row) => index.names[row] === index.names[rows[0]]);
    return isOneFirm ? { rows } : this.#single(name, { rows });
  }

  #single(name: string, found: Found): Found {
    if (!("rows" in found) || found.rows.length === 1) return found;
    const choices = found.rows.map((row) => this.#full.names[row]);
    return {
      cause: `${quote(name)} could mean any of ${choices.length} rows.`,
      remedy: `Name one of ${quoteSome(choices)}.`,
    };
  }
}

function unknown(name: string, known: readonly NameIndex[]): Found {
  return {
    cause: `The firms table has nothing named ${quote(name)}.`,
    // A suggestion reads every name, and many callers only ask whether there is such a row.
    get remedy() {
      return suggestion(name, [...new Set(known.flatMap(({ names }) => names))]);
    },
  };
}
