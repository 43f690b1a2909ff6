/** A certified point as prices, profits and welfare. */
import { type Owner, rowNames, unitTaxes } from "../model/rows.js";
import type { Equilibrium, FirmOutcome, Limit, RowOutcome } from "../model/solution.js";
import type { Point } from "../mvi/general/field.js";
import { dot, least, sum } from "../numeric/vectors.js";
import type { Account, Game } from "./game.js";
import { shadowsAt } from "./shadow-prices.js";

export interface Certified {
  readonly point: Point;
  readonly price: number;
  readonly maxGain: number;
  readonly gap: number;
}

/** `closeness` is how near a constraint's bound, relatively, a point must be for it to bind. */
export function outcomesOf(game: Game, points: readonly Certified[], closeness: number): Equilibrium[] {
  const { market, owners } = game;
  const names = rowNames(market, owners);
  const taxes = unitTaxes(market);
  const sunkCosts = market.game === "cournot" ? market.firms.map((plant) => plant.sunk_cost ?? 0) : names.map(() => 0);

  return points.map(({ point, price, maxGain, gap }) => {
    const accountsOf = game.accountsAt(point);
    const { constraints, charges } = shadowsAt(game, point, closeness);
    const quantities = game.quantitiesAt(point);
    const totalOutput = sum(quantities);
    const isSensible = least(quantities) >= 0;
    const hasShares = isSensible && totalOutput > 0;

    // Each owner's accounts are made and dropped in turn: with 100,000 firms, keeping them all slows the collector.
    const rows = Array<RowOutcome>(point.length);
    const firms = owners.map((owner) => {
      const accounts = accountsOf(owner);
      for (let k = 0; k < accounts.length; k++) {
        const row = owner.rows[k];
        rows[row] = rowOutcome(owner.name, names[row], accounts[k], sunkCosts[row], charges[row]);
      }
      return firmOutcome(owner, rows, hasShares ? totalOutput : null, game.lerner(accounts));
    });
    const producerSurplus = firms.reduce((total, { profit }) => total + profit, sum(sunkCosts));
    const consumerSurplus = isSensible ? game.consumerSurplus(quantities) : null;
    const taxRevenue = dot(taxes, quantities);
    return {
      point,
      price,
      totalOutput,
      consumerSurplus,
      producerSurplus: isSensible ? producerSurplus : null,
      taxRevenue,
      welfare: consumerSurplus === null ? null : consumerSurplus + producerSurplus + taxRevenue,
      hhi: hasShares ? 1e4 * firms.reduce((total, { share }) => total + share! * share!, 0) : null,
      maxGain,
      gap,
      firms,
      rows,
      constraints,
    };
  });
}

function rowOutcome(firm: string, name: string, account: Account, sunkCost: number, charge: number): RowOutcome {
  const { quantity, price, cost, marginalCost } = account;
  const limit = limitOf(account, charge);
  return {
    firm,
    name,
    quantity,
    price,
    cost: cost + sunkCost,
    marginalCost: Number.isFinite(marginalCost) ? marginalCost : null,
    limit,
    shadowPrice: limit === null || limit === "off" ? null : worthOf(account, limit === account.ceiling, charge),
  };
}

function firmOutcome(
  owner: Owner,
  rows: readonly RowOutcome[],
  total: number | null,
  lerner: number | null,
): FirmOutcome {
  const first = rows[owner.rows[0]].price;
  let quantity = 0;
  let revenue = 0;
  let cost = 0;
  // Prices are averaged as differences from the first, so that one price for all stays exactly that.
  let plain = 0;
  let weighted = 0;
  for (const index of owner.rows) {
    const row = rows[index];
    quantity += row.quantity;
    revenue += row.quantity * row.price;
    cost += row.cost;
    plain += row.price - first;
    weighted += row.quantity < 0 ? Number.NaN : row.quantity * (row.price - first);
  }
  const price = first + (Number.isFinite(weighted / quantity) ? weighted / quantity : plain / owner.rows.length);
  const share = total === null ? null : quantity / total;
  return { firm: owner.name, quantity, price, revenue, cost, profit: revenue - cost, share, lerner };
}

/** Where floor and ceiling meet, the one that holds the row back. */
function limitOf({ floor, ceiling, above }: Account, charge: number): Limit | null {
  if (floor && ceiling) return above > charge ? ceiling : floor;
  return floor ?? ceiling;
}

/** Net of what the shared constraints charge, since using the room would use theirs too. */
function worthOf({ above, below }: Account, isCeiling: boolean, charge: number): number | null {
  const worth = Math.max(0, isCeiling ? above - charge : charge - below);
  return Number.isFinite(worth) ? worth : null;
}
