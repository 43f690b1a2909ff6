import { InputError, type InputProblem } from "./input-error.js";
import { LIMITS } from "./limits.js";

/** Gathers problems so that they are reported together. */
export class Problems {
  readonly #found: InputProblem[] = [];

  get count(): number {
    return this.#found.length;
  }

  /** Throws once the list is full: a fault repeated on every row needs no more examples. */
  add(problem: InputProblem): void {
    this.#found.push(problem);
    if (this.count < LIMITS.problems) return;
    const more = { cause: `Checking stopped after ${this.count} problems.`, remedy: "Correct these and try again." };
    throw new InputError([...this.#found, more]);
  }

  throwIfAny(): void {
    if (this.count > 0) throw new InputError(this.#found);
  }
}

/** Text for a message: in quotes, on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** The first few of some names, for a message. */
export function listed(names: readonly string[], most = 12): string {
  const shown = names.slice(0, most).map(quote).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}
