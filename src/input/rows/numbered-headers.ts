/** In a formula a number is a constant. Beside headers that are numbers, it may have been meant as one of them. */
import type { InputProblem } from "../../model/errors/input-error.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { formulaNames } from "../../model/formula-cache.js";
import { foldNumber } from "../../model/names/folding.js";

const CONSTANT = /(?<![\p{L}\p{N}_.])\d+(?:\.\d+)?(?![\p{L}\p{N}_.])/gu;

/** Whole terms, as in `(1 + 2) * share` but not in `1 + 2 * share`. */
const SUM_OF_CONSTANTS = /(?<=^|[(+,])[\d.]+(?:\+[\d.]+)+(?=$|[-+),])/g;

/** No one writes out a formula of constants alone, or a sum of them, where one number would do. `load / 2` is in no doubt. */
export function constantsLikeHeaders(formula: string, headers: readonly string[]): InputProblem | undefined {
  const hasNames = Boolean(formulaNames(formula)?.length);
  const doubtful = hasNames ? (formula.replace(/\s/g, "").match(SUM_OF_CONSTANTS) ?? []) : [formula];
  const constants = new Set(doubtful.flatMap((part) => part.match(CONSTANT) ?? []).map(Number));
  const alike = headers.filter((header) => /^\d/.test(header) && constants.has(Number(foldNumber(header))));
  if (alike.length === 0) return undefined;
  return {
    cause: `The numbers in ${formula} are constants, though the table has ${alike.length > 1 ? "headers" : "a header"} ${quoteSome(alike)}.`,
    remedy: `To read such a column, name it in "columns", as in "first": ${quote(alike[0])}, and put the name in the formula. For a constant, write ${hasNames ? "the sum as one number" : '{ "value": … }'}.`,
  };
}
