/** A certified point as prices, profits and welfare. */
import { rowNames, unitTaxes } from "../model/rows.js";
import type { Equilibrium, FirmOutcome, RowOutcome } from "../model/solution.js";
import type { Point } from "../mvi/general/field.js";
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
  const sunkCost = (row: number): number => (market.game === "cournot" ? (market.firms[row].sunk_cost ?? 0) : 0);

  return points.map(({ point, price, maxGain, gap }) => {
    const accounts = game.accountsAt(point);
    const { constraints, charges } = shadowsAt(game.constraints, point, accounts, closeness);
    let [totalOutput, producerSurplus, taxRevenue, isSensible] = [0, 0, 0, true];
    const rows = accounts.map((account, row): RowOutcome => {
      const { quantity, cost, marginalCost } = account;
      totalOutput += quantity;
      producerSurplus += account.price * quantity - cost;
      taxRevenue += taxes[row] * quantity;
      isSensible &&= quantity >= 0;
      const limit = limitOf(account, charges[row]);
      return {
        firm: market.firms[row].firm,
        name: names[row],
        quantity,
        price: account.price,
        cost: cost + sunkCost(row),
        marginalCost: Number.isFinite(marginalCost) ? marginalCost : null,
        limit,
        shadowPrice:
          limit === null || limit === "off" ? null : worthOf(account, limit === account.ceiling, charges[row]),
      };
    });

    const hasShares = isSensible && totalOutput > 0;
    const firms = owners.map((owner): FirmOutcome => {
      let [quantity, revenue, cost, prices, isWeighted] = [0, 0, 0, 0, true];
      for (const index of owner.rows) {
        const row = rows[index];
        quantity += row.quantity;
        revenue += row.quantity * row.price;
        cost += row.cost;
        prices += row.price;
        isWeighted &&= row.quantity >= 0;
      }
      const isOnePrice = market.game === "cournot" || owner.rows.length === 1;
      const meanPrice = isWeighted && quantity > 0 ? revenue / quantity : prices / owner.rows.length;
      return {
        firm: owner.name,
        quantity,
        price: isOnePrice ? rows[owner.rows[0]].price : meanPrice,
        revenue,
        cost,
        profit: revenue - cost,
        share: hasShares ? quantity / totalOutput : null,
        lerner: game.lerner(owner, accounts),
      };
    });
    const consumerSurplus = isSensible ? game.consumerSurplus(accounts) : null;
    return {
      point,
      price,
      totalOutput,
      consumerSurplus,
      producerSurplus: isSensible ? producerSurplus : null,
      taxRevenue,
      welfare: consumerSurplus === null ? null : consumerSurplus + producerSurplus + taxRevenue,
      hhi: hasShares ? firms.reduce((total, { quantity }) => total + ((100 * quantity) / totalOutput) ** 2, 0) : null,
      maxGain,
      gap,
      firms,
      rows,
      constraints,
    };
  });
}

/** Where floor and ceiling meet, the one that holds the row back. */
function limitOf({ floor, ceiling, above }: Account, charge: number): RowOutcome["limit"] {
  if (floor && ceiling) return above > charge ? ceiling : floor;
  return floor ?? ceiling;
}

/** Net of what the shared constraints charge, since using the room would use theirs too. */
function worthOf({ above, below }: Account, isCeiling: boolean, charge: number): number | null {
  const worth = Math.max(0, isCeiling ? above - charge : charge - below);
  return Number.isFinite(worth) ? worth : null;
}
