/** Whether a bare MVI in formulas is well formed. */

import { Problems } from "../../model/errors/problems.js";
import { LIMITS } from "../../model/size-limits.js";
import { checkConstraints } from "../../model/validation/constraints.js";
import { checkDescribed } from "../../model/validation/market.js";
import { checkFormula, checkList, checkNumber, crossedBounds, isVariableUpTo } from "../../model/validation/values.js";
import type { FormulaMvi } from "./model.js";

export function checkBareMvi(problems: Problems, mvi: FormulaMvi): void {
  checkDescribed(problems, mvi, ["lower", "upper", "F", "g", "constraints"]);
  const lists = (["lower", "upper", "F"] as const).map((column) =>
    checkList(problems, mvi[column], "entries", LIMITS.variables, { column }),
  );
  if (lists.includes(false)) return;
  const { lower, upper, F, g = "0" } = mvi;
  const size = lower.length;
  if (upper.length !== size || F.length !== size) {
    const cause = `"lower", "upper" and "F" have ${size}, ${upper.length} and ${F.length} entries.`;
    problems.add({ column: upper.length === size ? "F" : "upper", cause, remedy: "Give each one entry a variable." });
    return;
  }
  const isVariable = isVariableUpTo(size);
  for (let i = 0; i < size; i++) {
    checkSide(problems, lower[i], upper[i], i);
    checkFormula(problems, F[i], isVariable, { column: `F[${i}]` });
  }
  checkFormula(problems, g, isVariable, { column: "g" });
  checkConstraints(problems, mvi.constraints, size);
}

function checkSide(problems: Problems, low: number, high: number, index: number): void {
  const lower = `lower[${index}]`;
  const upper = `upper[${index}]`;
  const hasLow = checkNumber(problems, low, "any", { column: lower });
  if (high === Infinity)
    problems.add({ column: upper, cause: "The box must be bounded.", remedy: "Give a finite number." });
  else if (checkNumber(problems, high, "any", { column: upper }) && hasLow && low > high) {
    problems.add(crossedBounds(lower, low, upper, high));
  }
}
