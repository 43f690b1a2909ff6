/** Changes of owner: `PLANT.firm=NAME`. */
import { setValueAt } from "../declarations/by-name.js";
import { type Column, valueOfFirm } from "../declarations/columns.js";
import type { Format } from "../declarations/format.js";
import type { RowBase } from "../market.js";
import { columnValue, groupedBy, namesOfRows } from "../rows.js";

/** The rows once those at `indices` belong to `buyer`. Generated names depend on who owns what, so they are pinned. */
export function transferred(
  before: readonly RowBase[],
  indices: readonly number[],
  buyer: string,
  { columns, rowName }: Pick<Format, "columns" | "rowName">,
): RowBase[] {
  const names = namesOfRows(before, rowName.name);
  const rows = before.map((row, index) => ({ ...row, [rowName.name]: names[index] }));
  for (const column of columns) if (column.ofFirm === "agrees") adoptBuyersValue(rows, indices, buyer, column);
  for (const column of columns) if (column.ofFirm === "sums") leaveAmountWithSeller(rows, indices, buyer, column);
  for (const index of indices) rows[index].firm = buyer;
  return rows;
}

/** A value such as conduct stays the seller's, and a row that changes hands takes on the buyer's. A new firm has the seller's. */
function adoptBuyersValue(rows: readonly RowBase[], indices: readonly number[], buyer: string, column: Column): void {
  const values = new Map(
    [...groupedBy(rows, (row) => row.firm)].map(([owner, own]) => [owner, valueOfFirm(own, column)]),
  );
  if ([...values.values()].every((value) => value === undefined)) return;
  rows.forEach((row, index) => {
    const owner = indices.includes(index) && values.has(buyer) ? buyer : row.firm;
    setValueAt(row, column.name, values.get(owner));
  });
}

/** An amount such as a forward sale moves to a row that the seller keeps, if it keeps any. */
function leaveAmountWithSeller(
  rows: readonly RowBase[],
  indices: readonly number[],
  buyer: string,
  { name }: Column,
): void {
  for (const index of indices) {
    const sold = rows[index];
    const amount = columnValue(sold, name);
    if (!amount || sold.firm === buyer) continue;
    const kept = rows.find((row, k) => row.firm === sold.firm && !indices.includes(k));
    if (!kept) continue;
    setValueAt(kept, name, (columnValue(kept, name) ?? 0) + amount);
    setValueAt(sold, name, 0);
  }
}
