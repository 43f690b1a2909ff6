/** The matrices and conditions of the paper's Lemmas 10 (Cournot) and 11 (Bertrand). */
import type { BertrandGame } from "../../games/bertrand/game.js";
import { separableReplier } from "../../games/certificate/replies.js";
import { LinearDemand } from "../../games/cournot/demand.js";
import type { CournotGame } from "../../games/cournot/game.js";
import { outputOf } from "../../games/cournot/industry.js";
import { costIncreases } from "../../games/cournot/warnings.js";
import type { Game } from "../../games/game.js";
import { CERTIFIED_TOLERANCE, DEFAULT_OPTIONS } from "../../model/options.js";
import { rowNames } from "../../model/rows.js";
import type { Check } from "../../model/studies.js";
import { objective } from "../../mvi/inner/separable.js";
import { plusQuadratic } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import { dot, sum, zeros } from "../../numeric/vectors.js";

type Lemma = Pick<Check["mvi"], "P" | "Q" | "gMin"> & Pick<Check, "lemma10" | "lemma11">;

const MOST_FIRMS_SHOWN = 50;
const MOST_ROWS_SHOWN = 500;

export function lemma10(game: CournotGame): Lemma {
  const { demands, costs, owners, lower } = game.industry;
  const conditions = owners.map((owner) => {
    const { name, rows } = owner;
    const demand = demands[rows[0]];
    // g is least steep in a plant's output when its owner's other plants are at their lowest.
    const gRises = (row: number): boolean => {
      if (!(demand instanceof LinearDemand)) return costIncreases(costs[row]);
      const partners = outputOf(owner, lower) - lower[row];
      return costIncreases(plusQuadratic(costs[row], 0, -demand.value(2 * partners), demand.steepness));
    };
    return {
      firm: name,
      costIncreasing: rows.every((row) => costIncreases(costs[row])),
      gIncreasing: rows.every(gRises),
    };
  });
  if (!demands.every((demand) => demand instanceof LinearDemand))
    return { P: null, Q: null, gMin: null, lemma10: conditions };
  const steepness = (row: number): number => demands[row].steepness;
  return { ...matrices(game, steepness, steepness), gMin: leastOfG(game), lemma10: conditions };
}

export function lemma11(game: BertrandGame): Lemma {
  const { market, products, owners } = game;
  const names = rowNames(market, owners);
  const conditions = market.firms.map(({ firm, base_demand, own_price_slope: slope, max_price = Infinity }, i) => {
    const d = -products.quadraticCost[i];
    const first = 1 - 2 * d * slope;
    const second = 2 * slope * (d * slope - 1) * max_price + slope * products.linearCost[i] + base_demand * first;
    const isKnown = max_price < Infinity;
    return {
      firm,
      product: names[i],
      first,
      second: isKnown ? second : null,
      holds: isKnown && first >= 0 && second > 0,
    };
  });
  const { own, cross } = game.conditions;
  return {
    ...matrices(
      game,
      (i, j) => cross[i][j],
      (i, j) => (i === j ? own[i] : cross[i][j]) / 2,
    ),
    gMin: leastOfG(game),
    lemma11: conditions,
  };
}

type Entry = (i: number, j: number) => number;

/** P links the rows of different firms, and Q the rows of one. */
function matrices({ market: { firms }, owners }: Game, between: Entry, within: Entry): Pick<Lemma, "P" | "Q"> {
  if (owners.length > MOST_FIRMS_SHOWN || firms.length > MOST_ROWS_SHOWN) return { P: null, Q: null };
  return {
    P: firms.map((row, i) => firms.map((other, j) => (row.firm === other.firm ? 0 : between(i, j)))),
    Q: firms.map((row, i) => firms.map((other, j) => (row.firm === other.firm ? within(i, j) : 0))),
  };
}

/** g is the sum of the firms' losses against rivals at 0, so its minimum is the sum of their best replies to that. */
function leastOfG(game: Game): number | null {
  const budget = new Budget(DEFAULT_OPTIONS.timeLimit);
  const deviationOf = game.deviationsAt(zeros(game.lower.length));
  const reply = separableReplier([], game.lower);
  const minima = game.owners.map((owner) => {
    const deviation = deviationOf(owner);
    const precision = CERTIFIED_TOLERANCE * deviation.turnover(owner.rows.map((row) => game.upper[row]));
    const { decisions, proven } = reply([owner], [deviation], { budget, precision, enough: Infinity });
    const forms = deviation.forms.map((form) => dot(form, decisions));
    return proven ? objective(deviation.terms, [...decisions, ...forms]) : Number.NaN;
  });
  return Number.isNaN(sum(minima)) ? null : sum(minima);
}
