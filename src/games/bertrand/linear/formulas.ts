import type { Expression } from "../../../formula/expression.js";
import { constant, linearForm, power, product, sumOf, times, variable } from "../../../formula/expression.js";
import { boxOf } from "../../../mvi/general/field.js";
import type { Formulas } from "../../../mvi/general/from-formulas.js";
import { formulaConstraints } from "../../constraints.js";
import type { Game } from "../../game.js";
import type { Conditions } from "./conditions.js";

/** Lemma 11 in formulas: rivals' prices go into F, and an owner's own into g. */
export function bertrandFormulas({ owners, lower, upper, constraints }: Game, { own, cross, b }: Conditions): Formulas {
  const F: Expression[] = [];
  const g = [times(-1, linearForm(b))];
  for (const { rows } of owners) {
    for (const j of rows) {
      F[j] = linearForm(cross[j].map((entry, i) => (rows.includes(i) ? 0 : entry)));
      g.push(times(own[j] / 2, power(variable(j), constant(2))));
      for (const i of rows) if (i < j) g.push(times(cross[j][i], product(variable(i), variable(j))));
    }
  }
  const box = boxOf(lower, upper);
  return { box, F, g: sumOf(g), constraints: formulaConstraints(constraints, box) };
}
