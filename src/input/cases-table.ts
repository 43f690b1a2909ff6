/** A table with one scenario a row. Its headers are targets, plus an optional label, unless a recipe says which is which. */
import { applyChanges, KINDS, type Market } from "../games/kinds.js";
import type { Case, Change } from "../model/changes/change.js";
import { operatorEnding } from "../model/changes/parse.js";
import { type Column, isNumeric } from "../model/declarations/columns.js";
import { type InputProblem, problemsOf } from "../model/errors/input-error.js";
import { foldKey } from "../model/names/folding.js";
import { lineName } from "./grid/grid.js";
import { type Layout, layoutOf } from "./headers/layout.js";
import { requireHeader } from "./headers/match-columns.js";
import type { LoadContext } from "./load-context.js";
import type { TableSource } from "./read-options.js";
import { ColumnRules } from "./rows/column-rules.js";
import { isRule, layoutWith, listOf, namesInFormulas, type Recipe, type Rule } from "./rows/recipe.js";
import type { RowValues } from "./rows/row-values.js";
import { selectRows } from "./rows/select-rows.js";
import { readTable } from "./table/read-table.js";
import type { Table } from "./table/table.js";

/** The header, or the rule, that gives each target its values. */
type TargetRules = Readonly<Record<string, string | Rule>>;

export interface CasesRecipe extends Pick<Recipe, "where"> {
  /** By target, and `label`. A target may end in `*=` or `+=`. Any other key is a name for formulas, `where` and `label`. */
  readonly columns?: TargetRules & { readonly label?: string | readonly string[] };
}

interface TargetColumn extends Omit<Change, "value"> {
  /** As the recipe or the header has it. */
  readonly written: string;
  readonly position?: number;
}

/** Read, but not yet tried on a market. */
export interface ReadCases {
  readonly cases: Case[];
  readonly targets: readonly string[];
  /** Tries each target once, with its first value, so that a wrong one is reported there and not on every row. */
  check(market: Market): void;
}

const LABEL = layoutOf([{ name: "label", holds: "name", synonyms: ["case", "scenario", "name"] }]);

/** A longer header is searched for a target only in this many of its last characters. */
const LONGEST_TARGET = 200;

const LABEL_ADVICE =
  'A column that only describes the case is headed "label", and "columns" in the scenario can map headers to targets, or to names that its formulas use.';

function layoutFor({ columns: { label, ...targets } = {}, where }: CasesRecipe): Layout {
  const labels = layoutOf([], listOf(label));
  const mapped = layoutWith([], { columns: targets, where });
  const isLabel = (text: string): boolean => LABEL.isHeader(text) || labels.isHeader(text);
  return {
    isHeader: (text) =>
      isLabel(text) || mapped.isHeader(text) || /^crossPrice|\S\.\p{L}[^.]*$/iu.test(text.slice(-LONGEST_TARGET)),
    isName: (text) => /^(average|mean)$/i.test(text),
    isLabel,
  };
}

export async function readCases(source: TableSource, recipe: CasesRecipe, context: LoadContext): Promise<ReadCases> {
  const table = await readTable(source, layoutFor(recipe), context);
  const { label, mapped, names } = partsOf(recipe);
  const { keys } = await selectRows(table, { where: recipe.where, columns: names }, [], context);
  const labelColumns = findLabelColumns(table, label);
  for (const position of labelColumns) table.use(position, "label", false);
  for (const [name, position] of keys) table.use(position, name, false);

  const isMapped = Object.keys(mapped).length > 0;
  const isRemark = (position: number): boolean =>
    !table.headers[position].includes(".") && table.holdsOnlyWords(position);
  const columns = isMapped
    ? Object.keys(mapped).map((written) => targetColumn(written))
    : table.unused().flatMap((position) => (isRemark(position) ? [] : targetColumn(table.headers[position], position)));
  if (columns.length === 0) {
    table.report({
      cause: "No column changes anything.",
      remedy: 'Add one headed by a target, such as demand.price, or name one in the scenario\'s "columns".',
    });
  }
  const values = isMapped ? mappedValues(table, columns, mapped, names) : headedValues(table, columns);
  const cases = table.rows.map((row, index) => ({
    label: labelColumns.flatMap((position) => table.text(row, position) ?? []).join(" ") || undefined,
    changes: columns.flatMap(({ target, operator }, k) => {
      const value = values[index][k];
      return value === undefined ? [] : { target, operator, value };
    }),
  }));
  const check = (market: Market): void => {
    checkTargets(table, columns, cases, market);
    table.finish();
    const incomplete = table.rows.find((_, index) => cases[index].changes.length < columns.length);
    if (incomplete)
      table.note("blank-cells", `a blank cell, as in ${lineName(incomplete)}, keeps the model's own value.`);
  };
  return { cases, targets: columns.map(({ target }) => target), check };
}

