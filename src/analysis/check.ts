/** The verb `check`: the MVI that the `monotonic` method would be handed, and what is proven of it. */

import { formulasOf, monotonicFormOf } from "../games/bare-mvi/problem.js";
import type { Market, Model } from "../games/kinds.js";
import { fitted, gameOf, isMarket, validateModel } from "../games/kinds.js";
import type { LemmaTerms } from "../games/roles/formulations.js";
import type { Game } from "../games/roles/game.js";
import { lemmaOf } from "../games/roles/game.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import { withFitWarnings } from "../games/shared/analyses/observed-model.js";
import { leastOfG } from "../games/shared/mvi/lemma.js";
import { DEFAULT_OPTIONS } from "../model/options.js";
import { shiftFor } from "../mvi/general/tilt.js";
import { Budget } from "../numeric/budget.js";
import { assumptionsOf, marketAssumptions } from "./check/assumptions.js";
import type { Check } from "./results.js";
import { prepared } from "./solve.js";

const MOST_SHOWN = { firms: 50, rows: 500 };

/** A bare MVI does without g_min if that is hard to find, so it is not worth a long wait. */
const SECONDS_FOR_LEAST = 5;

/** Validates a model, and shows the MVI that it becomes and which of the paper's assumptions that meets. */
export function check(given: Model | ObservedModel): Check {
  const model = fitted(given);
  validateModel(model);
  if (isMarket(model)) return withFitWarnings(checkMarket(prepared(model)), model);
  const formulas = formulasOf(model);
  const { gMin, monotonicity } = monotonicFormOf(formulas, new Budget(SECONDS_FOR_LEAST));
  const { tilt } = monotonicity;
  const mvi = { P: null, Q: null, ...shifting(gMin), tilt, lower: model.lower, upper: model.upper };
  return { game: model.game, mvi, assumptions: assumptionsOf(formulas, monotonicity), warnings: [] };
}

function checkMarket(market: Market): Check {
  const game = gameOf(market);
  const { terms, ...conditions } = lemmaOf(game);
  const gMin = leastOfG(game, new Budget(DEFAULT_OPTIONS.timeLimit));
  const { assumptions, tilt } = marketAssumptions(game, gMin);
  const { note, ...matrices } = terms ? matricesOf(game, terms) : withoutMatrices(conditions.lemma10 !== undefined);
  const mvi = { ...matrices, ...shifting(gMin), tilt, lower: game.lower, upper: game.upper, ...(note && { note }) };
  return {
    game: market.game,
    mvi,
    ...conditions,
    assumptions,
    rows: market.firms,
    warnings: game.commentary.warnings([]),
  };
}

function shifting(gMin: number | null): Pick<Check["mvi"], "gMin" | "shift"> {
  return { gMin, shift: gMin === null ? null : shiftFor(gMin) };
}

type Matrices = Pick<Check["mvi"], "P" | "Q" | "note">;

function matricesOf({ owners, lower }: Game, terms: LemmaTerms): Matrices {
  if (owners.length <= MOST_SHOWN.firms && lower.length <= MOST_SHOWN.rows) {
    return { P: lower.map((_, row) => terms.rowOfP(row)), Q: lower.map((_, row) => terms.rowOfQ(row)) };
  }
  const note = `P and Q are not shown for more than ${MOST_SHOWN.firms} firms or ${MOST_SHOWN.rows} rows.`;
  return { P: null, Q: null, note };
}

function withoutMatrices(isCurved: boolean): Matrices {
  const note = isCurved
    ? "Demand is not a line, so there is no P or Q, and nothing is shifted. The monotonic method takes F = 0 and g = the costs, and subtracts each firm's revenue as a term of its own. That term is so steep near zero output that the tilt may rule out no box, and then only polishing finds a solution."
    : "Neither of the paper's lemmas covers this market, so there is no P, Q, shift or tilt.";
  return { P: null, Q: null, note };
}
