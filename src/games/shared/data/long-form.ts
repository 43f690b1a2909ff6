/** A market's further tables, turned back into rows for a report or a file. */

import { valueAt } from "../../../model/declarations/by-name.js";
import type { TableKey } from "../../../model/declarations/format.js";
import { holderOf } from "../../../model/declarations/format.js";
import type { Market } from "../../kinds.js";
import { kindOf, rowNames } from "../../kinds.js";

/** What a market holds of one of its further tables: a line for each point, or for each pair that is not 0. */
export function longForm(market: Market, table: TableKey): { headers: string[]; rows: (string | number)[][] } {
  const names = rowNames(market);
  const own = table.columns.map(({ name }) => name);
  if (table.shape === "records") {
    const records = listAt<Partial<Record<string, string | number>>>(market, table.key);
    const headers = own.filter((key) => records.some((record) => record[key] !== undefined));
    return { headers, rows: records.map((record) => headers.map((key) => record[key] ?? "")) };
  }
  if (table.shape === "wide") {
    const records = listAt<Record<string, number | number[]>>(holderOf(market, table), table.key);
    const labels = names.map((name, row) => (own.includes(name) ? `${market.firms[row].firm}/${name}` : name));
    const headers = table.into ? [...own, ...labels] : own;
    const keys = table.into ? [...own, table.into] : own;
    return { headers, rows: records.map((record) => keys.flatMap((key) => record[key])) };
  }
  if (table.shape === "points") {
    const rows = market.firms.flatMap((row, index) => {
      const points = listAt<Record<string, number>>(row, table.into);
      return points.map((point) => [row.firm, names[index], ...own.map((column) => point[column])]);
    });
    return { headers: ["firm", kindOf(market).rowName.name, ...own], rows };
  }
  const rows = (matrixOf(market, table) ?? []).flatMap((values, i) =>
    values.flatMap((value, j) => (value === 0 ? [] : [[names[i], names[j], value]])),
  );
  return { headers: own, rows };
}

/** `undefined` if the market gives one number for all pairs, or none. */
export function matrixOf(market: Market, { key }: TableKey): readonly (readonly number[])[] | undefined {
  const value = valueAt(market, key);
  return Array.isArray(value) ? value : undefined;
}

/** A validated market's lists hold what their tables declare. */
function listAt<Item>(holder: object, key: string): readonly Item[] {
  const value = valueAt(holder, key);
  return Array.isArray(value) ? value : [];
}
