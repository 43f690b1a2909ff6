/** A bare MVI, made ready for the search. */
import { linearForm } from "../../formula/expression.js";
import { parseInVariables } from "../../formula/parse.js";
import { InputError } from "../../model/errors/input-error.js";
import { Problems } from "../../model/errors/problems.js";
import { constraintName } from "../../model/rows.js";
import { unknownKey } from "../../model/validation/values.js";
import { boxOf } from "../../mvi/general/field.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import { generalMviOf } from "../../mvi/general/from-formulas.js";
import type { FunctionMvi } from "../../mvi/general/from-functions.js";
import { blackBoxMvi } from "../../mvi/general/from-functions.js";
import { leastOf } from "../../mvi/general/g-min.js";
import type { Monotonicity, MonotonicProblem } from "../../mvi/general/problem.js";
import { monotonicityOf } from "../../mvi/general/tilt.js";
import type { Budget } from "../../numeric/budget.js";
import { requireDefined } from "../shared/data/constraints.js";
import type { FormulaMvi } from "./model.js";
import { checkBareMvi } from "./validate.js";

function hasFunctions(model: FormulaMvi | FunctionMvi): model is FunctionMvi {
  return typeof model.F === "function";
}

export function formulasOf({ lower, upper, F, g = "0", constraints = [] }: FormulaMvi): Formulas {
  const box = boxOf(lower, upper);
  const read = (text: string, column: string): Formulas["g"] => {
    const expression = parseInVariables(text);
    requireDefined(expression, box, { column });
    return expression;
  };
  return {
    box,
    F: F.map((text, i) => read(text, `F[${i}]`)),
    g: read(g, "g"),
    constraints: constraints.map((constraint, k) => {
      const { formula, min = -Infinity, max = Infinity } = constraint;
      const expression =
        formula === undefined ? linearForm(lower.map(() => 1)) : read(formula, `constraints[${k}].formula`);
      return { name: constraintName(constraint, k), expression, min, max };
    }),
  };
}

/** The shift and tilt that `check` prints and `solve` runs with. */
export function monotonicFormOf(
  formulas: Formulas,
  budget: Budget,
): { gMin: number | null; monotonicity: Monotonicity } {
  const gMin = leastOf(formulas, budget);
  return { gMin, monotonicity: monotonicityOf(formulas, gMin) };
}

/** Validates the model, and prepares it for the `monotonic` parts. */
export function bareProblem(model: FormulaMvi | FunctionMvi, budget: Budget): MonotonicProblem {
  if (hasFunctions(model)) {
    validateFunctions(model);
    const differences = model.differences?.map((_, k) => `differences[${k}]`) ?? [];
    return {
      ...blackBoxMvi(model),
      constraintNames: [...(model.r ? ["r"] : []), ...(model.h ? ["h"] : []), ...differences],
    };
  }
  validateFormulas(model);
  const formulas = formulasOf(model);
  const constraintNames = formulas.constraints.map(({ name }) => name);
  const { monotonicity } = monotonicFormOf(formulas, budget);
  return { mvi: generalMviOf(formulas), monotonicity, constraintNames };
}

function validateFormulas(model: FormulaMvi): void {
  const problems = new Problems();
  checkBareMvi(problems, model);
  problems.throwIfAny();
}

const FUNCTION_KEYS = ["game", "lower", "upper", "F", "g", "r", "h", "differences"];

function validateFunctions(model: FunctionMvi): void {
  const { game, lower, upper, g, r, h, differences = [] } = model;
  validateFormulas({ game, lower, upper, F: Array.isArray(lower) ? lower.map(() => "0") : [] });
  const unknown = Object.keys(model).find((key) => !FUNCTION_KEYS.includes(key));
  if (unknown !== undefined) throw new InputError(unknownKey(unknown, FUNCTION_KEYS));
  const isFunction = (value: unknown): boolean => typeof value === "function";
  const arePairs =
    Array.isArray(differences) && differences.every((pair) => isFunction(pair?.r) && isFunction(pair?.h));
  const wrong = Object.entries({ g, r, h }).find(([, value]) => value !== undefined && !isFunction(value))?.[0];
  if (wrong !== undefined || !arePairs) {
    const remedy = "Give g, r and h as functions of x, and differences as a list of { r, h }.";
    throw new InputError({ column: wrong ?? "differences", cause: "F is a function, but this is not.", remedy });
  }
}
