/**
 * A firm that keeps the fraction k of its price earns `k (p − c / k) q`. So it acts as an untaxed firm with its costs divided
 * by k would, whatever the demand. Only the sums of money differ.
 */

import { InputError } from "../../model/errors/input-error.js";
import type { Owner } from "../../model/rows.js";
import { taxShares, unitTaxes, weightsOf } from "../../model/rows.js";
import { timesFactor } from "../../mvi/pieces/piece.js";
import type { Deviation, Game, Reply, ReplyRequest } from "../game.js";
import { type Lemma, lemmaFormulas } from "../lemma.js";
import type { ProductMarket } from "./system/market.js";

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
  const { objectives, accounts } = untaxed;
  const perOwner =
    <Figure>(figureOf: (owner: Owner) => Figure, scaled: (figure: Figure, keep: number) => Figure) =>
    (owner: Owner): Figure =>
      scaled(figureOf(owner), keeps[owner.rows[0]]);
  const lemma = (): Lemma => scaledLemma(untaxed.lemma?.() ?? { terms: null }, keeps);
  return overriding(untaxed, {
    market,
    lemma,
    formulas() {
      const { terms } = lemma();
      return { ...untaxed.formulas(), ...(terms && lemmaFormulas(terms)) };
    },
    objectives: {
      deviationsAt: (point) => perOwner(objectives.deviationsAt(point), scaledDeviation),
      incentivesAt: (point) =>
        perOwner(objectives.incentivesAt(point), (own, keep) =>
          own.map((each) => ({ ...each, below: keep * each.below, above: keep * each.above })),
        ),
    },
    accounts: overriding(accounts, {
      rowsAt: (point) =>
        perOwner(accounts.rowsAt(point), (own, keep) =>
          own.map((each) => ({ ...each, cost: keep * each.cost, marginalCost: keep * each.marginalCost })),
        ),
    }),
  });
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

/** The object with some members replaced. Its own methods go on seeing the members that they had. */
function overriding<Base extends object>(base: Base, members: Partial<Base>): Base {
  return new Proxy(base, {
    get(_, key) {
      const member: unknown = Reflect.get(key in members ? members : base, key);
      return typeof member === "function" ? member.bind(base) : member;
    },
  });
}
