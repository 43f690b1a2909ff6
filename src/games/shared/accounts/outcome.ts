/** A certified point as prices, profits and welfare. */

import { type Owner, taxShares, unitTaxes } from "../../../model/rows.js";
import type { Equilibrium, FirmOutcome, Limit, RowOutcome } from "../../../model/solution.js";
import { holdingsOf } from "../../../model/stakes.js";
import type { Point } from "../../../mvi/general/field.js";
import { dot, least, sum } from "../../../numeric/vectors.js";
import type { Account } from "../../roles/accounts.js";
import type { Game } from "../../roles/game.js";
import type { Incentive } from "../../roles/objectives.js";
import { shadowsAt } from "./shadow-prices.js";

export interface Certified {
  readonly point: Point;
  readonly price: number;
  readonly maxGain: number;
  readonly gap: number;
}

/** `closeness` is how near a constraint's bound, relatively, a point must be for it to bind. */
export function outcomesOf(game: Game, points: readonly Certified[], closeness: number): Equilibrium[] {
  const { owners, names, accounts, objectives } = game;
  const taxes = unitTaxes(game.market);
  const shares = taxShares(game.market);

  return points.map(({ point, price, maxGain, gap }) => {
    const accountsOf = accounts.rowsAt(point);
    const incentivesOf = objectives.incentivesAt(point);
    const network = accounts.networkAt?.(point);
    const { constraints, charges } = network ?? shadowsAt(game, point, closeness);
    const markets = accounts.marketsAt(point);
    const quantities = accounts.quantitiesAt(point);
    const totalOutput = sum(quantities);
    const isSensible = least(quantities) >= 0;
    const hasShares = isSensible && totalOutput > 0;

    // Each owner's accounts are made and dropped in turn: with 100,000 firms, keeping them all slows the collector.
    const rows = Array<RowOutcome>(names.length);
    let sunkCosts = 0;
    const firms = owners.map((owner) => {
      const own = accountsOf(owner);
      const incentives = incentivesOf(owner);
      for (let k = 0; k < own.length; k++) {
        const row = owner.rows[k];
        if (shares) own[k] = withTaxShare(own[k], shares[row]);
        rows[row] = rowOutcome(owner.name, names[row], own[k], incentives[k], charges[row]);
        sunkCosts += own[k].sunkCost;
      }
      return firmOutcome(owner, rows, hasShares ? totalOutput : null, accounts.lerner(own, incentives));
    });
    const producerSurplus = firms.reduce((total, { profit }) => total + profit, sunkCosts);
    const surpluses = markets.flatMap(({ consumerSurplus }) => consumerSurplus ?? []);
    const consumerSurplus = isSensible && surpluses.length === markets.length ? sum(surpluses) : null;
    const taxRevenue =
      dot(taxes, quantities) +
      (shares
        ? dot(
            shares,
            rows.map((row) => row.price * row.quantity),
          )
        : 0);
    // The row of small firms stands for so many that their squared shares add up to nothing.
    const concentrated = firms.map(({ firm, share }) => (firm === game.market.smallFirms ? 0 : (share ?? 0)));
    return {
      point: network ? point.slice(0, names.length) : point,
      price,
      totalOutput,
      consumerSurplus,
      producerSurplus: isSensible ? producerSurplus : null,
      taxRevenue,
      ...(network && { congestionRent: network.congestionRent }),
      welfare:
        consumerSurplus === null
          ? null
          : consumerSurplus + producerSurplus + taxRevenue + (network?.congestionRent ?? 0),
      hhi: hasShares ? hhiOf(concentrated) : null,
      ...(game.market.stakes && {
        mhhi: hasShares ? modifiedHhi(game, concentrated) : null,
      }),
      maxGain,
      gap,
      markets:
        network?.markets ??
        markets.map((each) => ({ market: each.market, price: each.price, quantity: each.quantity })),
      ...(network && { links: network.links, sales: network.sales }),
      firms,
      rows,
      constraints,
      tied: [],
    };
  });
}

function withTaxShare(account: Account, share: number): Account {
  const { price, quantity, cost, marginalCost } = account;
  return { ...account, cost: cost + share * price * quantity, marginalCost: marginalCost + share * price };
}

/** A monopoly's index: shares are counted in percent before they are squared. */
const MONOPOLY_HHI = 10_000;

export function hhiOf(shares: readonly number[]): number {
  return MONOPOLY_HHI * dot(shares, shares);
}

/** O'Brien and Salop (2000), for stakes that carry no control. */
function modifiedHhi({ market, owners }: Game, shares: readonly number[]): number {
  const overlaps = holdingsOf(market, owners).map(({ holder, held, weight }) => weight * shares[holder] * shares[held]);
  return hhiOf(shares) + MONOPOLY_HHI * sum(overlaps);
}

function rowOutcome(firm: string, name: string, account: Account, incentive: Incentive, charge: number): RowOutcome {
  const { quantity, price, cost, sunkCost, marginalCost } = account;
  const limit = limitOf(incentive, charge);
  return {
    firm,
    name,
    quantity,
    price,
    cost: cost + sunkCost,
    marginalCost: Number.isFinite(marginalCost) ? marginalCost : null,
    limit,
    shadowPrice: limit === null || limit === "off" ? null : worthOf(incentive, limit === incentive.ceiling, charge),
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
function limitOf({ floor, ceiling, above }: Incentive, charge: number): Limit | null {
  if (floor && ceiling) return above > charge ? ceiling : floor;
  return floor ?? ceiling;
}

/** Net of what the shared constraints charge, since using the room would use theirs too. */
function worthOf({ above, below }: Incentive, isCeiling: boolean, charge: number): number | null {
  const worth = Math.max(0, isCeiling ? above - charge : charge - below);
  return Number.isFinite(worth) ? worth : null;
}
