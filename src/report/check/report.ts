/** The report of `check`: how the files were read, the MVI that they give, and which of the paper's conditions hold. */
import type { Check } from "../../analysis/results.js";
import type { Model, Row } from "../../games/kinds.js";
import { isMarket, rowNames } from "../../games/kinds.js";
import type { Assumption } from "../../games/roles/formulations.js";
import { fileName } from "../../words/paths.js";
import { counted } from "../../words/phrases.js";
import { type Fact, note, present, type Report, type Section, section } from "../document.js";
import { FIRM, VARIABLE } from "../shared/fields.js";
import { inputFields, inputTables, settingsInWords } from "../shared/inputs.js";
import { isLinked } from "../shared/market-traits.js";
import { titleOf } from "../shared/verdict.js";
import type { SubjectOf } from "../subject.js";
import { type Dataset, datasetOf, type Field, tabulate } from "../table.js";

type Checked = SubjectOf<"check">;

const COLUMN_FIELDS: readonly Field<Checked["columns"][number]>[] = [
  { key: "file", header: "File", read: ({ file }) => fileName(file) },
  { key: "header", header: "Header", read: ({ header }) => header },
  { key: "read_as", header: "Read as", read: ({ readAs }) => readAs ?? "(not used)" },
];

const ASSUMPTION_FIELDS: readonly Field<Assumption>[] = [
  { key: "assumption", header: "Assumption", read: ({ name }) => name },
  { key: "proven", header: "Proven", read: ({ proven }) => proven },
  { key: "detail", header: "Detail", read: ({ detail }) => detail },
];

const LEMMA_10_FIELDS: readonly Field<NonNullable<Check["lemma10"]>[number]>[] = [
  FIRM,
  { key: "cost_increasing", header: "Cost increasing", read: (entry) => entry.costIncreasing },
  { key: "g_increasing", header: "g increasing", read: (entry) => entry.gIncreasing },
];

const LEMMA_11_FIELDS: readonly Field<NonNullable<Check["lemma11"]>[number]>[] = [
  FIRM,
  { key: "product", header: "Product", read: ({ product }) => product },
  { key: "first", header: "First condition", style: "figure", read: ({ first }) => first },
  { key: "second", header: "Second condition", style: "figure", read: ({ second }) => second ?? "no cap" },
  { key: "holds", header: "Both hold", read: ({ holds }) => holds },
];

function boxFields({ model, result: { mvi } }: Checked): Field<number>[] {
  const names = isMarket(model) ? rowNames(model) : [];
  return [
    VARIABLE,
    { key: "name", header: "Stands for", read: (index) => names[index] ?? null },
    { key: "lower", header: "Lower", style: "amount", read: (index) => mvi.lower[index] },
    {
      key: "upper",
      header: "Upper",
      style: "amount",
      read: (index) => (mvi.upper[index] < Infinity ? mvi.upper[index] : null),
    },
    { key: "tilt", header: "Tilt", style: "amount", read: (index) => mvi.tilt?.[index] ?? null },
  ];
}

function matrixSection(name: string, matrix: Check["mvi"]["P"]): Section[] {
  if (!matrix) return [];
  const indices = [...matrix.keys()];
  const fields = indices.map(
    (column): Field<number> => ({
      key: `x${column + 1}`,
      header: `x${column + 1}`,
      style: "amount",
      read: (row) => matrix[row][column],
    }),
  );
  return section(undefined, tabulate("rows", indices, [{ ...VARIABLE, header: name }, ...fields]));
}

function rowsSection(model: Model): Section[] {
  if (!isMarket(model)) return [];
  const rows = tabulate<Row>("rows", model.firms, inputFields(model));
  const further = isLinked(model) ? inputTables(model).slice(1) : [];
  return section("The table as it was understood", rows, ...further, { type: "list", items: settingsInWords(model) });
}

function checkSections(checked: Checked): Section[] {
  const { mvi, assumptions, lemma10 = [], lemma11 = [] } = checked.result;
  const facts = present<Fact>([
    mvi.gMin !== null && { label: "g_min", value: mvi.gMin },
    mvi.shift !== null && { label: "Shift", value: mvi.shift },
  ]);
  const failing = lemma10.some((entry) => !entry.gIncreasing) || lemma11.some((entry) => !entry.holds);
  return [
    ...section("Columns", tabulate("columns", checked.columns, COLUMN_FIELDS)),
    ...rowsSection(checked.model),
    ...section(
      "The variational inequality",
      tabulate("variables", [...mvi.lower.keys()], boxFields(checked)),
      facts.length > 0 && { type: "facts", facts },
      mvi.note !== undefined && note(mvi.note),
    ),
    ...matrixSection("P", mvi.P),
    ...matrixSection("Q", mvi.Q),
    ...section("Lemma 10", tabulate("firms", lemma10, LEMMA_10_FIELDS)),
    ...section("Lemma 11", tabulate("products", lemma11, LEMMA_11_FIELDS)),
    ...section(undefined, failing && note("A market is solved whether or not the lemma's conditions hold.")),
    ...section("Assumptions of the method", tabulate("assumptions", assumptions, ASSUMPTION_FIELDS)),
  ];
}

function checkDatasets(checked: Checked): Dataset[] {
  const { mvi, assumptions, lemma10, lemma11 } = checked.result;
  return present([
    lemma10 && datasetOf("Lemma 10", lemma10, LEMMA_10_FIELDS),
    lemma11 && datasetOf("Lemma 11", lemma11, LEMMA_11_FIELDS),
    datasetOf("Assumptions", assumptions, ASSUMPTION_FIELDS),
    datasetOf("Variables", [...mvi.lower.keys()], boxFields(checked)),
    checked.columns.length > 0 && datasetOf("Columns", checked.columns, COLUMN_FIELDS),
  ]);
}

export function checkReport(checked: Checked): Report {
  const { model, result } = checked;
  const proven = result.assumptions.filter((assumption) => assumption.proven).length;
  const sequel = isMarket(model)
    ? "Check below that its columns and rows were read as you meant. The rest is for those who study the method."
    : `Of the method's ${counted(result.assumptions.length, "assumption")}, ${proven} ${proven === 1 ? "is" : "are"} proven.`;
  return {
    title: titleOf(model),
    model,
    finding: [`The model is valid. ${sequel}`],
    warnings: result.warnings,
    certificate: [],
    sections: () => checkSections(checked),
    tidy: () => checkDatasets(checked)[0],
    sheets: () => checkDatasets(checked),
  };
}
