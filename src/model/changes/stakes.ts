/** Changes to one firm's stake in another. */
import type { MarketBase } from "../market.js";
import type { RowFinder } from "../names/row-finder.js";
import { type Change, changedNumber, refuse } from "./change.js";

/** `stakes.HOLDER.HELD`. Either name may hold dots, so each dot is tried as the one between them. */
export function changeStake(
  market: MarketBase,
  change: Change,
  parts: readonly string[],
  rows: () => RowFinder,
): MarketBase {
  const { stakes = [] } = market;
  for (let dot = 1; dot < parts.length; dot++) {
    const firm = rows().firmName(parts.slice(0, dot).join("."));
    const other = rows().firmName(parts.slice(dot).join("."));
    if (firm === undefined || other === undefined) continue;
    const old = stakes.find((stake) => stake.firm === firm && stake.in === other);
    return {
      ...market,
      stakes: [
        ...stakes.filter((stake) => stake !== old),
        { firm, in: other, weight: changedNumber(old?.weight ?? 0, change) },
      ],
    };
  }
  return refuse(change, { cause: "This names no pair of firms.", remedy: "Write stakes.HOLDER.HELD." });
}
