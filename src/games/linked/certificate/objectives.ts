/**
 * What each firm maximises: its profit at the reported fees, with each price moving as its conduct makes it expect. A position
 * that sells s, and has sold f forward, judges sales of y by `(price − perceivedSlope × (y − s)) × (y − f)`.
 */

import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { rangeOf, valueIn } from "../../../mvi/pieces/piece.js";
import { SLIVER } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { incentiveAt } from "../../cournot/certificate/incentives.js";
import type { Deviation, Incentive, Objectives } from "../../roles/objectives.js";
import type { Network, Source } from "../data/network.js";
import { FirmProblem } from "./best-reply.js";
import { pricesAndFeesAt, sourcesByOwner } from "./prices-and-fees.js";

export class LinkedObjectives implements Objectives {
  private readonly network: Network;
  private readonly sources: Map<Owner, Source[]>;

  constructor(network: Network) {
    this.network = network;
    this.sources = sourcesByOwner(network);
  }

  deviationsAt(point: Point): (owner: Owner) => Deviation {
    const { network } = this;
    const { islands, rowIslands, costs } = network;
    const faced = pricesAndFeesAt(network, point);
    return (owner) => ({
      terms: [],
      forms: [],
      bestReply: (request) => new FirmProblem(network, faced, owner, this.sources.get(owner)!).bestReply(request),
      turnover(own) {
        const sums = owner.rows.map((row, k) => {
          const sliver = SLIVER * Math.min(islands[rowIslands[row]].marketSize, rangeOf(costs[row]).hi);
          return faced.scales[row] * Math.max(own[k], sliver) + Math.abs(valueIn(costs[row], own[k]));
        });
        return sum(sums);
      },
    });
  }

  incentivesAt(point: Point): (owner: Owner) => Incentive[] {
    const { network } = this;
    const { market, costs } = network;
    const faced = pricesAndFeesAt(network, point);
    return (owner) => {
      const problem = new FirmProblem(network, faced, owner, this.sources.get(owner)!);
      const worths = new Map(
        problem.sources.flatMap((source) => {
          const worth = greatest(problem.netbacks(source, problem.current));
          return source.rows.map((row) => [row, worth + faced.credits[row]]);
        }),
      );
      return owner.rows.map((row) =>
        incentiveAt(market.firms[row], costs[row], point[row], worths.get(row)!, worths.get(row)!),
      );
    };
  }
}
