/** Linked markets with no market power, and with all of it. */

import { numberIn, valueOfFirm } from "../../../model/declarations/columns.js";
import { ownersOf } from "../../../model/rows.js";
import { cartelName, competitive } from "../../cournot/analyses/benchmarks.js";
import { CONDUCT, PLANT } from "../../cournot/data/columns.js";
import { merged } from "../../shared/data/merge.js";
import { conductsOf, reowned } from "../data/conduct.js";
import type { LinkedMarket } from "../data/market.js";
import { LINKED_COLUMNS } from "../data/tables.js";

export function linkedCompetitive({ conductByMarket: _conduct, ...market }: LinkedMarket): LinkedMarket {
  return competitive(market);
}

export function strategicAnywhere(market: LinkedMarket): string[] {
  const owners = ownersOf(market.firms);
  const conductOf = conductsOf(market, owners);
  return owners
    .filter((_, k) => market.markets.some((_region, place) => conductOf(k, place) > 0))
    .map(({ name }) => name);
}

/** The firms that are strategic anywhere act as one, and fully so wherever any of them is. */
export function linkedCartel(market: LinkedMarket): LinkedMarket {
  const members = strategicAnywhere(market);
  const name = members.length > 1 ? cartelName(ownersOf(market.firms), members) : members[0];
  const together =
    members.length > 1
      ? merged<LinkedMarket>(market, members, { rowName: PLANT, columns: LINKED_COLUMNS, reowned })
      : market;
  const isMember = market.firms.map(({ firm }) => members.includes(firm));
  const inFull = (conduct: number | undefined): number => Math.sign(conduct ?? 1);
  const own = valueOfFirm(
    together.firms.filter((_, row) => isMember[row]),
    CONDUCT,
  );
  const firms = together.firms.map((row, k) => (isMember[k] ? { ...row, firm: name, conduct: inFull(own) } : row));
  const cartel = reowned(together, { ...together, firms });
  return {
    ...cartel,
    ...(cartel.conductByMarket && {
      conductByMarket: cartel.conductByMarket.map((entry) => ({ ...entry, conduct: inFull(numberIn(entry, CONDUCT)) })),
    }),
  };
}
