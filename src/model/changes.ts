/** Changes to a market, as `--set`, `--vary` and scenarios give them. */
import type { Change } from "./changes/change.js";
import { changeSetting } from "./changes/market-settings.js";
import { RowEditor } from "./changes/row-editor.js";
import type { Market } from "./market.js";

export type { Case, Change } from "./changes/change.js";
export { type Axis, parseAxis, parseChange } from "./changes/parse.js";

/**
 * The market after the changes, taken in order. The original is untouched, and shares the rows that did not change.
 * Throws an `InputError` for a change that means nothing here. The result is not validated.
 */
export function applyChanges(market: Market, changes: readonly Change[]): Market {
  const rows = new RowEditor(market);
  let changed = market;
  for (const change of changes) {
    const withSetting = changeSetting(changed, change, rows);
    if (withSetting) changed = withSetting;
    else rows.apply(change, changed);
  }
  return { ...changed, firms: rows.finish() } as Market;
}