/** The keys of `columns`, sorted into the label's headers, the targets, and the names that these and `where` use. */
function partsOf({ columns: { label, ...entries } = {}, where = {} }: CasesRecipe): {
  label?: string[];
  mapped: TargetRules;
  names: TargetRules;
} {
  const used = [
    ...Object.values(entries).filter(isRule).flatMap(namesInFormulas),
    ...Object.keys(where),
    ...listOf(label),
  ];
  const isName = ([key]: [string, unknown]): boolean => used.includes(key) && !mayBeTarget(key);
  const names = Object.fromEntries(Object.entries(entries).filter(isName));
  const headerFor = (word: string): string => (typeof names[word] === "string" ? names[word] : word);
  return {
    label: label === undefined ? undefined : listOf(label).map(headerFor),
    mapped: Object.fromEntries(Object.entries(entries).filter((entry) => !isName(entry))),
    names,
  };
}

/** A target has a dot, but for a setting of the whole market such as `cover`. */
function mayBeTarget(key: string): boolean {
  const sections = KINDS.flatMap(({ settings }) => settings.filter(({ keys }) => !keys).map(({ section }) => section));
  return key.includes(".") || sections.some((section) => foldKey(section) === foldKey(key));
}

/** Those that the recipe gives, or else the first that is headed as a label. */
function findLabelColumns(table: Table, headers: readonly string[] | undefined): number[] {
  if (headers === undefined) return listOf(table.unused().find((position) => LABEL.isHeader(table.headers[position])));
  return headers.flatMap((header) => requireHeader(table, header, '"columns" gives for the label') ?? []);
}

/** A target, then perhaps `*=` or `+=`, then perhaps units in brackets. */
function targetColumn(written: string, position?: number): TargetColumn {
  const text = written.replace(/ ?[([][^()[\]]{0,50}[)\]]$/, "");
  const operator = operatorEnding(text);
  return {
    written,
    target: (text.endsWith(operator) ? text.slice(0, -operator.length) : text).trim(),
    operator,
    position,
  };
}

function asColumn({ written, target }: TargetColumn): Column {
  return { name: written, holds: /\.firm$/i.test(target) ? "name" : "ceiling" };
}

type CaseValues = (Change["value"] | undefined)[];

function headedValues(table: Table, targets: readonly TargetColumn[]): CaseValues[] {
  const columns = targets.map(asColumn);
  targets.forEach(({ target, position }, k) => table.use(position!, target, isNumeric(columns[k])));
  return table.rows.map((row) =>
    targets.map(({ position }, k) =>
      isNumeric(columns[k]) ? table.number(row, position, columns[k]) : table.text(row, position),
    ),
  );
}

function mappedValues(
  table: Table,
  targets: readonly TargetColumn[],
  mapped: TargetRules,
  names: TargetRules,
): CaseValues[] {
  const entries = Object.entries(mapped).map(([written, entry]) => [
    written,
    typeof entry === "string" ? { header: entry } : entry,
  ]);
  const rules = new ColumnRules(
    table,
    { columns: { ...names, ...Object.fromEntries(entries) } },
    targets.map(asColumn),
    new Map(),
  );
  table.problems.throwIfAny();
  const records = table.rows.map((): RowValues => ({}));
  rules.fill(records, { keepsUnlimited: true });
  return records.map((record) => targets.map(({ written }) => record[written] as CaseValues[number]));
}

function checkTargets(table: Table, columns: readonly TargetColumn[], cases: readonly Case[], base: Market): void {
  const seen = new Set<string>();
  let market = base;
  for (const { written, target, operator, position } of columns) {
    const report = (problem: InputProblem): void =>
      position === undefined
        ? table.problems.add({ ...problem, column: `columns.${written}` })
        : table.report(problem, undefined, position);
    if (seen.has(operator + target)) report({ cause: "Two columns have this header.", remedy: "Keep one." });
    seen.add(operator + target);
    const value = cases[0].changes.find((change) => change.target === target)?.value ?? 0;
    const problems = problemsOf(() => {
      market = applyChanges(market, [{ target, operator, value }]);
    });
    for (const { cause, remedy } of problems) {
      report({ cause, remedy: target.includes(".") ? remedy : `${remedy} ${LABEL_ADVICE}` });
    }
  }
}
