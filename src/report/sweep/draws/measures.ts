/** How each figure of a draw is shown. */

import type { Driver, Spreads } from "../../../analysis/draws/uncertainty.js";
import type { Plan } from "../../../analysis/sweep/plan.js";
import type { NumberStyle } from "../../../words/numbers.js";
import { formatNumber, isPercent, rounded } from "../../../words/numbers.js";
import { PERCENT } from "../../chart.js";
import { dimensionsOf, measureFields } from "../../shared/fields.js";
import type { Column } from "../../table.js";
import { headerWithUnit } from "../../table.js";

export interface Shown extends Pick<Column, "header" | "unit"> {
  readonly key: keyof Spreads;
  readonly style: NumberStyle;
}

/** Those that the draws have, the merger's effects first. */
export function shownOf({ market }: Plan, spread: Spreads): Shown[] {
  const dimensions = dimensionsOf(market);
  const { unit } = dimensions.money;
  const levels = Object.entries(measureFields(market, dimensions)).filter(
    ([key]) => key !== "taxRevenue" || spread.taxRevenue?.mean,
  );
  const all: Shown[] = [
    { key: "priceIndex", header: "Change in prices", style: "percent-change" },
    { key: "consumerSurplusChange", header: "Change in consumer surplus", unit, style: "figure-change" },
    { key: "welfareChange", header: "Change in welfare", unit, style: "figure-change" },
    ...levels.map(
      ([key, field]): Shown => ({ ...field, key: key as keyof Spreads, style: key === "hhi" ? "count" : "figure" }),
    ),
    { key: "markup", header: "Markup over the competitive price", style: "percent" },
  ];
  return all.filter(({ key }) => spread[key]);
}

/** Sampling leaves no more digits than these worth showing. */
const DIGITS = 4;

export function shownValue({ style }: Shown, value: number): string {
  return formatNumber(rounded(value, DIGITS), style);
}

/** Charts show a fraction in percent. */
export function axisOf({ header, unit, style }: Shown): { title: string; factor: number } {
  return isPercent(style)
    ? { title: `${header} (%)`, factor: PERCENT }
    : { title: headerWithUnit({ header, unit }), factor: 1 };
}

/** To a tenth of a percent. */
export function shareOf({ share }: Driver): number {
  return Number(share.toFixed(3));
}
