/**
 * What each firm maximises: its profit at the reported fees, with each price moving as its conduct makes it expect. A stall
 * that sells s, and has sold f forward, judges sales of y by `(price − steepness × (y − s)) × (y − f)`.
 */

import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { rangeOf, valueIn } from "../../../mvi/pieces/piece.js";
import { SLIVER } from "../../../numeric/tolerances.js";
import { greatest, sum } from "../../../numeric/vectors.js";
import { incentiveAt } from "../../cournot/certificate/objectives.js";
import type { Deviation, Incentive, Objectives } from "../../roles/objectives.js";
import type { Depot, Network } from "../data/network.js";
import { Seller } from "./best-reply.js";
import { depotsByOwner, termsAt } from "./prices-and-fees.js";

export class LinkedObjectives implements Objectives {
  private readonly network: Network;
  private readonly depots: Map<Owner, Depot[]>;

  constructor(network: Network) {
    this.network = network;
    this.depots = depotsByOwner(network);
  }

  deviationsAt(point: Point): (owner: Owner) => Deviation {
    const { network } = this;
    const { islands, rowIslands, costs } = network;
    const terms = termsAt(network, point);
    return (owner) => ({
      terms: [],
      forms: [],
      bestReply: (request) => new Seller(network, terms, owner, this.depots.get(owner)!).bestReply(request),
      turnover(own) {
        const sums = owner.rows.map((row, k) => {
          const sliver = SLIVER * Math.min(islands[rowIslands[row]].reach, rangeOf(costs[row]).hi);
          return terms.scales[row] * Math.max(own[k], sliver) + Math.abs(valueIn(costs[row], own[k]));
        });
        return sum(sums);
      },
    });
  }

  incentivesAt(point: Point): (owner: Owner) => Incentive[] {
    const { network } = this;
    const { market, costs } = network;
    const terms = termsAt(network, point);
    return (owner) => {
      const seller = new Seller(network, terms, owner, this.depots.get(owner)!);
      const worths = new Map(
        seller.depots.flatMap((depot) => {
          const worth = greatest(seller.netbacks(depot, seller.standing));
          return depot.rows.map((row) => [row, worth + terms.credits[row]]);
        }),
      );
      return owner.rows.map((row) =>
        incentiveAt(market.firms[row], costs[row], point[row], worths.get(row)!, worths.get(row)!),
      );
    };
  }
}
