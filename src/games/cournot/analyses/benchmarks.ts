/** The markets beside which a Cournot market is judged: one with no market power, and one with all of it. */

import type { Format } from "../../../model/declarations/format.js";
import type { Owner } from "../../../model/rows.js";
import { ownersOf } from "../../../model/rows.js";
import { merged, mergedName } from "../../shared/data/merge.js";
import { behavioursOf } from "../data/conduct.js";
import type { AnyCournotMarket } from "../data/market.js";

/** Every firm takes the price as given, and nothing else sets one apart. */
export function competitive<Market extends AnyCournotMarket>(market: Market): Market {
  const firms = market.firms.map(({ forward: _forward, leader: _leader, ...row }) => ({ ...row, conduct: 0 }));
  return { ...without(market, "cover", "stakes"), firms };
}

/** A copy that lacks some optional keys. */
export function without<Market extends AnyCournotMarket>(market: Market, ...keys: ("cover" | "stakes")[]): Market {
  const copy = { ...market };
  for (const key of keys) delete copy[key];
  return copy;
}

export function strategicFirms(market: AnyCournotMarket): string[] {
  const owners = ownersOf(market.firms);
  const behaviours = behavioursOf(market, owners);
  return owners
    .filter(({ name, rows }) => behaviours[rows[0]].conduct > 0 && name !== market.smallFirms)
    .map(({ name }) => name);
}

/** The strategic firms act as one, with their contracts, and price-takers and small firms stay as they are. */
export function cartel(
  { stakes: _stakes, ...market }: AnyCournotMarket,
  format: Pick<Format<AnyCournotMarket>, "rowName" | "columns">,
): AnyCournotMarket {
  const owners = ownersOf(market.firms);
  const members = strategicFirms(market);
  const together = members.length > 1 ? merged(market, members, format) : market;
  const isMember = new Set(members);
  const name = cartelName(owners, members);
  return {
    ...together,
    firms: together.firms.map((row, k) =>
      isMember.has(market.firms[k].firm) ? { ...row, firm: members.length > 1 ? name : row.firm, conduct: 1 } : row,
    ),
  };
}

const CARTEL = "Cartel";

export function cartelName(owners: readonly Owner[], members: readonly string[]): string {
  return owners.some(({ name }) => name === CARTEL) ? mergedName(members) : CARTEL;
}
