/** What a sweep with draws shows, in words. */

import type { DrawCounts, Driver, Spread } from "../../../analysis/draws/uncertainty.js";
import type { Sweep } from "../../../analysis/results.js";
import { doubtsFit } from "../../../model/warnings.js";
import { formatCount, formatNumber } from "../../../words/numbers.js";
import { allOf, counted } from "../../../words/phrases.js";
import { present } from "../../document.js";
import { priceNoun } from "../../shared/verdict.js";
import type { Drawn, Measure } from "./measures.js";
import { shareOf, shownValue, statisticText } from "./measures.js";

function rangeSentence({ plan, spread, bands }: Drawn, headline: Measure): string {
  const unit = headline.unit ? ` ${headline.unit}` : "";
  const range = ({ p5, p95 }: Spread): string => {
    const low = shownValue(headline, p5);
    const high = shownValue(headline, p95);
    return low === high ? `${low}${unit}` : `between ${low} and ${high}${unit}`;
  };
  const subject = plan.merger
    ? `the merger of ${allOf(plan.merger.members)} changes prices by`
    : `the ${priceNoun(plan.market)} is`;
  const ends = bands
    .filter((band) => band.spread[headline.key])
    .filter((_, k, { length }) => k === 0 || k === length - 1)
    .map((band) => `${range(band.spread[headline.key]!)} at ${band.label}`);
  if (ends.length > 0) return `In nine draws of ten ${subject} ${ends.join(", and ")}.`;
  const whole = spread[headline.key]!;
  const median = statisticText(headline, whole, "p50");
  const mean = statisticText(headline, whole, "mean");
  return `In nine draws of ten ${subject} ${range(whole)}. The median is ${median} and the mean ${mean}.`;
}

function driverSentence(drivers: readonly Driver[]): string | null {
  const [strongest] = drivers;
  if (strongest.share === 0) return "No drawn input moves it by more than chance would.";
  if (drivers.length === 1) return null;
  return `${strongest.target} matters most: by itself it explains ${formatNumber(shareOf(strongest), "percent")} of the variance.`;
}

function statusSentences({ all, unique, multiple, unproven }: DrawCounts): string[] {
  const everyDraw = all === 1 ? "The one draw" : `Each of the ${counted(all, "draw")}`;
  return present([
    unique === all && `${everyDraw} has a unique equilibrium.`,
    multiple > 0 &&
      `${counted(multiple, "draw has", "draws have")} several equilibria, whose lowest and highest are both carried through.`,
    unproven > 0 &&
      `For ${counted(unproven, "draw")} the list of equilibria is not proven, so the range could be wider.`,
  ]);
}

export function drawsFinding(drawn: Drawn, { partial, warnings }: Sweep): string[] {
  const { plan, counts, drivers, headline } = drawn;
  const stop =
    partial &&
    `Partial result: the sweep was stopped after ${formatCount(counts.all)} of its ${counted(plan.size, "draw")}.`;
  const leftOut = warnings.filter((warning) => !doubtsFit(warning)).map(({ message }) => message);
  if (!headline) return present([stop, "No draw has a result to show.", ...leftOut]);
  return present([
    present([stop, rangeSentence(drawn, headline)]).join(" "),
    driverSentence(drivers),
    ...statusSentences(counts),
    ...leftOut,
  ]);
}
