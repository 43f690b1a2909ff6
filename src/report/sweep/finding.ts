/** What a sweep shows, in words. */

import { costChange } from "../../analysis/compare/price-index.js";
import type { Threshold } from "../../analysis/results.js";
import { thresholdAxis } from "../../analysis/sweep/thresholds/search.js";
import { conceptIn } from "../../games/kinds.js";
import { figure, figuresApart, formatCount, formatNumber, given, rounded, withUnit } from "../../words/numbers.js";
import { allOf, counted } from "../../words/phrases.js";
import { present } from "../document.js";
import { hasOwnPrices } from "../shared/market-traits.js";
import { CONCEPT_WORDS, priceNoun } from "../shared/verdict.js";
import type { SubjectOf } from "../subject.js";
import { axisName } from "./axis-name.js";
import type { PointSummary } from "./point-summary.js";

type Swept = SubjectOf<"sweep">;

const MOST_THRESHOLDS_TOLD = 3;
/** Digits beyond these are rounding, and make no trend. */
const TREND_DIGITS = 9;

/** Only a price that is proven unique at every point, and never turns, is said to rise or fall. */
function trendSentence({ plan, summary }: Swept): string | null {
  const axis = thresholdAxis(plan);
  const { samples, lowest, highest } = summary;
  if (!axis || !lowest || !highest || samples.length < 2 || summary.statuses.get("unique") !== summary.count)
    return null;
  const ordered = samples.toSorted((a, b) => a.values[axis.target] - b.values[axis.target]);
  const outcomes = ordered.map(({ outcomes: [only] }) => only);
  const from = given(ordered[0].values[axis.target]);
  const to = given(ordered[ordered.length - 1].values[axis.target]);
  const move = hasOwnPrices(plan.market) ? indexMove(outcomes) : priceMove(outcomes, plan.market.units?.price);
  return move && `As ${axisName(axis)} goes from ${from} to ${to}, ${move}.`;
}

/** 1 if the values only rise, −1 if they only fall, and otherwise 0. */
function directionOf(exact: readonly number[]): number {
  const values = exact.map((value) => rounded(value, TREND_DIGITS));
  const sign = Math.sign(values[values.length - 1] - values[0]);
  return values.some((value, k) => k > 0 && sign * (value - values[k - 1]) < 0) ? 0 : sign;
}

function priceMove(outcomes: PointSummary["outcomes"], unit: string | undefined): string | null {
  const prices = outcomes.map(({ price }) => price);
  const sign = directionOf(prices);
  const ends = figuresApart(prices[0], prices[prices.length - 1]).join(" to ");
  return sign === 0 ? null : `the price ${sign > 0 ? "rises" : "falls"} from ${ends}${unit ? ` ${unit}` : ""}`;
}

/** Where firms have their own prices, their mean can fall as all of them rise. An index cannot. */
function indexMove(outcomes: PointSummary["outcomes"]): string | null {
  const [first] = outcomes;
  const changes = outcomes.map(({ prices }) => costChange(first.sales, first.prices, prices) ?? Number.NaN);
  const sign = directionOf(changes.map((change) => 1 + change));
  const size = formatNumber(Math.abs(changes[changes.length - 1]), "percent");
  return sign
    ? `prices ${sign > 0 ? "rise" : "fall"} by ${size}, weighted by the quantities bought at the start`
    : null;
}

function extremesSentence({
  plan: { market },
  summary: { lowest, highest, incomplete, unweightedMeans },
}: Swept): string {
  if (!lowest || !highest)
    return unweightedMeans > 0 ? "No point has an average price paid." : "No point has a known equilibrium.";
  const unit = market.units?.price ? ` ${market.units.price}` : "";
  const [low, high] = figuresApart(lowest.price, highest.price, TREND_DIGITS).map((price) => price + unit);
  const scope = incomplete > 0 ? "Over the listed equilibria, the" : "The";
  const caveat = unweightedMeans > 0 ? ", where sales give it a meaning," : "";
  const subject = `${scope} ${priceNoun(market)}${caveat}`;
  return low === high
    ? `${subject} is ${low} throughout.`
    : `${subject} ranges from ${low} (${lowest.label}) to ${high} (${highest.label}).`;
}

/** Only cases have a mean worth giving: a grid's depends on how the grid was drawn. */
function meanSentence({ plan, summary }: Swept): string | null {
  if (
    plan.axes.length > 0 ||
    summary.count < 2 ||
    summary.unweightedMeans > 0 ||
    summary.statuses.get("unique") !== summary.count
  )
    return null;
  return `Its mean over the cases is ${withUnit(summary.meanPrice, plan.market.units?.price)}.`;
}

function statusSentence({ plan, summary }: Swept): string | null {
  const kind = CONCEPT_WORDS[conceptIn(plan.market)];
  const unlisted = summary.incomplete > 0 ? ` (not all listed at ${formatCount(summary.incomplete)})` : "";
  const meanings: Record<PointSummary["status"], string> = {
    unique: `a unique ${kind}equilibrium`,
    multiple: `several ${kind}equilibria${unlisted}`,
    found: `one ${kind}equilibrium found and others not ruled out`,
    local: "a local equilibrium that is not certified",
    none: `no ${kind}equilibrium`,
    infeasible: "infeasible constraints",
    undecided: "an undecided search",
    invalid: "an invalid model",
  };
  const tally = [...summary.statuses];
  if (tally.length === 0) return null;
  if (tally.length === 1) {
    const [[status]] = tally;
    const subject = summary.count === 1 ? "The one point" : `Each of the ${counted(summary.count, "point")}`;
    return `${subject} has ${meanings[status]}.`;
  }
  const parts = tally.map(
    ([status, count]) => `${formatCount(count)} ${count === 1 ? "has" : "have"} ${meanings[status]}`,
  );
  return `Of ${counted(summary.count, "point")}, ${allOf(parts)}.`;
}

function thresholdPhrase({ at, event }: Threshold): string {
  const value = figure(at);
  if (event.includes("from here")) return event.replace("from here", `from ${value}`);
  return /[;,(]/.test(event) ? `at ${value}, ${event}` : `${event} at ${value}`;
}

function thresholdSentence({ plan, thresholds, result }: Swept): string | null {
  if (!thresholdAxis(plan) || (result.partial && thresholds.length === 0)) return null;
  if (thresholds.length === 0) return "No threshold was found.";
  if (thresholds.length > MOST_THRESHOLDS_TOLD) return `${counted(thresholds.length, "threshold")} were located.`;
  return `${thresholds.length === 1 ? "Threshold" : "Thresholds"}: ${thresholds.map(thresholdPhrase).join("; ")}.`;
}

export function sweepFinding(swept: Swept): string[] {
  const { plan, summary, result } = swept;
  const trend = trendSentence(swept);
  const stop =
    summary.count < plan.size
      ? `after ${formatCount(summary.count)} of its ${counted(plan.size, "point")}`
      : "before every threshold was located";
  return present([
    present([
      result.partial && `Partial result: the sweep was stopped ${stop}.`,
      trend,
      (!trend || hasOwnPrices(plan.market)) && extremesSentence(swept),
      meanSentence(swept),
    ]).join(" "),
    statusSentence(swept),
    thresholdSentence(swept),
  ]);
}
