/** What a reader should be told of a Cournot result. */

import { totalOver } from "../../../model/rows.js";
import type { Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import type { Point } from "../../../mvi/general/field.js";
import { isProvablyConvex, valueIn } from "../../../mvi/pieces/piece.js";
import { COMPOUNDED, SAME_POINT, SMALLEST_JUMP, SOLVED } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import { fallingCost, repliesJump, surplusUndefined } from "../../shared/accounts/warnings.js";
import { isCournot } from "../data/conduct.js";
import { costIncreases } from "../data/cost.js";
import type { Oligopoly } from "../data/oligopoly.js";
import type { LeadersGame } from "../leaders/leaders-game.js";

export function cournotWarnings(oligopoly: Oligopoly, points: readonly Point[]): Warning[] {
  const { market, owners, names, demands, commonDemand, costs } = oligopoly;
  const warnings: Warning[] = [];
  if (market.firms.some((plant) => plant.fixed_cost)) {
    const message =
      "fixed_cost is taken as avoidable: a row that produces nothing does not pay it. Use sunk_cost for a cost paid in any case.";
    warnings.push(warningOf("avoidable-fixed-cost", message));
  }
  if (!costs.every(costIncreases)) {
    warnings.push(fallingCost(names.filter((_, row) => !costIncreases(costs[row]))));
  }
  warnings.push(...rationing(oligopoly, points), ...conductWarnings(oligopoly, points));
  const most = points.reduce((largest, point) => Math.max(largest, sum(point)), 0);
  const belowZero = owners.filter(({ rows }) => demands[rows[0]].value(most * (1 - COMPOUNDED)) < 0);
  if (belowZero.length > 0) {
    const whose = commonDemand ? "The price" : `The price of ${listed(belowZero.map(({ name }) => name))}`;
    warnings.push(warningOf("negative-price", `${whose} is negative, which is outside the range of linear demand.`));
  }
  const whyNoSurplus = commonDemand
    ? commonDemand.whyNoSurplus
    : "the firms face different demand lines, so no one curve measures them";
  if (points.length > 0 && whyNoSurplus) warnings.push(surplusUndefined(whyNoSurplus));
  return warnings;
}

function rationing({ market, commonDemand }: Oligopoly, points: readonly Point[]): Warning[] {
  const cap = market.demand?.cap;
  if (cap === undefined) return [];
  const wanted = commonDemand?.quantitiesAt(cap)?.hi ?? 0;
  const unserved = points.reduce((most, point) => Math.max(most, wanted - sum(point)), 0);
  if (!(unserved > SAME_POINT * wanted && unserved < Infinity)) return [];
  const message = `At the cap buyers want ${figure(wanted)}, and ${points.length > 1 ? "up to " : ""}${figure(unserved)} of that goes unserved. Consumer surplus assumes that what there is goes to those who value it most.`;
  return [warningOf("rationed", message)];
}

/** The price-takers between which output could move at no cost. */
function tiedTakers({ market, behaviours, costs, demands }: Oligopoly, point: Point): string[] {
  const total = sum(point);
  const marginal = market.firms.flatMap(({ firm }, row) => {
    if (behaviours[row].conduct !== 0) return [];
    const output = point[row];
    const price = behaviours[row].keep * demands[row].value(total);
    const profit = (at: number): number => price * at - valueIn(costs[row], at);
    const isAsGood = (other: number): boolean => {
      const size = Math.max(other, output);
      return (
        Math.abs(other - output) > SMALLEST_JUMP * size &&
        profit(other) >= profit(output) - SOLVED * Math.abs(price) * size
      );
    };
    return costs[row]
      .flatMap(({ lo, hi }) => [lo, hi])
      .filter(isAsGood)
      .map((other) => ({ firm, rises: other > output }));
  });
  const names = [...new Set(marginal.map(({ firm }) => firm))];
  const canMove = marginal.some((move) => move.rises) && marginal.some((move) => !move.rises);
  return canMove && names.length > 1 ? names : [];
}

function conductWarnings(oligopoly: Oligopoly, points: readonly Point[]): Warning[] {
  if (oligopoly.behaviours.every(({ conduct, forward }) => conduct === 1 && forward === 0)) return [];
  const message =
    "Each firm is judged by the profit that it perceives, given its conduct and forward sales. The profits shown are at the market price, without the contracts' settlement.";
  const tied = points.map((point) => tiedTakers(oligopoly, point)).find((names) => names.length > 0);
  const sharing =
    tied &&
    `The price-takers ${listed(tied)} tie at the margin, so nothing decides which of them produces. Running plants are shown sharing in proportion to capacity.`;
  return [...(sharing ? [warningOf("tied", sharing)] : []), warningOf("perceived-profit", message)];
}

/** What lets the market have no equilibrium, as a sentence. */
export function whyNone(oligopoly: Oligopoly, leadersGame: LeadersGame | null): string | null {
  const { commonDemand, owners, behaviours, costs, lower, upper, hasStakes } = oligopoly;
  const sellers = owners.filter((owner) => totalOver(owner, upper) > 0);
  const faced = leadersGame?.residual ?? commonDemand;
  const nonconvex = sellers.filter(({ rows }) => rows.some((row) => !isProvablyConvex(costs[row])));
  const takers = nonconvex.filter(({ rows }) => behaviours[rows[0]].conduct === 0).map(({ name }) => name);
  if (takers.length > 0) {
    return `A price-taker whose cost is not convex, as is that of ${listed(takers)}, may want to start a plant at the price without it, and to stop it at the price with it.`;
  }
  // A kink is a reason whoever the firms are. A low elasticity is one only for plain Cournot firms that are free to cut output.
  const arePlainAndFree = sum(lower) === 0 && !hasStakes && sellers.length > 0 && behaviours.every(isCournot);
  const ofDemand = arePlainAndFree || faced?.stretches ? faced?.whyNoEquilibrium(sellers.length) : null;
  const names = nonconvex.map(({ name }) => name);
  return ofDemand ?? repliesJump(names, "fixed costs, minimum outputs or economies of scale", faced?.line !== null);
}
