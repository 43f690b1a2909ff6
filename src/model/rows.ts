/** What every game asks of a market's rows: their owners, names, weights and taxes. */
import { zeros } from "../numeric/vectors.js";
import { valueAt } from "./declarations/by-name.js";
import type { Constraint, MarketBase, RowBase } from "./market.js";
import type { Concept } from "./solution.js";

/** A firm and the indices of its rows. */
export interface Owner {
  readonly name: string;
  readonly rows: readonly number[];
}

/** The firms, in the order of their first rows. */
export function ownersOf(rows: readonly { readonly firm: string }[]): Owner[] {
  const names = rows.map(({ firm }) => firm);
  if (new Set(names).size === names.length) return names.map((name, index) => ({ name, rows: [index] }));
  const owners = new Map<string, { name: string; rows: number[] }>();
  rows.forEach(({ firm }, index) => {
    const owner = owners.get(firm);
    if (owner) owner.rows.push(index);
    else owners.set(firm, { name: firm, rows: [index] });
  });
  return [...owners.values()];
}

/** Each row's name, from the given column. An unnamed row takes its firm's, numbered if the firm has several. */
export function namesOfRows(
  firms: readonly RowBase[],
  column: string,
  owners: readonly Owner[] = ownersOf(firms),
): string[] {
  const names = firms.map(({ firm }) => firm);
  for (const { name, rows } of owners) {
    for (let k = 0; k < rows.length; k++) {
      names[rows[k]] = writtenName(firms[rows[k]], column) ?? (rows.length === 1 ? name : `${name} ${k + 1}`);
    }
  }
  return names;
}

/** The name that a row has in the given column, if it has one. */
export function writtenName(row: RowBase, column: string): string | undefined {
  return valueAt(row, column) as string | undefined;
}

/** The number in one of a row's own or further columns, if it has one. */
export function columnValue(row: Pick<RowBase, "extra">, column: string): number | undefined {
  const value = valueAt(row, column) ?? row.extra?.[column];
  return typeof value === "number" ? value : undefined;
}

/** Each row's weight: 1 without a column, and 0 where the column is blank. */
export function weightsOf(rows: readonly RowBase[], column: string | undefined): number[] {
  return rows.map((row) => (column === undefined ? 1 : (columnValue(row, column) ?? 0)));
}

/** Each row's tax per unit of output. */
export function unitTaxes({ firms, tax }: MarketBase): number[] {
  return tax?.rate ? weightsOf(firms, tax.weights).map((weight) => weight * tax.rate) : zeros(firms.length);
}

/** The fraction of each row's price that goes in tax. Null if there is no such tax. */
export function taxShares({ firms, tax }: Pick<MarketBase, "firms" | "tax">): number[] | null {
  return tax?.share ? weightsOf(firms, tax.weights).map((weight) => weight * tax.share!) : null;
}

export function conceptOf({ constraints = [] }: { readonly constraints?: readonly unknown[] }): Concept {
  return constraints.length > 0 ? "variational" : "nash";
}

export function constraintName(constraint: Constraint, index: number): string {
  return constraint.name ?? `constraint ${index + 1}`;
}

/** The sum of a value over an owner's rows. */
export function totalOver({ rows }: Pick<Owner, "rows">, values: ArrayLike<number>): number {
  let total = 0;
  for (const row of rows) total += values[row];
  return total;
}

export function groupedBy<Item>(items: readonly Item[], name: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) addToGroup(groups, name(item), item);
  return groups;
}

export function addToGroup<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
