/** The cards at the top of the page: each measure of the market, and its change from the starting point. */

import { differences } from "../analysis/compare/differences.js";
import type { Side } from "../analysis/compare/side.js";
import type { Span } from "../model/span.js";
import { isOfMarket } from "../report/compare/changes.js";
import { dimensionsOf, measureFields } from "../report/shared/fields.js";
import { DIFFERENCE_NOISE, spanOver, spanText } from "../report/shared/spans.js";
import type { NumberStyle } from "../words/numbers.js";
import { denoised, rounded } from "../words/numbers.js";
import type { Card } from "./protocol.js";

const CARD_DIGITS = 4;

/** With no `start`, nothing has been changed. */
export function cardsOf(now: Side, start: Side | null): Card[] {
  const { market, solution } = now;
  const changes = start ? differences(start, now, []).filter(isOfMarket) : [];
  const fields = Object.entries(measureFields(market, dimensionsOf(market, solution.equilibria.at(0))));
  return fields.flatMap(([measure, { header, unit, style, scale = 0, read }]) => {
    const span = spanOver(solution, read);
    if (!span) return [];
    const shown = ({ low, high }: Span, shownStyle: NumberStyle, noiseScale: number): string => {
      const tidied = (value: number): number =>
        style === "count" ? Math.round(value) : rounded(denoised(value, noiseScale), CARD_DIGITS);
      return spanText({ low: tidied(low), high: tidied(high) }, shownStyle);
    };
    const change = changes.find((each) => each.measure === measure);
    return {
      label: header,
      unit,
      value: shown(span, "figure", scale),
      change: change && shown(change, "figure-change", DIFFERENCE_NOISE * scale),
    };
  });
}
