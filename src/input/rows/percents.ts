/** Refuses a percent where a quantity is meant: 50% sold forward is not half a unit. */
import type { Column } from "../../model/declarations/columns.js";
import { hasMeasure } from "../../model/declarations/likeness.js";
import type { Positions } from "../headers/match-columns.js";
import type { Table } from "../table/table.js";

export function refusePercents(table: Table, columns: readonly Column[], positions: Positions): void {
  for (const { name, ifPercent: remedy } of columns) {
    const position = positions.get(name);
    if (remedy === undefined || position === undefined) continue;
    const row = table.rows.find(
      (each) => String(table.cell(each, position)).includes("%") || each.inPercent?.includes(position),
    );
    if (row || hasMeasure(table.header(position), "percent"))
      table.report({ cause: `This is in percent, and ${name} is a quantity.`, remedy }, row, position);
  }
}
