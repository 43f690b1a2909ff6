/** The matrices and conditions of the paper's Lemma 10. */

import { totalOver } from "../../model/rows.js";
import { plusQuadratic } from "../../mvi/pieces/piece.js";
import type { Game } from "../game.js";
import type { Lemma } from "../lemma.js";
import { leastOfG, matrices } from "../lemma.js";
import type { Industry } from "./industry.js";
import { isCournot } from "./stances.js";
import { costIncreases } from "./warnings.js";

export function lemma10(game: Game, { demands, stances, costs, owners, lower }: Industry): Lemma {
  if (demands[0].stretches || !stances.every(isCournot)) return { P: null, Q: null, gMin: null };
  const conditions = owners.map((owner) => {
    const { name, rows } = owner;
    const demand = demands[rows[0]];
    // g is least steep in a plant's output when its owner's other plants are at their lowest.
    const gRises = (row: number): boolean => {
      if (!demand.line) return costIncreases(costs[row]);
      const partners = totalOver(owner, lower) - lower[row];
      return costIncreases(plusQuadratic(costs[row], 0, -demand.value(2 * partners), demand.line.slope));
    };
    return {
      firm: name,
      costIncreasing: rows.every((row) => costIncreases(costs[row])),
      gIncreasing: rows.every(gRises),
    };
  });
  if (!demands.every(({ line }) => line)) return { P: null, Q: null, gMin: null, lemma10: conditions };
  const steepness = (row: number): number => -demands[row].slope(0);
  return { ...matrices(game, steepness, steepness), gMin: leastOfG(game), lemma10: conditions };
}
