/** The measures that draws have a spread of, and how each is shown. */

import type { Driver, Percentiles, Spread, Spreads, Uncertainty } from "../../../analysis/draws/uncertainty.js";
import type { Plan } from "../../../analysis/sweep/plan.js";
import { MARKET_MEASURES } from "../../../model/solution.js";
import type { NumberStyle } from "../../../words/numbers.js";
import { formatNumber, isPercent, PERCENT, rounded } from "../../../words/numbers.js";
import { dimensionsOf, measureFields } from "../../shared/fields.js";
import type { Column } from "../../table.js";
import { headerWithUnit } from "../../table.js";

export interface Measure extends Pick<Column, "header" | "unit"> {
  readonly key: keyof Spreads;
  readonly style: NumberStyle;
}

/** Those that the draws have, the merger's effects first. */
export function measuresOf({ market }: Plan, spread: Spreads): Measure[] {
  const dimensions = dimensionsOf(market);
  const { unit } = dimensions.money;
  const fields = measureFields(market, dimensions);
  const levels = MARKET_MEASURES.filter((key) => key !== "taxRevenue" || spread.taxRevenue?.mean).flatMap(
    (key): Measure[] => {
      const field = fields[key];
      return field ? [{ key, header: field.header, unit: field.unit, style: key === "hhi" ? "count" : "figure" }] : [];
    },
  );
  const all: Measure[] = [
    { key: "priceIndex", header: "Change in prices", style: "percent-change" },
    { key: "consumerSurplusChange", header: "Change in consumer surplus", unit, style: "figure-change" },
    { key: "welfareChange", header: "Change in welfare", unit, style: "figure-change" },
    ...levels,
    { key: "markup", header: "Markup over the competitive price", style: "percent" },
  ];
  return all.filter(({ key }) => spread[key]);
}

/** Sampling leaves no more digits than these worth showing. */
const DIGITS = 4;

export function shownValue({ style }: Measure, value: number): string {
  return formatNumber(rounded(value, DIGITS), style);
}

/** Charts show a fraction in percent. */
export function axisOf({ header, unit, style }: Measure): { title: string; factor: number } {
  return isPercent(style)
    ? { title: `${header} (%)`, factor: PERCENT }
    : { title: headerWithUnit({ header, unit }), factor: 1 };
}

/** To a tenth of a percent. */
export function shareOf({ share }: Driver): number {
  return Number(share.toFixed(3));
}

/** The mean and the median are ranges, where draws have several equilibria. */
export function statisticText(measure: Measure, spread: Spread, key: keyof Percentiles): string {
  const ends = key === "mean" || key === "p50" ? [spread.lowest, spread.highest] : [spread];
  return [...new Set(ends.map((each) => shownValue(measure, each[key])))].join(" to ");
}

/** A sweep with draws, ready to be told. */
export interface Drawn extends Uncertainty {
  readonly plan: Plan;
  readonly measures: readonly Measure[];
  /** The measure that the finding and the drivers are of. There is none if no draw has a result. */
  readonly headline: Measure | undefined;
}
