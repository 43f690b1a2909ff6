/** Linked markets with no market power, and with all of it. */

import { numberIn, valueOfFirm } from "../../model/columns.js";
import { ownersOf } from "../../model/rows.js";
import type { Benchmarks, Equilibrium } from "../../model/solution.js";
import { membersOf } from "../../numeric/components.js";
import { sum } from "../../numeric/vectors.js";
import { cartelName, competitive, supplyWithout } from "../cournot/benchmarks.js";
import { CONDUCT, PLANT } from "../cournot/columns.js";
import { merged } from "../merge.js";
import { conductsOf, reowned } from "./conduct.js";
import { geographyOf } from "./geography.js";
import type { LinkedMarket } from "./market.js";
import { LINKED_COLUMNS } from "./tables.js";

export function linkedCompetitive({ conductByMarket: _conduct, ...market }: LinkedMarket): LinkedMarket {
  return competitive(market);
}

/** The firms that are strategic anywhere act as one, and fully so wherever any of them is. */
export function linkedCartel(market: LinkedMarket): LinkedMarket {
  const owners = ownersOf(market.firms);
  const conductOf = conductsOf(market, owners);
  const members = owners
    .filter((_, k) => market.markets.some((_region, place) => conductOf(k, place) > 0))
    .map(({ name }) => name);
  const name = members.length > 1 ? cartelName(owners, members) : members[0];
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

/** A firm's least index over the islands where it has plants. It takes no account of the limits on links. */
export function linkedResidualSupply(
  market: LinkedMarket,
  competitiveOutcome: Equilibrium | undefined,
): Benchmarks["residualSupply"] {
  const { islands, rowIslands } = geographyOf(market);
  const lowest = new Map<string, Benchmarks["residualSupply"][number]>();
  membersOf(rowIslands).forEach((rows, island) => {
    const loads = islands[island].places.map(
      (k) => market.markets[k].quantity ?? competitiveOutcome?.markets[k].quantity ?? Number.NaN,
    );
    for (const entry of supplyWithout(
      rows.map((row) => market.firms[row]),
      sum(loads),
    ))
      if ((entry.index ?? Infinity) <= (lowest.get(entry.firm)?.index ?? Infinity)) lowest.set(entry.firm, entry);
  });
  return ownersOf(market.firms).map(({ name }) => lowest.get(name)!);
}
