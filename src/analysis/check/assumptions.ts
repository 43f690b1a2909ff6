/** Whether the assumptions of the paper's Theorem 5 are proven on the box, and what is done where they are not. */

import { type Expression, times } from "../../formula/expression.js";
import type { Assumption } from "../../games/roles/formulations.js";
import type { Game } from "../../games/roles/game.js";
import { InputError } from "../../model/errors/input-error.js";
import { pastLimit } from "../../model/size-limits.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import type { Monotonicity } from "../../mvi/general/problem.js";
import { increases, monotonicityOf, shortfall } from "../../mvi/general/tilt.js";
import { listed } from "../../words/phrases.js";
import { MOST_MONOTONIC_ROWS } from "../solve/by-monotonic.js";

const BY_INTERVALS = "Shown by interval arithmetic.";
const TILTED = "The tilt makes up for it, and leaves the gap unchanged.";
const NO_TILT = "No finite tilt makes up for it, so only polishing can find a solution.";

export function assumptionsOf(
  { box, F, g, coupling, constraints }: Formulas,
  { tilt, shift }: Monotonicity,
): Assumption[] {
  const tilted = tilt ? TILTED : NO_TILT;
  const shifted = shift > 0 ? "The shift makes up for it." : "The search does not need it.";
  const failing = (holds: (part: Expression) => boolean): string[] =>
    F.flatMap((part, i) => (holds(part) ? [] : [`F${i + 1}`]));
  const claim = (name: string, failures: readonly string[], remedy: string): Assumption => ({
    name,
    proven: failures.length === 0,
    detail: failures.length === 0 ? BY_INTERVALS : `Not shown for ${listed(failures)}. ${remedy}`,
  });
  const revenue = coupling ? ["isoelastic revenue"] : [];
  const negative = box.flatMap(({ lo }, i) => (lo < 0 ? [`x${i + 1}`] : []));
  return [
    { ...claim("u ≥ 0", negative, tilted), ...(negative.length === 0 && { detail: "No lower bound is negative." }) },
    claim("F ≥ 0", [...failing((part) => shortfall(part, box) === 0), ...revenue], tilted),
    claim("F increases", [...failing((part) => increases(part, box)), ...revenue], tilted),
    { name: "g is continuous", proven: true, detail: "It is a formula with a finite value on the whole box." },
    claim("g ≥ 0", shortfall(g, box) === 0 ? [] : ["g"], shifted),
    claim("g increases", increases(g, box) ? [] : ["g"], tilted),
    ...constraints.map(({ name, expression }) => {
      const isMonotone = increases(expression, box) || increases(times(-1, expression), box);
      return claim(
        `${name} is monotonic`,
        isMonotone ? [] : [name],
        "It is lifted, as a difference of increasing functions.",
      );
    }),
  ];
}

/** A market that the monotonic method cannot take has the reason as its one assumption. */
export function marketAssumptions(
  game: Game,
  gMin: number | null,
): { assumptions: Assumption[]; tilt: readonly number[] | null } {
  const unmet = (name: string, reason: string): ReturnType<typeof marketAssumptions> => ({
    assumptions: [{ name, proven: false, detail: `${reason} The response method does not need this.` }],
    tilt: null,
  });
  const mvi = game.formulations.monotonic();
  if ("refusal" in mvi && mvi.assumptions) return { assumptions: [...mvi.assumptions], tilt: null };
  const rows = game.lower.length;
  if (rows > MOST_MONOTONIC_ROWS) return unmet("The market is small", pastLimit(rows, "rows", MOST_MONOTONIC_ROWS));
  if ("refusal" in mvi) return unmet("The game is one of the paper's", mvi.refusal);
  try {
    const formulas = mvi.formulas();
    const monotonicity = monotonicityOf(formulas, gMin);
    return { assumptions: assumptionsOf(formulas, monotonicity), tilt: monotonicity.tilt };
  } catch (error) {
    if (!(error instanceof InputError) || game.constraints.some(({ linear }) => !linear)) throw error;
    return unmet("g is continuous", "A cost jumps as its plant starts up.");
  }
}
