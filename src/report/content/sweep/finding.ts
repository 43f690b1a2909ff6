/** What a sweep shows, in words. */

import type { Threshold } from "../../../analysis/studies.js";
import { thresholdAxis } from "../../../analysis/sweep/thresholds.js";
import { conceptOf } from "../../../model/rows.js";
import { formatCount, formatNumber, rounded, withUnit } from "../../../words/numbers.js";
import { allOf, counted } from "../../../words/phrases.js";
import { present } from "../../document.js";
import type { SubjectOf } from "../../subject.js";
import { priceNoun } from "../verdict.js";
import type { Digest } from "./summary.js";
import { axisName } from "./tracks.js";

type Swept = SubjectOf<"sweep">;

const MOST_THRESHOLDS_TOLD = 3;

/** Only a price that is proven unique at every point, and never turns, is said to rise or fall. */
function trendSentence({ plan, summary }: Swept): string | null {
  const axis = thresholdAxis(plan);
  const { samples, lowest, highest } = summary;
  if (!axis || !lowest || !highest || samples.length < 2 || summary.statuses.get("unique") !== summary.count)
    return null;
  const ordered = samples.toSorted((a, b) => a.values[axis.target] - b.values[axis.target]);
  const prices = ordered.map(({ outcomes }) => rounded(outcomes[0].price, 9));
  const sign = Math.sign(prices[prices.length - 1] - prices[0]);
  if (sign === 0 || prices.some((price, k) => k > 0 && sign * (price - prices[k - 1]) < 0)) return null;
  const [from, to] = [0, ordered.length - 1].map((k) => formatNumber(ordered[k].values[axis.target], "given"));
  const move = `${sign > 0 ? "rises" : "falls"} from ${formatNumber(prices[0])} to ${withUnit(prices[prices.length - 1], plan.market.units?.price)}`;
  return `As ${axisName(axis)} goes from ${from} to ${to}, the ${priceNoun(plan.market)} ${move}.`;
}

function extremesSentence({ plan: { market }, summary: { lowest, highest, incomplete } }: Swept): string {
  if (!lowest || !highest) return "No point has a known equilibrium.";
  const [low, high] = [lowest, highest].map(({ price }) => withUnit(price, market.units?.price));
  const subject = `${incomplete > 0 ? "Over the listed equilibria, the" : "The"} ${priceNoun(market)}`;
  return low === high
    ? `${subject} is ${low} throughout.`
    : `${subject} ranges from ${low} (${lowest.label}) to ${high} (${highest.label}).`;
}

/** Only cases have a mean worth giving: a grid's depends on how the grid was drawn. */
function meanSentence({ plan, summary }: Swept): string | null {
  if (plan.axes.length > 0 || summary.count < 2 || summary.statuses.get("unique") !== summary.count) return null;
  return `Its mean over the cases is ${withUnit(summary.priceSum / summary.count, plan.market.units?.price)}.`;
}

function statusSentence({ plan, summary }: Swept): string | null {
  const kind = conceptOf(plan.market) === "variational" ? "variational " : "";
  const unlisted = summary.incomplete > 0 ? ` (not all listed at ${formatCount(summary.incomplete)})` : "";
  const meanings: Record<Digest["status"], string> = {
    unique: `a unique ${kind}equilibrium`,
    multiple: `several ${kind}equilibria${unlisted}`,
    found: `one ${kind}equilibrium found and others not ruled out`,
    none: `no ${kind}equilibrium`,
    infeasible: "infeasible constraints",
    undecided: "an undecided search",
    invalid: "an invalid model",
  };
  const tally = [...summary.statuses];
  if (tally.length === 0) return null;
  if (tally.length === 1)
    return `${summary.count === 1 ? "The one point" : `Each of the ${counted(summary.count, "point")}`} has ${meanings[tally[0][0]]}.`;
  const parts = tally.map(
    ([status, count]) => `${formatCount(count)} ${count === 1 ? "has" : "have"} ${meanings[status]}`,
  );
  return `Of ${counted(summary.count, "point")}, ${allOf(parts)}.`;
}

function told({ at, event }: Threshold): string {
  const value = formatNumber(at);
  if (event.includes("from here")) return event.replace("from here", `from ${value}`);
  return /[;,(]/.test(event) ? `at ${value}, ${event}` : `${event} at ${value}`;
}

function thresholdSentence({ plan, thresholds, result }: Swept): string | null {
  if (!thresholdAxis(plan) || (result.partial && thresholds.length === 0)) return null;
  if (thresholds.length === 0) return "No threshold was found.";
  if (thresholds.length > MOST_THRESHOLDS_TOLD) return `${counted(thresholds.length, "threshold")} were located.`;
  return `${thresholds.length === 1 ? "Threshold" : "Thresholds"}: ${thresholds.map(told).join("; ")}.`;
}

export function sweepFinding(swept: Swept): string[] {
  const { plan, summary, result } = swept;
  const stop =
    summary.count < plan.size
      ? `after ${formatCount(summary.count)} of its ${counted(plan.size, "point")}`
      : "before every threshold was located";
  return present([
    present([
      result.partial && `Partial result: the sweep was stopped ${stop}.`,
      trendSentence(swept) ?? extremesSentence(swept),
      meanSentence(swept),
    ]).join(" "),
    statusSentence(swept),
    thresholdSentence(swept),
  ]);
}
