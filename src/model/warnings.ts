/** The codes that a warning may have, and how a warning is made and recognised. */

import type { Warning } from "./solution.js";

/** The public `Warning.code` is a string, so that this list can grow. docs/commands.md says what each means. */
export const WARNING_CODES = [
  "approximate-fit",
  "assumed-caps",
  "assumed-demand",
  "assumed-diversions",
  "assumed-margins",
  "avoidable-fixed-cost",
  "conflicting-observations",
  "continuum",
  "cost-bounded",
  "cost-includes-tax",
  "counted-as-one-firm",
  "draws-left-out",
  "falling-cost",
  "fees-tied",
  "fitted-assumption",
  "form-left-out",
  "gain-understated",
  "infeasible",
  "invalid",
  "islands",
  "islands-differ",
  "limit-price",
  "local-only",
  "negative-cost",
  "negative-demand",
  "negative-price",
  "no-comparison",
  "no-equilibrium",
  "no-monopolist-test",
  "no-saving",
  "no-trade",
  "observed-not-returned",
  "option-ignored",
  "partial-ranges",
  "perceived-profit",
  "pool-behind-full-line",
  "pool-idle-market",
  "poor-fit",
  "rationed",
  "saving-not-alone",
  "saving-not-least",
  "served-demand",
  "single-deviations-only",
  "small-firms",
  "surplus-undefined",
  "thresholds-incomplete",
  "thresholds-unknown",
  "tied",
  "ties-unknown",
  "undecided",
  "uniqueness-unproven",
  "unused-assumption",
  "unused-nest",
  "withdrawn",
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

export function warningOf(code: WarningCode, message: string): Warning {
  return { code, message };
}

/** Whether a warning has one of the codes. */
export function hasCode(warning: Warning, ...codes: readonly WarningCode[]): boolean {
  return codes.some((code) => code === warning.code);
}

/** Whether any of the warnings has one of the codes. */
export function hasWarning(warnings: readonly Warning[], ...codes: readonly WarningCode[]): boolean {
  return warnings.some((warning) => hasCode(warning, ...codes));
}

/** Whether a calibration left out or missed something that it was given. A result made of many fits repeats these at its top. */
export function doubtsFit(warning: Warning): boolean {
  return hasCode(warning, "poor-fit", "unused-nest", "conflicting-observations", "counted-as-one-firm");
}
