/** The markets beside which a Cournot market is judged: one with no market power, and one with all of it. */

import type { Format } from "../../model/format.js";
import { InputError } from "../../model/input-error.js";
import type { Owner } from "../../model/rows.js";
import { ownersOf, totalOver } from "../../model/rows.js";
import type { Benchmarks, Equilibrium, Solution } from "../../model/solution.js";
import { sum } from "../../numeric/vectors.js";
import { merged, mergedName } from "../merge.js";
import { capacityOf } from "./cost.js";
import type { AnyCournotMarket, CournotRow } from "./market.js";
import { stancesOf } from "./stances.js";

export function competitive<Market extends AnyCournotMarket>({
  cover: _cover,
  stakes: _stakes,
  ...market
}: Market): Market {
  const firms = market.firms.map(({ forward: _forward, leader: _leader, ...row }) => ({ ...row, conduct: 0 }));
  return { ...market, firms } as unknown as Market;
}

/** The strategic firms act as one, with their contracts, and price-takers stay as they are. */
export function cartel(
  { stakes: _stakes, ...market }: AnyCournotMarket,
  format: Pick<Format<AnyCournotMarket>, "rowName" | "columns">,
): AnyCournotMarket {
  const owners = ownersOf(market.firms);
  const stances = stancesOf(market, owners);
  const members = owners.filter(({ rows }) => stances[rows[0]].conduct > 0).map(({ name }) => name);
  const together = members.length > 1 ? merged(market, members, format) : market;
  const name = cartelName(owners, members);
  return {
    ...together,
    firms: together.firms.map((row, k) =>
      stances[k].conduct > 0 ? { ...row, firm: members.length > 1 ? name : row.firm, conduct: 1 } : row,
    ),
  };
}

const CARTEL = "Cartel";

export function cartelName(owners: readonly Owner[], members: readonly string[]): string {
  return owners.some(({ name }) => name === CARTEL) ? mergedName(members) : CARTEL;
}

export function residualSupply(
  { firms, demand }: AnyCournotMarket,
  outcome: Equilibrium | undefined,
): Benchmarks["residualSupply"] {
  return supplyWithout(firms, demand && "quantity" in demand ? demand.quantity : outcome?.totalOutput);
}

/** The supply that is left without a firm, other than what it has sold forward, over the load (Sheffrin 2002). */
export function supplyWithout(firms: readonly CournotRow[], load: number | undefined): Benchmarks["residualSupply"] {
  const capacities = firms.map(capacityOf);
  const [finite, unlimited] = [
    capacities.map((capacity) => (capacity < Infinity ? capacity : 0)),
    capacities.map((capacity) => Number(capacity === Infinity)),
  ];
  const [allFinite, allUnlimited] = [sum(finite), sum(unlimited)];
  return ownersOf(firms).map((owner) => {
    const left =
      allUnlimited > totalOver(owner, unlimited)
        ? Infinity
        : allFinite - totalOver(owner, finite) + sum(owner.rows.map((row) => firms[row].forward ?? 0));
    const index = load ? left / load : Number.NaN;
    return { firm: owner.name, index: Number.isFinite(index) ? index : null, pivotal: index < 1 };
  });
}

/** The market with its `cover` turned into each firm's forward sales. */
export function withCoverSold<Market extends AnyCournotMarket>(
  covered: Market,
  withoutPower: (market: Market) => Market,
  solve: (market: Market) => Solution,
): Market | null {
  const { cover, ...others } = covered;
  if (!cover) return covered;
  const market = others as Market;
  const { status, equilibria, search } = solve(withoutPower(market));
  if (status === "infeasible") return market;
  if (search.stoppedBy && search.stoppedBy !== "max-equilibria") return null;
  if (status !== "unique") {
    const cause = `Cover is a fraction of each firm's competitive output, and the competitive market has ${equilibria.length > 1 ? "several equilibria" : "no equilibrium that is proven to be the only one"}.`;
    throw new InputError({ column: "cover", cause, remedy: "Give each firm's contracts in a forward column." });
  }
  return { ...market, firms: market.firms.map((row, k) => ({ ...row, forward: cover * equilibria[0].point[k] })) };
}
