/** What the paper's Lemmas 10 and 11 have in common: the matrices of a game's MVI, and the least value of its g. */

import { DEFAULT_OPTIONS } from "../model/options.js";
import { objective } from "../mvi/inner/separable.js";
import { Budget } from "../numeric/budget.js";
import { CERTIFIED_TOLERANCE } from "../numeric/tolerances.js";
import { dot, sum, zeros } from "../numeric/vectors.js";
import { separableReplier } from "./certificate/replies.js";
import type { Game } from "./game.js";

export interface Lemma {
  /** F(x) = P x and the quadratic part of g, by rows. Null above 50 firms, or where F is not linear. */
  readonly P: readonly (readonly number[])[] | null;
  readonly Q: readonly (readonly number[])[] | null;
  /** The least value of g on the box. */
  readonly gMin: number | null;
  readonly lemma10?: readonly { firm: string; costIncreasing: boolean; gIncreasing: boolean }[];
  /** One entry for each product. `second` is null without a `max_price`. */
  readonly lemma11?: readonly { firm: string; product: string; first: number; second: number | null; holds: boolean }[];
}

const MOST_FIRMS_SHOWN = 50;
const MOST_ROWS_SHOWN = 500;

type Entry = (i: number, j: number) => number;

/** P links the rows of different firms, and Q the rows of one. */
export function matrices({ market: { firms }, owners }: Game, between: Entry, within: Entry): Pick<Lemma, "P" | "Q"> {
  if (owners.length > MOST_FIRMS_SHOWN || firms.length > MOST_ROWS_SHOWN) return { P: null, Q: null };
  return {
    P: firms.map((row, i) => firms.map((other, j) => (row.firm === other.firm ? 0 : between(i, j)))),
    Q: firms.map((row, i) => firms.map((other, j) => (row.firm === other.firm ? within(i, j) : 0))),
  };
}

/** g is the sum of the firms' losses against rivals at 0, so its minimum is the sum of their best replies to that. */
export function leastOfG(game: Game): number | null {
  const budget = new Budget(DEFAULT_OPTIONS.timeLimit);
  const deviationOf = game.objectives.deviationsAt(zeros(game.lower.length));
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
