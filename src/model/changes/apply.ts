/** Applies changes to a market, as `--set`, `--vary` and scenarios give them. */
import type { Format } from "../declarations/format.js";
import type { MarketBase } from "../market.js";
import type { Change } from "./change.js";
import { RowEditor } from "./row-editor.js";
import { changeSetting } from "./settings.js";

/**
 * The market after the changes, taken in order. The original is untouched, and shares the rows that did not change.
 * Throws an `InputError` for a change that means nothing here. The result is not validated.
 */
export function changedMarket<Market extends MarketBase>(
  market: Market,
  changes: readonly Change[],
  format: Pick<Format<Market>, "columns" | "rowName" | "settings" | "reowned">,
): Market {
  const rows = new RowEditor(market.firms, format);
  let changed = market;
  for (const change of changes) {
    const withSetting = changeSetting({ ...changed, firms: rows.current }, change, format.settings, () => rows.finder);
    if (withSetting) {
      changed = withSetting;
      continue;
    }
    rows.apply(change, changed);
    // A change of owner is given as text.
    if (typeof change.value === "string" && format.reowned)
      changed = format.reowned(changed, { ...changed, firms: [...rows.finish()] });
  }
  return { ...changed, firms: rows.finish() };
}
