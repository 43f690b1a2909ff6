/** A table with some columns of its own and then one for each product, such as the types of buyer in mixed logit. */
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import type { WideTable } from "../../model/declarations/format.js";
import { quote } from "../../model/errors/problems.js";
import { closest } from "../../model/errors/suggest.js";
import { checkNumber } from "../../model/validation/values.js";
import { layoutOf } from "../headers/layout.js";
import { checkAbsentColumns, findColumns } from "../headers/match-columns.js";
import type { LoadContext } from "../load-context.js";
import type { TableSource } from "../read-options.js";
import { type RowValues, readRecords } from "../rows/row-values.js";
import { readTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import type { RowReferences } from "./row-references.js";

export async function readWide(
  source: TableSource,
  { columns, into }: WideTable,
  products: RowReferences,
  context: LoadContext,
): Promise<RowValues[]> {
  const own = layoutOf(columns);
  const table = await readTable(
    source,
    { isHeader: (text) => own.isHeader(text) || (into !== undefined && products.isName(text)) },
    context,
  );
  const kept = into ? columns.flatMap((column) => ownHeadersOf(table, column, products)) : [];
  table.problems.throwIfAny();
  const productColumns = Array<number | undefined>(products.size).fill(undefined);
  for (const position of into ? table.unused().filter((each) => !kept.includes(each)) : []) {
    const found = products.finder.row(table.headers[position]);
    if (!("rows" in found)) continue;
    if (productColumns[found.rows[0]] !== undefined)
      table.report({ cause: "Two columns name this product.", remedy: "Keep one." }, undefined, position);
    productColumns[found.rows[0]] = position;
    table.use(position, table.headers[position], true);
  }
  const positions = findColumns(table, columns, {});
  const spare = table.unused().map((position) => table.headers[position]);
  for (const name of products.finder.labels().filter((_, row) => into && productColumns[row] === undefined)) {
    const meant = closest(name, spare);
    table.report({
      cause: `There is no column for ${quote(name)}.`,
      remedy: meant ? `Is it ${quote(meant)}?` : "Add one, headed by that name.",
    });
  }
  checkAbsentColumns(table, columns, positions, {});
  const records = readRecords(table, columns, positions);
  table.rows.forEach((row, k) => {
    if (into) records[k][into] = productColumns.map((position) => table.number(row, position, { required: true }));
    for (const column of columns.filter(isNumeric)) {
      const value = records[k][column.name];
      if (Number.isFinite(value))
        checkNumber(table.problems, value, column.holds, table.locationOf(row, positions.get(column.name)));
    }
  });
  table.finish();
  return records;
}

/**
 * The positions of the headers that may mean one of the table's own columns. A product may be called the same, as Alpha is.
 * Then the column's is the one that alone is spelled as the column, or else not as the product.
 */
function ownHeadersOf(table: Table, column: Column, { finder }: RowReferences): number[] {
  const layout = layoutOf([column]);
  const claiming = table.unused().filter((position) => layout.isHeader(table.headers[position]));
  const contested = claiming.filter((position) => "rows" in finder.row(table.headers[position]));
  if (contested.length === 0) return claiming;
  const choices = [
    claiming.filter((position) => !contested.includes(position)),
    claiming.filter((position) => !finder.hasName(table.headers[position])),
    claiming.filter((position) => table.headers[position] === column.name),
  ];
  const settled = choices.find((positions) => positions.length === 1);
  if (settled) return settled;
  const cause = `This could be the column ${column.name}, or the product of that name.`;
  const remedy = `Give both: head the first ${column.name}, and the product's by FIRM/PRODUCT.`;
  table.report({ cause, remedy }, undefined, contested[0]);
  return claiming;
}
