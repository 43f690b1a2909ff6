/** A market that is refused, as a result, for where one refusal must not end a larger piece of work. */

import type { Market } from "../../games/kinds.js";
import { conceptIn, rowNames } from "../../games/kinds.js";
import { InputError } from "../../model/errors/input-error.js";
import type { SolveOptions } from "../../model/options.js";
import type { Solution } from "../../model/solution.js";
import { hasWarning, warningOf } from "../../model/warnings.js";

export function isInvalid({ warnings }: Pick<Solution, "warnings">): boolean {
  return hasWarning(warnings, "invalid");
}

export function invalidResult(
  market: Market,
  { problems }: InputError,
  { method = "response" }: SolveOptions,
): Solution {
  const [{ row, column, cause, remedy }] = problems;
  const place = [row !== undefined && rowNames(market)[row], column].filter(Boolean).join(", ");
  return {
    status: "undecided",
    concept: conceptIn(market),
    complete: false,
    priceRange: null,
    equilibria: [],
    warnings: [warningOf("invalid", `The model is invalid${place && ` (${place})`}. ${cause} ${remedy}`)],
    search: { method, boxes: 0, milliseconds: 0, stoppedBy: null },
  };
}
