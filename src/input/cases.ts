/** A table with one scenario a row. Its headers are targets, plus an optional label. */

import type { Market } from "../games/kinds.js";
import { applyChanges } from "../games/kinds.js";
import { type Case, type Change } from "../model/changes.js";
import { InputError } from "../model/input-error.js";
import type { TableSource } from "./options.js";
import type { Reading } from "./reading.js";
import type { Layout, Line } from "./table/grid.js";
import { layoutOf } from "./table/headers.js";
import { readTable } from "./table/read-table.js";
import type { Table } from "./table/table.js";

interface TargetColumn extends Omit<Change, "value"> {
  readonly position: number;
  readonly isOwner: boolean;
}

const LABEL = layoutOf([{ name: "label", holds: "name", synonyms: ["case", "scenario", "name"] }]);

const LAYOUT: Layout = {
  isHeader: (text) => LABEL.isHeader(text) || /^crossPrice|\S\.\p{L}[^.]*$/iu.test(text.slice(-200)),
  isName: (text) => /^(average|mean)$/i.test(text),
};

export async function readCases(source: TableSource, market: Market, reading: Reading): Promise<Case[]> {
  const table = await readTable(source, LAYOUT, reading);
  const labelColumn = table.unused().find((position) => LABEL.isHeader(table.headers[position]));
  if (labelColumn !== undefined) table.use(labelColumn, "label", false);
  const isRemark = (position: number): boolean =>
    !table.headers[position].includes(".") && table.holdsOnlyWords(position);
  const columns = table.unused().flatMap((position) => (isRemark(position) ? [] : targetColumn(table, position)));
  if (columns.length === 0) {
    table.report({ cause: "No column changes anything.", remedy: "Add one headed by a target, such as demand.price." });
  }
  const cases = table.rows.map((row) => ({
    label: table.text(row, labelColumn),
    changes: columns.flatMap((column) => changeIn(table, row, column) ?? []),
  }));
  checkTargets(table, columns, cases, market);
  table.finish();
  const gaps = cases.flatMap(({ changes }, index) => (changes.length < columns.length ? table.rows[index].line : []));
  if (gaps.length > 0) table.note("blank-cells", `a blank cell, as in row ${gaps[0]}, keeps the model's own value.`);
  return cases;
}

/** A header is a target, then perhaps `*=` or `+=`, then perhaps units in brackets. */
function targetColumn(table: Table, position: number): TargetColumn {
  const header = table.headers[position].replace(/ ?[([][^()[\]]{0,50}[)\]]$/, "");
  const operator = header.endsWith("*=") ? "*=" : header.endsWith("+=") ? "+=" : "=";
  const target = (header.endsWith(operator) ? header.slice(0, -operator.length) : header).trim();
  const isOwner = /\.firm$/i.test(target);
  table.use(position, target, !isOwner);
  return { target, operator, position, isOwner };
}

function changeIn(table: Table, row: Line, { target, operator, position, isOwner }: TargetColumn): Change | undefined {
  const value = isOwner ? table.text(row, position) : table.number(row, position, { holds: "ceiling" });
  return value === undefined ? undefined : { target, operator, value };
}

/** Tries each header once, with its first value, so that a faulty target is reported there and not on every row. */
function checkTargets(table: Table, columns: readonly TargetColumn[], cases: readonly Case[], base: Market): void {
  const seen = new Set<string>();
  let market = base;
  for (const { target, operator, position } of columns) {
    if (seen.size === seen.add(operator + target).size) {
      table.report({ cause: "Two columns have this header.", remedy: "Keep one." }, undefined, position);
    }
    const value = cases[0].changes.find((change) => change.target === target)?.value ?? 0;
    try {
      market = applyChanges(market, [{ target, operator, value }]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const other = 'A column that only describes the case is headed "label".';
      for (const { cause, remedy } of error.problems) {
        table.report({ cause, remedy: target.includes(".") ? remedy : `${remedy} ${other}` }, undefined, position);
      }
    }
  }
}
