/** A firm's conduct in each market, and what becomes of the tables that name firms and plants when those change hands. */

import { numberIn, valueOfFirm } from "../../../model/declarations/columns.js";
import { NameIndex } from "../../../model/names/name-index.js";
import type { Owner } from "../../../model/rows.js";
import { groupedBy, ownersOf } from "../../../model/rows.js";
import { greatest } from "../../../numeric/vectors.js";
import { CONDUCT } from "../../cournot/data/columns.js";
import { finderOf, placesOf, routeEnds } from "./islands.js";
import type { LinkedMarket } from "./market.js";

/** By the owner's and the market's places in their lists. */
export function conductsOf(market: LinkedMarket, owners: readonly Owner[]): (owner: number, place: number) => number {
  const own = owners.map(
    ({ rows }) =>
      valueOfFirm(
        rows.map((row) => market.firms[row]),
        CONDUCT,
      ) ?? 1,
  );
  const byMarket = owners.map((): Map<number, number> | undefined => undefined);
  const [firms, placeOf] = [new NameIndex(owners.map(({ name }) => name)), placesOf(market)];
  for (const entry of market.conductByMarket ?? [])
    (byMarket[firms.find(entry.firm)![0]] ??= new Map()).set(placeOf(entry.market), numberIn(entry, CONDUCT)!);
  return (owner, place) => byMarket[owner]?.get(place) ?? own[owner];
}

/** Routes stay with their plants. A firm keeps its conduct in each market, and a new one has the greatest of its sources'. */
export function reowned(before: LinkedMarket, after: LinkedMarket): LinkedMarket {
  const [labels, ends] = [finderOf(after).labels(), routeEnds(before)];
  const routes = before.routes?.map((route, k) => ({ ...route, plant: labels[ends[k].row] }));
  if (!before.conductByMarket) return { ...after, ...(routes && { routes }) };

  const earlier = ownersOf(before.firms);
  const numbers = new Map(earlier.map(({ name }, k) => [name, k]));
  const conductOf = conductsOf(before, earlier);
  const [firms, placeOf] = [new NameIndex([...numbers.keys()]), placesOf(before)];
  const entries = groupedBy(before.conductByMarket, ({ firm }) => String(firms.find(firm)![0]));
  const conductByMarket = ownersOf(after.firms).flatMap(({ name, rows }) => {
    const sources = [...new Set(numbers.has(name) ? [name] : rows.map((row) => before.firms[row].firm))].map(
      (firm) => numbers.get(firm)!,
    );
    const places = new Set(
      sources.flatMap((source) => entries.get(String(source)) ?? []).map(({ market }) => placeOf(market)),
    );
    return Array.from(places, (place) => ({
      firm: name,
      market: before.markets[place].market,
      conduct: greatest(sources.map((source) => conductOf(source, place))),
    }));
  });
  return { ...after, ...(routes && { routes }), conductByMarket };
}
