/**
 * A firm that keeps the fraction k of its price earns `k (p − c / k) q`. So it acts as an untaxed firm with its costs divided
 * by k would, whatever the demand. Only the sums of money differ.
 */

import { InputError } from "../../model/errors/input-error.js";
import type { Owner } from "../../model/rows.js";
import { taxShares, unitTaxes, weightsOf } from "../../model/rows.js";
import { timesFactor } from "../../mvi/pieces/piece.js";
import type { Accounts } from "../roles/accounts.js";
import type { Lemma, OutsideThePaper, PaperMvi } from "../roles/formulations.js";
import type { Game } from "../roles/game.js";
import type { Deviation, Objectives, Reply, ReplyRequest } from "../roles/objectives.js";
import { lemmaFormulas } from "../shared/mvi/lemma.js";
import type { ProductMarket } from "./data/market.js";

export function withShareTaxed<Market extends ProductMarket>(market: Market, gameOf: (market: Market) => Game): Game {
  const keeps = taxShares(market)?.map((share) => 1 - share);
  if (!keeps) return gameOf(market);
  if (new Set(keeps).size > 1 && (market.constraints?.length || market.stakes?.length)) {
    throw new InputError({
      column: "tax.share",
      cause: "A share that differs between firms cannot be combined with stakes or shared constraints here.",
      remedy: "Give one share for all.",
    });
  }
  const taxes = unitTaxes(market);
  // A constraint may be weighted by a cost, which means the cost as it was given.
  const weights = (market.constraints ?? []).map((each) => weightsOf(market.firms, each.weights));
  const firms = market.firms.map((row, k) => ({
    ...row,
    marginal_cost: (row.marginal_cost + taxes[k]) / keeps[k],
    quadratic_cost: (row.quadratic_cost ?? 0) / keeps[k],
    extra: Object.fromEntries(weights.map((column, c) => [`weights ${c}`, column[k]])),
  }));
  const constraints = market.constraints?.map((each, c) =>
    each.weights === undefined ? each : { ...each, weights: `weights ${c}` },
  );
  const untaxed = gameOf({ ...market, firms, constraints, tax: undefined });
  return {
    ...untaxed,
    market,
    objectives: scaledObjectives(untaxed.objectives, keeps),
    accounts: scaledAccounts(untaxed.accounts, keeps),
    formulations: { ...untaxed.formulations, monotonic: () => scaledMvi(untaxed.formulations.monotonic(), keeps) },
  };
}

/** An owner keeps the same part of each of its prices. */
function keptBy({ rows }: Owner, keeps: readonly number[]): number {
  return keeps[rows[0]];
}

function scaledObjectives(objectives: Objectives, keeps: readonly number[]): Objectives {
  return {
    deviationsAt(point) {
      const deviationOf = objectives.deviationsAt(point);
      return (owner) => scaledDeviation(deviationOf(owner), keptBy(owner, keeps));
    },
    incentivesAt(point) {
      const incentivesOf = objectives.incentivesAt(point);
      return (owner) => {
        const keep = keptBy(owner, keeps);
        return incentivesOf(owner).map((each) => ({ ...each, below: keep * each.below, above: keep * each.above }));
      };
    },
  };
}

function scaledAccounts(accounts: Accounts, keeps: readonly number[]): Accounts {
  return {
    rowsAt(point) {
      const accountsOf = accounts.rowsAt(point);
      return (owner) => {
        const keep = keptBy(owner, keeps);
        return accountsOf(owner).map((each) => ({
          ...each,
          cost: keep * each.cost,
          marginalCost: keep * each.marginalCost,
        }));
      };
    },
    quantitiesAt: (point) => accounts.quantitiesAt(point),
    marketsAt: (point) => accounts.marketsAt(point),
    priceAt: (point) => accounts.priceAt(point),
    priceRange: (region) => accounts.priceRange(region),
    lerner: (own, incentives) => accounts.lerner(own, incentives),
  };
}

function scaledMvi(mvi: PaperMvi | OutsideThePaper, keeps: readonly number[]): PaperMvi | OutsideThePaper {
  if ("refusal" in mvi) return mvi;
  const lemma = (): Lemma => scaledLemma(mvi.lemma(), keeps);
  return {
    lemma,
    formulas() {
      const { terms } = lemma();
      return { ...mvi.formulas(), ...(terms && lemmaFormulas(terms)) };
    },
  };
}

function scaledLemma({ terms, ...conditions }: Lemma, keeps: readonly number[]): Lemma {
  return {
    ...conditions,
    terms: terms && {
      rowOfP: (row) => terms.rowOfP(row).map((entry) => keeps[row] * entry),
      rowOfQ: (row) => terms.rowOfQ(row).map((entry) => keeps[row] * entry),
      alpha: terms.alpha.map((entry, row) => keeps[row] * entry),
    },
  };
}

function scaledDeviation(deviation: Deviation, keep: number): Deviation {
  const bestReply = (request: ReplyRequest): Reply => {
    const reply = deviation.bestReply!({
      ...request,
      precision: request.precision / keep,
      enough: request.enough / keep,
    });
    return { ...reply, gain: keep * reply.gain };
  };
  return {
    ...deviation,
    terms: deviation.terms.map((term) => timesFactor(term, keep)),
    ...(deviation.bestReply && { bestReply }),
  };
}
