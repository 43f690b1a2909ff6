/** Checks the options of a verb, and starts its clock. */

import { InputError } from "../../model/errors/input-error.js";
import { suggestion } from "../../model/errors/suggest.js";
import { type Branching, DEFAULT_OPTIONS, type SolveOptions } from "../../model/options.js";
import { Budget } from "../../numeric/budget.js";

/** The options, checked, with their defaults filled in and the clock started. */
export interface Settings extends Pick<SolveOptions, "method" | "onBox"> {
  readonly budget: Budget;
  readonly maxEquilibria: number;
  readonly tolerance: number;
  readonly branching: Branching;
  readonly polish: boolean;
  /** Whether an option was given that only the monotonic method reads. */
  readonly tunesMonotonic: boolean;
}

const isFunction = (value: unknown): boolean => typeof value === "function";
const isPositive = (value: unknown): value is number => typeof value === "number" && value > 0;

const RULES: Readonly<Record<keyof SolveOptions, [expected: string, holds: (value: unknown) => boolean]>> = {
  timeLimit: ["a number of seconds above 0", isPositive],
  tolerance: ["a number between 0 and 1", (value) => isPositive(value) && value < 1],
  maxEquilibria: ["a whole number above 0", (value) => isPositive(value) && Math.floor(value) === value],
  method: ['"response" or "monotonic"', (value) => value === "response" || value === "monotonic"],
  branching: ['"standard" or "adaptive"', (value) => value === "standard" || value === "adaptive"],
  polish: ["true or false", (value) => typeof value === "boolean"],
  benchmarks: ["true or false", (value) => typeof value === "boolean"],
  shouldStop: ["a function", isFunction],
  onBox: ["a function", isFunction],
};

export function settingsOf(options: SolveOptions): Settings {
  for (const [column, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, column)) {
      throw new InputError({
        column,
        cause: "There is no such option.",
        remedy: suggestion(column, Object.keys(RULES)),
      });
    }
    const [expected, holds] = RULES[column as keyof SolveOptions];
    if (value !== undefined && !holds(value)) {
      throw new InputError({ column, cause: `The option is ${String(value)}.`, remedy: `Give ${expected}.` });
    }
  }
  return {
    budget: new Budget(options.timeLimit ?? DEFAULT_OPTIONS.timeLimit, options.shouldStop),
    maxEquilibria: options.maxEquilibria ?? DEFAULT_OPTIONS.maxEquilibria,
    tolerance: options.tolerance ?? DEFAULT_OPTIONS.tolerance,
    branching: options.branching ?? "standard",
    polish: options.polish ?? true,
    tunesMonotonic: [options.tolerance, options.branching, options.polish].some((value) => value !== undefined),
    method: options.method,
    onBox: options.onBox,
  };
}
