/**
 * Gathers the problems with an input, so that one error lists them all, and quotes the user's text in their messages.
 */
import { LIMITS } from "../size-limits.js";
import { InputError, type InputProblem } from "./input-error.js";

export class Problems {
  readonly #found: InputProblem[] = [];

  get count(): number {
    return this.#found.length;
  }

  /** Throws once the list is full: a mistake repeated on every row needs no more examples. */
  add(problem: InputProblem): void {
    // One cell of a look-up can be at fault for many rows.
    if (this.#found.some((each) => JSON.stringify(each) === JSON.stringify(problem))) return;
    this.#found.push(problem);
    if (this.count < LIMITS.problems) return;
    const more = { cause: `Checking stopped after ${this.count} problems.`, remedy: "Correct these and try again." };
    throw new InputError([...this.#found, more]);
  }

  throwIfAny(): void {
    if (this.count > 0) throw new InputError(this.#found);
  }
}

const LONGEST_QUOTE = 60;
const ELLIPSIS = "...";

/** Text for a message: in quotes, on one line, and short. */
export function quote(text: string): string {
  const isLong = text.length > LONGEST_QUOTE;
  return JSON.stringify(isLong ? text.slice(0, LONGEST_QUOTE - ELLIPSIS.length) + ELLIPSIS : text);
}

/** The first few of some names, each in quotes, for a message. */
export function quoteSome(names: readonly string[], most = 12): string {
  return firstFew(names, most, quote);
}

/** "a, b and 3 more". */
export function firstFew<Item>(items: readonly Item[], most: number, show: (item: Item) => string): string {
  const shown = items.slice(0, most).map(show).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
