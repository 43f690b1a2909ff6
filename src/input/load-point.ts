/** Loads a claimed equilibrium, for `verify`: a table with each row's output or price. */
import { isMarket, kindOf, type Model } from "../games/kinds.js";
import type { Column } from "../model/declarations/columns.js";
import { FIRM } from "../model/declarations/common-columns.js";
import { quote, quoteSome } from "../model/errors/problems.js";
import { ownersOf } from "../model/rows.js";
import type { Sources } from "../model/sources.js";
import type { Files } from "./files.js";
import { layoutOf } from "./headers/layout.js";
import { matchColumns, type Positions } from "./headers/match-columns.js";
import { LoadContext } from "./load-context.js";
import { RowReferences, referencesTo } from "./market/row-references.js";
import type { ReadOptions } from "./read-options.js";
import { readTable } from "./table/read-table.js";
import type { Table } from "./table/table.js";

/** The column that names a row, and the one that holds its value. */
function pointColumns(model: Model): { naming: Column; measure: Column } {
  if (isMarket(model)) return { naming: kindOf(model).rowName, measure: kindOf(model).decision.column };
  return { naming: { name: "variable", holds: "name" }, measure: { name: "value", holds: "any", required: true } };
}

interface LoadedPoint extends Sources {
  /** The decision variables in row order. */
  readonly point: number[];
}

/** Every row needs exactly one value. */
export async function loadPoint(
  source: Files,
  path: string,
  model: Model,
  options: ReadOptions = {},
): Promise<LoadedPoint> {
  const { naming, measure } = pointColumns(model);
  const columns = [{ ...FIRM, required: false }, naming, measure];
  const references = referencesOf(model);
  const context = new LoadContext(source, options);
  const table = await readTable({ file: path }, references.within(layoutOf(columns)), context);
  const positions = matchColumns(table, columns);
  const rows = rowsNamed(table, positions, model, references);
  const labels = references.finder.labels();
  const point: number[] = [];
  table.rows.forEach((line, index) => {
    const value = table.number(line, positions.get(measure.name), measure) ?? NaN;
    const row = rows[index];
    if (row === undefined) return;
    if (row in point) table.report({ cause: `${quote(labels[row])} is listed twice.`, remedy: "Keep one row." }, line);
    point[row] = value;
  });
  table.problems.throwIfAny();
  const missing = labels.filter((_, row) => !(row in point));
  if (missing.length > 0) {
    table.report({
      cause: `There is no ${measure.name} for ${quoteSome(missing)}.`,
      remedy: "Add a row for each, even if 0.",
    });
  }
  table.finish();
  return { point, files: context.files, notes: context.notes };
}

function referencesOf(model: Model): RowReferences {
  if (isMarket(model)) return referencesTo(model);
  const variables = model.lower.map((_, index) => `x${index + 1}`);
  return new RowReferences(variables, variables);
}

function rowsNamed(
  table: Table,
  positions: Positions,
  model: Model,
  references: RowReferences,
): (number | undefined)[] {
  const { name } = pointColumns(model).naming;
  const firmColumn = positions.get(FIRM.name);
  const nameColumn = positions.get(name);
  if ((firmColumn ?? nameColumn) === undefined) {
    const wanted = isMarket(model) ? `firm or ${name}` : name;
    table.report({ cause: "No column says whose each value is.", remedy: `Add a column ${wanted}.` });
    table.problems.throwIfAny();
  }
  // Where neither table names its plants, the firms' own order is all there is to go by.
  const isInOrder =
    isMarket(model) &&
    nameColumn === undefined &&
    model.firms.length === table.rows.length &&
    ownersOf(model.firms).length < model.firms.length &&
    model.firms.every((row, index) => !(name in row) && row.firm === table.text(table.rows[index], firmColumn));
  return table.rows.map((line, index) => (isInOrder ? index : references.rowOf(table, line, firmColumn, nameColumn)));
}
