/** What is kept of one draw: how it ended, and the lowest and highest of each figure over its equilibria. */

import { withinTies } from "../../games/shared/accounts/tied-figures.js";
import type { Solution } from "../../model/solution.js";
import { MARKET_MEASURES } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import { hasWarning } from "../../model/warnings.js";
import type { SweepPoint } from "../results.js";
import { isInvalid } from "../solve/invalid.js";
import type { DrawCounts, Spreads } from "./uncertainty.js";

export interface DrawResult {
  readonly status: Exclude<keyof DrawCounts, "all">;
  readonly figures: Partial<Record<keyof Spreads, Span>>;
}

/** From the status that says least to the one that says most. A comparison has that of its weaker side. */
export const STATUSES = ["invalid", "undecided", "infeasible", "none", "unproven", "multiple", "unique"] as const;

function statusOf(solution: Solution): DrawResult["status"] {
  const { status, complete, warnings } = solution;
  // Negative demand voids a market's figures, just as a negative capacity voids the market.
  if (isInvalid(solution) || hasWarning(warnings, "negative-demand")) return "invalid";
  if (status === "found" || status === "local") return "unproven";
  return status === "multiple" && !complete ? "unproven" : status;
}

export function drawResultOf({ result, comparison }: SweepPoint): DrawResult {
  const statuses = [result, ...(comparison ? [comparison.before] : [])].map(statusOf);
  const status = STATUSES.find((each) => statuses.includes(each))!;
  if (STATUSES.indexOf(status) < STATUSES.indexOf("unproven")) return { status, figures: {} };
  const change = (name: string): Span | undefined =>
    comparison?.changes.find(({ measure, firm }) => measure === name && firm === null);
  const figures = [
    ...MARKET_MEASURES.map((key) => [
      key,
      spanOf(result.equilibria.flatMap((each) => withinTies(each[key] ?? null, each, key))),
    ]),
    ["markup", result.benchmarks?.markup],
    ["priceIndex", comparison?.priceIndex],
    ["consumerSurplusChange", change("consumerSurplus")],
    ["welfareChange", change("welfare")],
  ];
  return { status, figures: Object.fromEntries(figures.filter(([, span]) => span)) };
}
