/**
 * Figures that no rule has a meaning for. No list of the words that matter is ever complete, so the burden lies the other
 * way: a column is passed over in silence only if it is known, or known not to matter.
 */
import { isNumeric } from "../../../../model/declarations/columns.js";
import {
  type Contender,
  type Draft,
  knownNumbers,
  type Sought,
  type Survey,
  type SurveyedColumn,
} from "../../../../model/declarations/draft.js";
import { quote, quoteSome } from "../../../../model/errors/problems.js";
import { PLANT_COLUMNS } from "../columns.js";
import { BESIDE_THE_POINT, KNOWN_FIGURES } from "./sought.js";

export function unknownFigures(survey: Survey, alsoKnown: readonly Sought[] = []): SurveyedColumn[] {
  const known = [BESIDE_THE_POINT, ...KNOWN_FIGURES, ...alsoKnown, ...PLANT_COLUMNS.filter(isNumeric)].flatMap(
    (sought) => {
      // A unit alone does not say what a figure is.
      const fitsByUnit = ({ rank, otherWords }: Contender): boolean =>
        otherWords.length > 0 && sought.looksLike?.phrases[rank - 1]?.includes("[power]") === true;
      return survey.contenders(sought).filter((each) => !fitsByUnit(each));
    },
  );
  return survey
    .unused()
    .filter((column) => holdsFigures(column) && known.every(({ header }) => header !== column.header));
}

/** A column of nothing but 0, or nothing but 1, would change no sum or product. */
function holdsFigures(column: SurveyedColumn): boolean {
  const figures = knownNumbers(column);
  return (
    figures.some(Boolean) &&
    figures.some((value) => value !== 1) &&
    figures.length > column.texts.filter((text) => text !== null).length / 2
  );
}

export function nameUnknownFigures(survey: Survey, draft: Draft): void {
  const headers = unknownFigures(survey)
    .map(({ header }) => header)
    .filter((header) => !draft.gaps.some((gap) => gap.includes(quote(header))));
  if (headers.length === 0) return;
  draft.gaps.push(
    `Nothing was made of ${quoteSome(headers, headers.length)}. To count such a figure, name it in "columns", as "figure": ${JSON.stringify(headers[0])}, and use that name in a "formula" for capacity or marginal_cost.`,
  );
}
