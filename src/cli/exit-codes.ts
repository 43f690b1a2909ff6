/** How a run ends: the exit code for each result, and the message for each failure. */

import { InputError } from "../model/errors/input-error.js";
import type { Status } from "../model/solution.js";
import { UsageError } from "./oclif/usage.js";
import { mappedToSource } from "./stack-trace.js";
import { warn } from "./standard-streams.js";
import { Unfitted } from "./unfitted.js";

export const EXIT = { done: 0, bug: 1, badInput: 2, provenNone: 3, undecided: 4 } as const;

export function exitCodeOf(status: Status): number {
  if (status === "none" || status === "infeasible") return EXIT.provenNone;
  return status === "undecided" ? EXIT.undecided : EXIT.done;
}

/** Tells the user what went wrong. Only a bug has a stack trace. */
export function exitCodeAfter(error: unknown): number {
  if (error instanceof Unfitted) {
    warn(error.message);
    return EXIT.undecided;
  }
  if (error instanceof UsageError) {
    warn(`Error: ${error.message}`);
    return EXIT.badInput;
  }
  if (error instanceof InputError) {
    for (const problem of error.problems) warn(`Error: ${new InputError(problem).message}`);
    return EXIT.badInput;
  }
  const trace = error instanceof Error && error.stack ? mappedToSource(error.stack) : String(error);
  warn(`This is a bug in Oligo, not in your input.\n${trace}`);
  return EXIT.bug;
}
