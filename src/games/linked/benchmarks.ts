/** Linked markets with no market power, and with all of it. */

import { numberIn, valueOfFirm } from "../../model/columns.js";
import { groupedBy, ownersOf, totalOver } from "../../model/rows.js";
import type { Benchmarks, Equilibrium } from "../../model/solution.js";
import { membersOf } from "../../numeric/components.js";
import { sum } from "../../numeric/vectors.js";
import { cartelName, competitive, supplyWithout } from "../cournot/benchmarks.js";
import { CONDUCT, PLANT } from "../cournot/columns.js";
import { capacityOf } from "../cournot/cost.js";
import type { CournotRow } from "../cournot/market.js";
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

/**
 * A firm's least index over its islands, and over the single markets that it serves. A market's supply is what each route
 * could bring it, or else its own plants and all that its lines could carry in.
 */
export function linkedResidualSupply(
  market: LinkedMarket,
  competitiveOutcome: Equilibrium | undefined,
): Benchmarks["residualSupply"] {
  const { firms, markets } = market;
  const { islands, rowIslands, homes, routes, wires } = geographyOf(market);
  const loads = markets.map(({ quantity }, k) => quantity ?? competitiveOutcome?.markets[k].quantity ?? Number.NaN);
  const suppliers = markets.map((): CournotRow[] => []);
  homes.forEach((place, row) => suppliers[place].push(firms[row]));
  // A plant with several routes to one market still has only its one capacity.
  for (const ways of groupedBy([...routes.keys()], (k) => `${routes[k].row} ${routes[k].place}`).values()) {
    const { row, place } = routes[ways[0]];
    const carried = sum(ways.map((k) => market.routes![k].capacity ?? Infinity));
    suppliers[place].push({ firm: firms[row].firm, capacity: Math.min(capacityOf(firms[row]), carried) });
  }
  for (const { from, to, lower, upper } of wires) {
    suppliers[to].push({ firm: IMPORTS, capacity: upper });
    suppliers[from].push({ firm: IMPORTS, capacity: -lower });
  }
  const entries = [
    ...membersOf(rowIslands).flatMap((rows, island) =>
      supplyWithout(
        rows.map((row) => firms[row]),
        totalOver({ rows: islands[island].places }, loads),
      ),
    ),
    ...suppliers.flatMap((own, place) => supplyWithout(own, loads[place])),
  ];
  const byFirm = groupedBy(entries, ({ firm }) => firm);
  return ownersOf(firms).map(({ name }) =>
    byFirm
      .get(name)!
      .reduce((lowest, entry) => ((entry.index ?? Infinity) < (lowest.index ?? Infinity) ? entry : lowest)),
  );
}

/** No firm can have this name. */
const IMPORTS = "";
