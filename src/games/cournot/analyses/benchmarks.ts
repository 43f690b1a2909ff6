/** The markets beside which a Cournot market is judged: one with no market power, and one with all of it. */

import type { Format } from "../../../model/declarations/format.js";
import { InputError } from "../../../model/errors/input-error.js";
import type { Owner } from "../../../model/rows.js";
import { ownersOf } from "../../../model/rows.js";
import type { Benchmarks, Equilibrium, Solution } from "../../../model/solution.js";
import { FEASIBILITY_TOLERANCE } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { merged, mergedName } from "../../shared/data/merge.js";
import { stancesOf } from "../data/conduct.js";
import { capacityOf } from "../data/cost.js";
import type { AnyCournotMarket } from "../data/market.js";

export function competitive<Market extends AnyCournotMarket>({
  cover: _cover,
  stakes: _stakes,
  ...market
}: Market): Market {
  const firms = market.firms.map(({ forward: _forward, leader: _leader, ...row }) => ({ ...row, conduct: 0 }));
  return { ...market, firms } as unknown as Market;
}

function strategicFirms(market: AnyCournotMarket): string[] {
  const owners = ownersOf(market.firms);
  const stances = stancesOf(market, owners);
  return owners.filter(({ rows }) => stances[rows[0]].conduct > 0).map(({ name }) => name);
}

/** The strategic firms act as one, with their contracts, and price-takers stay as they are. */
export function cartel(
  { stakes: _stakes, ...market }: AnyCournotMarket,
  format: Pick<Format<AnyCournotMarket>, "rowName" | "columns">,
): AnyCournotMarket {
  const owners = ownersOf(market.firms);
  const stances = stancesOf(market, owners);
  const members = strategicFirms(market);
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

/** The supply that is left without a firm, other than what it has sold forward, over the load (Sheffrin 2002). */
export function residualSupply(
  { firms, demand }: AnyCournotMarket,
  outcome: Equilibrium | undefined,
): Benchmarks["residualSupply"] {
  const load = demand && "quantity" in demand ? demand.quantity : outcome?.totalOutput;
  const owners = ownersOf(firms);
  const capacities = owners.map(({ rows }) => sum(rows.map((row) => capacityOf(firms[row]))));
  // The rivals are added up from each side. Taking a huge capacity off the total would lose theirs in rounding.
  const before = sumsBefore(capacities);
  const after = sumsBefore(capacities.toReversed()).reverse();
  return owners.map(({ name, rows }, k) => {
    const left = before[k] + after[k] + sum(rows.map((row) => firms[row].forward ?? 0));
    return supplyEntry(name, load ? left / load : Infinity, load !== undefined || left === Infinity);
  });
}

function sumsBefore(values: readonly number[]): number[] {
  const sums = [0];
  for (const value of values.slice(0, -1)) sums.push(sums.at(-1)! + value);
  return sums;
}

/** The load may be a competitive output that just fills the rivals' plants, so rounding must not make a firm pivotal. */
export function supplyEntry(firm: string, index: number, isProven: boolean): Benchmarks["residualSupply"][number] {
  return {
    firm,
    index: Number.isFinite(index) ? index : null,
    pivotal: index < 1 - FEASIBILITY_TOLERANCE,
    ...(!isProven && { undecided: true }),
  };
}

/** The market with its `cover` turned into each strategic firm's forward sales. */
export function withCoverSold<Market extends AnyCournotMarket>(
  covered: Market,
  withoutPower: (market: Market) => Market,
  solve: (market: Market) => Solution,
  strategicIn: (market: Market) => string[] = strategicFirms,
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
  const strategic = new Set(strategicIn(market));
  const [{ point }] = equilibria;
  const firms = market.firms.map((row, k) => (strategic.has(row.firm) ? { ...row, forward: cover * point[k] } : row));
  return { ...market, firms };
}
