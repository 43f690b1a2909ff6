/** A firm's conduct in each market, and what becomes of the tables that name firms and plants when those change hands. */

import { numberIn, valueOfFirm } from "../../../model/declarations/columns.js";
import { NameIndex } from "../../../model/names/name-index.js";
import type { Owner } from "../../../model/rows.js";
import { groupedBy, ownersOf } from "../../../model/rows.js";
import { greatest } from "../../../numeric/vectors.js";
import { CONDUCT } from "../../cournot/data/columns.js";
import { nodeFinderOf, plantFinderOf, routeEnds } from "./geography.js";
import type { LinkedMarket } from "./market.js";

/** An owner's conduct at a node. */
export function conductsOf(market: LinkedMarket, owners: readonly Owner[]): (owner: number, node: number) => number {
  const own = owners.map(
    ({ rows }) =>
      valueOfFirm(
        rows.map((row) => market.firms[row]),
        CONDUCT,
      ) ?? 1,
  );
  const byMarket = owners.map((): Map<number, number> | undefined => undefined);
  const firms = new NameIndex(owners.map(({ name }) => name));
  const nodeOf = nodeFinderOf(market);
  for (const entry of market.conductByMarket ?? []) {
    const [owner] = firms.find(entry.firm)!;
    byMarket[owner] ??= new Map();
    byMarket[owner].set(nodeOf(entry.market), numberIn(entry, CONDUCT)!);
  }
  return (owner, node) => byMarket[owner]?.get(node) ?? own[owner];
}

/** Routes stay with their plants. A firm keeps its conduct in each market, and a new one has the greatest of its forerunners'. */
export function reowned(before: LinkedMarket, after: LinkedMarket): LinkedMarket {
  const labels = plantFinderOf(after).labels();
  const ends = routeEnds(before);
  const routes = before.routes?.map((route, k) => ({ ...route, plant: labels[ends[k].row] }));
  if (!before.conductByMarket) return { ...after, ...(routes && { routes }) };

  const earlier = ownersOf(before.firms);
  const numbers = new Map(earlier.map(({ name }, k) => [name, k]));
  const conductOf = conductsOf(before, earlier);
  const firms = new NameIndex([...numbers.keys()]);
  const nodeOf = nodeFinderOf(before);
  const entries = groupedBy(before.conductByMarket, ({ firm }) => String(firms.find(firm)![0]));
  const conductByMarket = ownersOf(after.firms).flatMap(({ name, rows }) => {
    const forerunners = [...new Set(numbers.has(name) ? [name] : rows.map((row) => before.firms[row].firm))].map(
      (firm) => numbers.get(firm)!,
    );
    const nodes = new Set(
      forerunners.flatMap((owner) => entries.get(String(owner)) ?? []).map(({ market }) => nodeOf(market)),
    );
    return Array.from(nodes, (node) => ({
      firm: name,
      market: before.markets[node].market,
      conduct: greatest(forerunners.map((owner) => conductOf(owner, node))),
    }));
  });
  return { ...after, ...(routes && { routes }), conductByMarket };
}
