/** What stands in a cell in place of a value. None of it is ever read as a zero or a default. */
import type { InputProblem } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";

/** What a sheet's cell is read as when it has no value of its own. */
export const NOT_CALCULATED = "#NOT CALCULATED";
export const MERGED = "#MERGED";

export const SPREADSHEET_ERROR = new RegExp(`^(#N/A|#[A-Z/\\d]+[!?]|${NOT_CALCULATED}|${MERGED})$`);

/** Ways of writing "not known" or "as above". */
export const PLACEHOLDER = /^(n\/a|n\.a\.|null|nan|ditto|[-–—?"]+)$/i;

/** Those that a model may give a meaning, as it may a blank. */
export const NOT_KNOWN = /^(#?n\/a|n\.?a\.?|null|nan|none|unknown|[-–—?]+|\.{1,3})$/i;

export function whyNoValue(text: string): InputProblem {
  if (text === NOT_CALCULATED) {
    return {
      cause: "The cell's formula has no saved result.",
      remedy: "Open the workbook in a spreadsheet and save it.",
    };
  }
  if (text === MERGED) {
    return {
      cause: "The cell is merged with the one above or before it, so its number could be either's.",
      remedy: "Unmerge them, and give each its own value.",
    };
  }
  if (SPREADSHEET_ERROR.test(text))
    return { cause: `The cell holds the error ${text}.`, remedy: "Correct its formula." };
  const remedy = /^[\d.,]+\s*\p{L}/u.test(text)
    ? "Write the number alone, and any unit in the header."
    : "Give a number. An optional cell may be left blank, and an upper bound may be inf.";
  return { cause: `${quote(text)} is not a number.`, remedy };
}
