/** What each Cournot firm maximises, as the certificate needs it. */

import type { Owner } from "../../../model/rows.js";
import { totalOver } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { pointPiece, quadraticPiece, valueIn } from "../../../mvi/pieces/piece.js";
import { COMPOUNDED, NEAR, SCALE_FLOOR, SLIVER, SOLVED } from "../../../numeric/tolerances.js";
import { least, sum } from "../../../numeric/vectors.js";
import type { Deviation, Incentive, Objectives } from "../../roles/objectives.js";
import { capacityOf } from "../data/cost.js";
import type { Oligopoly } from "../data/oligopoly.js";
import { stakedOutput } from "../data/oligopoly.js";
import type { InverseDemand } from "../demand/inverse-demand.js";
import type { LeadersGame } from "../leaders/leaders-game.js";
import { incentiveAt } from "./incentives.js";
import { isBestAt } from "./quick-proof.js";
import { isRunaway } from "./runaway.js";

/** A firm maximises its profit as it perceives it: by default it knows that the price falls with its own output. */
export class CournotObjectives implements Objectives {
  private readonly oligopoly: Oligopoly;
  private readonly leadersGame: LeadersGame | null;

  constructor(oligopoly: Oligopoly, leadersGame: LeadersGame | null) {
    this.oligopoly = oligopoly;
    this.leadersGame = leadersGame;
  }

  deviationsAt(point: Point): (owner: Owner) => Deviation {
    const { leadersGame } = this;
    const { costs, behaviours } = this.oligopoly;
    const facing = this.facingAt(point);
    return (owner) => {
      const { rows } = owner;
      const { keep, conduct, forward, leads } = behaviours[rows[0]];
      const { demand, total } = facing(owner);
      const others = Math.max(0, total - conduct * totalOver(owner, point));
      const rest = others || (demand.vanishingRival?.(total) ?? 0);
      const conjecture = { keep, conduct, rest, offset: stakedOutput(this.oligopoly, owner, point) - forward };
      const turnover = (own: Point): number => {
        // An idle firm is measured by a sliver, at a price that it could get: its smallest start may bring a vast one down.
        const start = sum(own) || smallestStart(costs, owner);
        const output = sum(own) || SLIVER * Math.max(others || demand.marketSize, start);
        const reached = rest + conduct * Math.max(output, start) || output;
        // A price near 0 is the difference of larger numbers, and carries their rounding.
        const price = Math.abs(demand.value(reached)) - SCALE_FLOOR * reached * demand.slope(reached);
        return rows.reduce(
          (size, row, k) => size + Math.abs(valueIn(costs[row], own[k])),
          (output + Math.abs(conjecture.offset)) * price,
        );
      };
      if (leads && leadersGame?.method === "search") {
        return { terms: [], forms: [], turnover, bestReply: (request) => leadersGame.bestReply(point, request) };
      }
      if (rows.length === 1) return { terms: [demand.lessRevenue(costs[rows[0]], conjecture)], forms: [], turnover };
      const revenue = demand.lessRevenue(this.totalsOf(owner, demand), conjecture);
      const entries =
        total === 0 && demand.value(0) === Infinity
          ? rows.map((row) => demand.lessRevenue(costs[row], conjecture))
          : undefined;
      return { terms: [...rows.map((row) => costs[row]), revenue], forms: [rows.map(() => 1)], entries, turnover };
    };
  }

  isRunaway(point: Point): boolean {
    return isRunaway(this.oligopoly, point);
  }

  isCutShort(point: Point, owner: Owner, reply: Point): boolean {
    const { market, upper, demands, behaviours } = this.oligopoly;
    const { rows } = owner;
    const isAtDerivedBound = (row: number, k: number): boolean =>
      reply[k] >= upper[row] * (1 - SOLVED) && upper[row] < capacityOf(market.firms[row]);
    if (rows.some(isAtDerivedBound)) return true;
    const demand = demands[rows[0]];
    if (!demand.vanishingRival) return false;
    // A reply as small as the vanishing rival is held up only by that rival.
    const { conduct, forward } = behaviours[rows[0]];
    const total = sum(point);
    const reached = total + conduct * (sum(reply) - totalOver(owner, point));
    return sum(reply) > forward && reached < demand.vanishingRival(total) / NEAR;
  }

  isBestAt(point: Point): (owner: Owner) => boolean {
    return isBestAt(this.oligopoly, point);
  }

  incentivesAt(point: Point): (owner: Owner) => Incentive[] {
    const { market, behaviours, costs } = this.oligopoly;
    const facing = this.facingAt(point);
    return (owner) => {
      const { keep, conduct, forward } = behaviours[owner.rows[0]];
      const { demand, total } = facing(owner);
      // The output on which it reckons with a fall in the price.
      const exposure = conduct * (totalOver(owner, point) + stakedOutput(this.oligopoly, owner, point) - forward);
      const price = demand.value(total);
      const onLast = keep * (price + exposure * demand.slope(total, -1));
      const onNext = keep * (price + exposure * demand.slope(total));
      return owner.rows.map((row) => incentiveAt(market.firms[row], costs[row], point[row], onLast, onNext));
    };
  }

  /**
   * A function that is 0 wherever an owner's total output can be. If the price is infinite at 0, the gap below its smallest running
   * plant is left out, since the revenue there could be vast enough to drown all the rest in rounding.
   */
  private totalsOf(owner: Owner, demand: InverseDemand): Piecewise {
    const { costs, lower, upper } = this.oligopoly;
    const range = { lo: totalOver(owner, lower) * (1 - COMPOUNDED), hi: totalOver(owner, upper) * (1 + COMPOUNDED) };
    const smallest = smallestStart(costs, owner) * (1 - COMPOUNDED);
    const hasGap = demand.vanishingRival && range.lo === 0 && smallest > 0;
    if (!hasGap) return [quadraticPiece(range, 0, 0, 0)];
    return [pointPiece(0, 0), quadraticPiece({ lo: smallest, hi: range.hi }, 0, 0, 0)];
  }

  /** The demand that an owner reckons with, and the output that is on it. A leader's is what the followers leave. */
  private facingAt(point: Point): (owner: Owner) => { demand: InverseDemand; total: number } {
    const { leadersGame } = this;
    const { demands, behaviours } = this.oligopoly;
    const total = sum(point);
    const ofLeaders = leadersGame && {
      demand: leadersGame.residual,
      total: sum(point.filter((_, row) => behaviours[row].leads)),
    };
    return ({ rows }) => (behaviours[rows[0]].leads ? ofLeaders! : { demand: demands[rows[0]], total });
  }
}

/** The least that an owner produces if it runs any plant. 0 if all are closed. */
function smallestStart(costs: readonly Piecewise[], { rows }: Owner): number {
  const starts = rows.flatMap((row) => costs[row].find(({ hi }) => hi > 0)?.lo ?? []);
  return starts.length > 0 ? least(starts) : 0;
}
