/** The terms and conditions of the paper's Lemma 10. */

import { type Owner, totalOver } from "../../../model/rows.js";
import { stakedRows } from "../../../model/stakes.js";
import type { PriceLine } from "../../../mvi/aggregative.js";
import { PerceivedPrice } from "../../../mvi/perceived-price.js";
import { plusQuadratic } from "../../../mvi/pieces/piece.js";
import { zeros } from "../../../numeric/vectors.js";
import type { Lemma, LemmaTerms } from "../../roles/formulations.js";
import { costIncreases } from "../data/cost.js";
import type { Oligopoly } from "../data/oligopoly.js";
import { asSmooth } from "../demand/inverse-demand.js";

/** The lemma has all firms move at once, on a demand with no kink. The rest of this file, and `cournotFormulas`, assume so. */
export function fitsLemma10({ demands, behaviours }: Oligopoly): boolean {
  return !demands[0].stretches && !behaviours.some(({ leads }) => leads);
}

export function lemma10(oligopoly: Oligopoly): Lemma {
  const { owners, costs } = oligopoly;
  const conditions = owners.map((owner) => ({
    firm: owner.name,
    costIncreasing: owner.rows.every((row) => costIncreases(costs[row])),
    gIncreasing: gIncreases(oligopoly, owner),
  }));
  return { terms: lemma10Terms(oligopoly), lemma10: conditions };
}

/**
 * A firm sees the price `α − β S`, and reckons with the part θ, its conduct, of its own effect on that. So with outputs y in
 * place of x it counts the revenue `Σy × (α − β (rivals' output + (1 − θ) Σx + θ Σy))`, and through a stake it loses `β Σy` on
 * each unit held. Null unless every firm's demand is a line.
 */
export function lemma10Terms(oligopoly: Oligopoly): LemmaTerms | null {
  const { owners, behaviours, holdings } = oligopoly;
  const size = behaviours.length;
  const views = Array<{ owner: Owner; line: PriceLine }>(size);
  for (const owner of owners) {
    const line = lineSeenBy(oligopoly, owner);
    if (!line) return null;
    for (const row of owner.rows) views[row] = { owner, line };
  }
  return {
    rowOfP(row) {
      const { owner, line } = views[row];
      const entries = Array<number>(size).fill(line.slope);
      for (const own of owner.rows) entries[own] = (1 - behaviours[row].conduct) * line.slope;
      for (const [held, weight] of stakedRows(holdings, owners, owner)) entries[held] += weight * line.slope;
      return entries;
    },
    rowOfQ(row) {
      const { owner, line } = views[row];
      const entries = zeros(size);
      for (const own of owner.rows) entries[own] = behaviours[row].conduct * line.slope;
      return entries;
    },
    alpha: views.map(({ line }) => line.intercept),
  };
}

/** α and β, after any tax on revenue and with what the firm has sold forward. */
function lineSeenBy({ demands, behaviours }: Oligopoly, { rows: [row] }: Owner): PriceLine | null {
  return new PerceivedPrice(asSmooth(demands[row]), behaviours[row]).line;
}

/** g is least steep in a plant's output when its owner's other plants are at their lowest. With no line, g is the cost alone. */
function gIncreases(oligopoly: Oligopoly, owner: Owner): boolean {
  const { costs, behaviours, lower } = oligopoly;
  const { intercept, slope } = lineSeenBy(oligopoly, owner) ?? { intercept: 0, slope: 0 };
  const quadratic = behaviours[owner.rows[0]].conduct * slope;
  const least = totalOver(owner, lower);
  return owner.rows.every((row) =>
    costIncreases(plusQuadratic(costs[row], 0, 2 * quadratic * (least - lower[row]) - intercept, quadratic)),
  );
}
