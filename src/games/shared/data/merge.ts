/** A merger as a change of owners. */

import { valueOfFirm } from "../../../model/declarations/columns.js";
import type { Format } from "../../../model/declarations/format.js";
import { InputError } from "../../../model/errors/input-error.js";
import { suggestion } from "../../../model/errors/suggest.js";
import type { MarketBase } from "../../../model/market.js";
import { spellerAmong } from "../../../model/names/name-index.js";
import { groupedBy, namesOfRows, ownersOf } from "../../../model/rows.js";
import { stakesAfterMerger } from "../../../model/stakes.js";
import { greatest } from "../../../numeric/vectors.js";

export function mergedName(members: readonly string[]): string {
  return members.join(" + ");
}

/** The members, as the market spells them. */
export function membersIn({ firms }: MarketBase, written: readonly string[]): string[] {
  return written.map(spellerAmong(firms.map(({ firm }) => firm)));
}

export function checkMembers(market: MarketBase, members: readonly string[]): void {
  const firms = ownersOf(market.firms).map(({ name }) => name);
  const refuse = (cause: string, remedy: string): never => {
    throw new InputError({ column: "merge", cause, remedy });
  };
  if (new Set(members).size < Math.max(2, members.length)) {
    refuse("A merger needs two or more different firms.", "Name each of them once.");
  }
  for (const name of members) if (!firms.includes(name)) refuse(`There is no firm "${name}".`, suggestion(name, firms));
  if (members.some((name) => name === market.smallFirms))
    refuse(`"${market.smallFirms}" stands for many firms.`, "Give the one that merges a row of its own.");
  if (firms.includes(mergedName(members))) refuse(`There is already a firm "${mergedName(members)}".`, "Rename it.");
}

/** The market with one owner for the members' rows, which keep their names and places. */
export function merged<Market extends MarketBase>(
  market: Market,
  members: readonly string[],
  { rowName: { name: key }, columns, reowned }: Pick<Format<Market>, "rowName" | "columns" | "reowned">,
): Market {
  // Of what is a firm's own, such as its conduct, the merged firm has the greatest.
  const own = market.firms.filter(({ firm }) => members.includes(firm));
  const agreed = columns
    .filter((column) => column.ofFirm === "agrees" && valueOfFirm(own, column) !== undefined)
    .map((column) => [
      column.name,
      greatest(members.map((member) => column.inForce!(own.find(({ firm }) => firm === member)!, market))),
    ]);
  const names = namesOfRows(market.firms, key);
  const taken = groupedBy(
    names.filter((_, index) => members.includes(market.firms[index].firm)),
    String,
  );
  const firms = market.firms.map((row, index) => {
    if (!members.includes(row.firm)) return row;
    const isShared = taken.get(names[index])!.length > 1;
    return {
      ...row,
      ...Object.fromEntries(agreed),
      firm: mergedName(members),
      [key]: isShared ? `${row.firm}/${names[index]}` : names[index],
    };
  });
  const after = {
    ...market,
    firms,
    ...(market.stakes && { stakes: stakesAfterMerger(market.stakes, members, mergedName(members)) }),
  };
  return reowned?.(market, after) ?? after;
}
