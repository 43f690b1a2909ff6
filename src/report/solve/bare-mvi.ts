/** The report of `solve` on a bare MVI, which has variables in place of firms. */
import type { MviPoint } from "../../model/solution.js";
import { greatest } from "../../numeric/vectors.js";
import { formatNumber, rounded } from "../../words/numbers.js";
import { type Report, type Section, section } from "../document.js";
import { allOrEnds } from "../selection.js";
import { VERDICT_FIELDS } from "../shared/datasets.js";
import { VARIABLE } from "../shared/fields.js";
import { claimOf, searchSentence, titleOf } from "../shared/verdict.js";
import type { SubjectOf } from "../subject.js";
import { type Column, cellsOf, type Dataset, type Field, tabulate } from "../table.js";

const SHOWN_SOLUTIONS = 6;

function solutionSections(solutions: readonly MviPoint[]): Section[] {
  if (solutions.length === 0) return [];
  const fields = allOrEnds(solutions.length, SHOWN_SOLUTIONS).map(
    (number): Field<number> => ({
      key: `solution_${number + 1}`,
      header: solutions.length === 1 ? "Value" : `Solution ${number + 1}`,
      style: "amount",
      read: (index) => solutions[number].point[index],
    }),
  );
  return section(undefined, tabulate("variables", [...solutions[0].point.keys()], [VARIABLE, ...fields]));
}

function solutionDataset({ result }: SubjectOf<"mvi">): Dataset {
  const columns: Column[] = [
    { key: "solution", header: "Solution", style: "count" },
    { key: "gap", header: "Gap", style: "figure" },
    VARIABLE,
    { key: "value", header: "Value", style: "amount" },
  ];
  const verdict = cellsOf(result, VERDICT_FIELDS);
  const groups = result.equilibria.map(({ point, gap }, number) => ({
    shared: [...verdict, number + 1, gap],
    rows: point.map((value, index) => [VARIABLE.read(index), value]),
  }));
  return {
    name: "Solutions",
    columns: [...VERDICT_FIELDS, ...columns],
    groups: groups.length > 0 ? groups : [{ shared: verdict, rows: [columns.map(() => null)] }],
  };
}

export function mviReport(subject: SubjectOf<"mvi">): Report {
  const { model, result } = subject;
  const gaps = result.equilibria.map(({ gap }) => rounded(gap, 2));
  const gapSentence = `Certified by solving the inner problem globally: the largest gap is ${formatNumber(greatest(gaps))}.`;
  return {
    title: titleOf(model),
    model,
    finding: [`${claimOf(result, "solution", "solutions")}.`],
    warnings: result.warnings,
    certificate: [...(gaps.length > 0 ? [gapSentence] : []), searchSentence(result)],
    sections: () => solutionSections(result.equilibria),
    tidy: () => solutionDataset(subject),
    sheets: () => [solutionDataset(subject)],
  };
}
