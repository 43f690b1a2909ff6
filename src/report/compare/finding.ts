/** What a comparison shows, in words. */

import { isMeanPaid } from "../../analysis/compare/price-index.js";
import { causesOf } from "../../analysis/compare.js";
import type { MergerScreen } from "../../model/merger-screen.js";
import type { Solution } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { figure, formatCount, formatNumber, formatRange, withUnit } from "../../words/numbers.js";
import { present } from "../document.js";
import { dimensionsOf } from "../shared/fields.js";
import { hasOwnPrices } from "../shared/market-traits.js";
import { verdictOn } from "../shared/verdict.js";
import type { SubjectOf } from "../subject.js";
import type { Contrast } from "./changes.js";
import { isOfMarket, relativeChange } from "./changes.js";
import { demandsSentence } from "./demand-forms.js";
import { explainsMissingScreen, monopolistSentence, savingSentence } from "./merger-screens.js";
import { marketMovesSentence } from "./network.js";

const SINGULAR = { rise: "rises", fall: "falls", stay: "does not change" };
const PLURAL = { rise: "rise", fall: "fall", stay: "do not change" };

/** Such as "rises by 10". `show` writes the size of a change. */
function movement({ low, high }: Span, show: (size: number) => string, verbs = SINGULAR): string {
  if (low === 0 && high === 0) return verbs.stay;
  if (low < 0 && high > 0) return `may fall by up to ${show(-low)} or rise by up to ${show(high)}`;
  const by = (least: number, most: number): string =>
    show(least) === show(most) ? `by ${show(most)}` : `by between ${show(least)} and ${show(most)}`;
  return high > 0 ? `${verbs.rise} ${by(low, high)}` : `${verbs.fall} ${by(-high, -low)}`;
}

function changeSentence(subject: string, contrast: Contrast, unit: string | undefined): string {
  const { low, high } = contrast.change;
  const relative = high !== 0 && figure(low) === figure(high) && relativeChange(contrast);
  const share = relative ? ` (${formatNumber(Math.abs(relative.low), "percent")})` : "";
  return `${subject} ${movement(contrast.change, (size) => withUnit(size, unit))}${share}.`;
}

function indexSentence(index: Span): string {
  const move = movement(index, (size) => formatNumber(size, "percent"), PLURAL);
  return `Prices ${move}, weighted by the quantities bought before.`;
}

function meanPaidSentence({ before, after }: Contrast, unit: string | undefined): string | null {
  if (!before || !after) return null;
  const from = formatRange(before.low, before.high);
  const to = formatRange(after.low, after.high, unit);
  return `The mean paid, which also moves as buyers switch, was ${from} and becomes ${to}.`;
}

export function compareFinding(compared: SubjectOf<"compare">, contrasts: readonly Contrast[]): string[] {
  const { before, after, changes, result } = compared;
  const { merger, priceIndex } = result;
  const dimensions = dimensionsOf(after);
  const ofMarket = (measure: Contrast["measure"]): Contrast | undefined =>
    contrasts.find((contrast) => isOfMarket(contrast) && contrast.measure === measure);
  const price = ofMarket("price");
  const surplus = ofMarket("consumerSurplus");
  const welfare = ofMarket("welfare");
  const hasOnePrice = !hasOwnPrices(before) && !hasOwnPrices(after);
  const isPartial = !result.before.complete || !result.after.complete;
  const effects = present([
    hasOnePrice
      ? price && changeSentence("The price", price, dimensions.price.unit)
      : priceIndex && indexSentence(priceIndex),
    surplus && changeSentence("Consumer surplus", surplus, dimensions.money.unit),
    welfare && changeSentence("Welfare", welfare, dimensions.money.unit),
    isPartial && "Further equilibria, which are not listed, could widen these changes.",
  ]);

  const isPaid = !hasOnePrice && result.before.equilibria.every(isMeanPaid);
  return present([
    contrasts.length > 0 ? effects.join(" ") : "Nothing can be compared, since one side has no known equilibrium.",
    demandsSentence(compared),
    marketMovesSentence(contrasts, dimensions.price.unit),
    `What changes: ${causesOf({ merge: merger?.members, set: changes }).join("; ")}.`,
    isPaid && price && meanPaidSentence(price, dimensions.price.unit),
    merger && hhiSentence(merger, result.before, changes.length > 0),
    `Before: ${verdictOn(before, result.before)}`,
    `After: ${verdictOn(after, result.after)}`,
    merger && savingSentence(merger),
    merger && monopolistSentence(merger),
    ...result.warnings.filter(explainsMissingScreen).map(({ message }) => message),
  ]);
}

function hhiSentence({ deltaHhi }: MergerScreen, { equilibria }: Solution, hasChanges: boolean): string | null {
  if (deltaHhi === null) return null;
  const subject = hasChanges ? "the merger alone, without the other changes," : "the merger";
  const amount = `${equilibria.length > 1 ? "up to " : ""}${formatCount(deltaHhi)}`;
  return `At the shares before, ${subject} adds ${amount} to the HHI.`;
}
