/** Changes to rows: `NAME.column`. */
import { type Column, columnCalled, isNumeric, numberFor } from "../declarations/columns.js";
import { FIRM } from "../declarations/common-columns.js";
import type { Format } from "../declarations/format.js";
import { quote, quoteSome } from "../errors/problems.js";
import { suggestion } from "../errors/suggest.js";
import type { MarketBase, RowBase } from "../market.js";
import { RowFinder } from "../names/row-finder.js";
import { columnValue, groupedBy, namesOfRows } from "../rows.js";
import { type Change, changedNumber, refuse, refuseIfUnlimited, splitTarget } from "./change.js";
import { withComputed } from "./computed-columns.js";
import { rowsPassing, testsIn } from "./selector.js";
import { transferred } from "./transfer.js";

/** Applies a run of changes to a market's rows, copying the list and indexing its names at most once. */
export class RowEditor {
  readonly #original: readonly RowBase[];
  readonly #format: Pick<Format, "columns" | "rowName">;
  /** The rows that must be reconciled once all changes are made, each with the column that changed. */
  readonly #toReconcile = new Map<number, Column>();
  /** Made at the first change. */
  #copy?: RowBase[];
  #finder?: RowFinder;

  constructor(rows: readonly RowBase[], format: Pick<Format, "columns" | "rowName">) {
    this.#original = rows;
    this.#format = format;
  }

  /** As the changes so far have left them. */
  get current(): readonly RowBase[] {
    return this.#copy ?? this.#original;
  }

  get finder(): RowFinder {
    this.#finder ??= new RowFinder(
      this.current.map(({ firm }) => firm),
      namesOfRows(this.current, this.#format.rowName.name),
    );
    return this.#finder;
  }

  /** `market` supplies the defaults, as earlier changes have left them. */
  apply(written: Change, market: MarketBase): void {
    const [name, key] = splitTarget(written.target);
    if (name === "") {
      const remedy = `Write NAME.${key} for one firm, or *.${key} for every row.`;
      refuse(written, { cause: "The target does not say whose value changes.", remedy });
    }
    const { indices, isFirm } = this.#rowsNamed(name, written);
    const column = this.#column(key, written);
    if (column === FIRM) return this.#transfer(indices, written);
    const change = withWordAsNumber(written, column);
    if (column.addsUp && isFirm) this.#refuseIfShared(name, column, indices.length, change);
    if (column.sumsWithin) this.#refuseIfApart(indices, column.sumsWithin(market), change);
    const values = indices.map((index) => valueInForce(this.current[index], column, market));
    refuseIfUnlimited(values, change);
    // An amount that is summed over a firm goes on the first of its rows.
    const isOncePerFirm = column.ofFirm === "sums" && change.operator !== "*=";
    const firmsDone = new Set<string>();
    indices.forEach((index, k) => {
      const row = this.current[index];
      const ownChange = firmsDone.has(row.firm) ? { ...change, value: 0 } : change;
      if (isOncePerFirm) firmsDone.add(row.firm);
      this.#store(index, changedRow(row, column, values[k], ownChange), column, change);
    });
  }

  finish(): readonly RowBase[] {
    for (const [index, column] of this.#toReconcile) this.#editable()[index] = column.reconciled!(this.current[index]);
    return this.current;
  }

  #editable(): RowBase[] {
    this.#copy ??= [...this.#original];
    return this.#copy;
  }

  /** Stores a row whose `column` has changed, and works out again the columns that are computed from it. */
  #store(index: number, changed: RowBase, column: Column, change: Change): void {
    const declared = (name: string): Column | undefined => this.#format.columns.find((each) => each.name === name);
    const { row, followers } = withComputed(changed, column.name, change, (name) => declared(name) !== undefined);
    this.#editable()[index] = row;
    for (const each of [column, ...followers.map(declared)]) if (each?.reconciled) this.#toReconcile.set(index, each);
  }

  #rowsNamed(name: string, change: Change): { indices: readonly number[]; isFirm: boolean } {
    if (name === "*") return { indices: [...this.current.keys()], isFirm: false };
    const tests = testsIn(name);
    // A name may look like a selector, and then comes first.
    const isFirm = tests.length === 0 || this.finder.hasName(name);
    const found = isFirm ? this.finder.firmOrRow(name) : rowsPassing(tests, this.current);
    return "rows" in found ? { indices: found.rows, isFirm } : refuse(change, found);
  }

  /** A further column's exact name comes before a synonym or a later version's column: `mc` may be a formula's own. */
  #column(key: string, change: Change): Column {
    const own = this.#format.columns.filter(
      (column) => !column.needsKey && (isNumeric(column) || "changed" in column || column === FIRM),
    );
    const exact = own.find(({ name, since }) => name === key && !since);
    if (exact) return exact;
    const further = [...new Set(this.current.flatMap(({ extra }) => Object.keys(extra ?? {})))];
    if (further.includes(key)) return furtherColumn(key);
    const remedy = suggestion(key, [...own.map(({ name }) => name), ...further]);
    return (
      columnCalled(key, [...own, ...further.map(furtherColumn)]) ??
      refuse(change, { cause: `The model uses no column ${quote(key)}.`, remedy })
    );
  }

  #transfer(indices: readonly number[], change: Change): void {
    const buyer = String(change.value).trim();
    if (change.operator !== "=" || buyer === "") {
      refuse(change, { cause: "An owner is set by name.", remedy: "Write PLANT.firm=NAME." });
    }
    this.#copy = transferred(this.current, indices, this.finder.firmName(buyer) ?? buyer, this.#format);
    this.#finder = undefined;
  }

  /** One amount for a firm's plants in markets that are not connected could belong to any of them. */
  #refuseIfApart(indices: readonly number[], groups: readonly number[], change: Change): void {
    if (change.operator === "*=" || change.value === 0) return;
    for (const [firm, rows] of groupedBy(indices, (row) => this.current[row].firm))
      if (rows.some((row) => groups[row] !== groups[rows[0]]))
        refuse(change, {
          cause: `${quote(firm)} has plants in markets that are not connected, and the amount could be for any of them.`,
          remedy: "Name one plant.",
        });
  }

  /** One capacity for several plants could be each one's or their total. Only 0 and no limit are the same either way. */
  #refuseIfShared(firm: string, { name }: Column, count: number, change: Change): void {
    if (count === 1 || change.operator !== "=" || change.value === 0 || change.value === Infinity) return;
    const noun = this.#format.rowName.name;
    const cause = `${quote(firm)} has ${count} ${noun}s, so this could be the ${name} of each or of all together.`;
    refuse(change, { cause, remedy: `Name one ${noun}, or scale them all with ${firm}.${name}*=FACTOR.` });
  }
}

/** The change, with a number in place of one of the column's words. */
function withWordAsNumber(change: Change, column: Column): Change {
  if (typeof change.value !== "string") return change;
  const value = numberFor(change.value, column);
  if (value !== undefined) return { ...change, value };
  const remedy = `Give one, or ${quoteSome(Object.keys(column.words ?? {}))}.`;
  return refuse(change, { cause: `${quote(change.value)} is not a number.`, remedy });
}

function furtherColumn(name: string): Column {
  return { name, holds: "any", changed: (row, change) => withExtra(row, name, change) };
}

function withExtra(row: RowBase, name: string, change: Change): RowBase {
  return { ...row, extra: { ...row.extra, [name]: changedNumber(row.extra?.[name] ?? 0, change) } };
}

function valueInForce(row: RowBase, column: Column, market: MarketBase): number {
  return column.inForce?.(row, market) ?? columnValue(row, column.name) ?? (column.holds === "ceiling" ? Infinity : 0);
}

/** A row whose formula took the column as a parameter holds it among its further columns. */
function changedRow(row: RowBase, column: Column, current: number, change: Change): RowBase {
  if (row.extra?.[column.name] !== undefined) return withExtra(row, column.name, change);
  return column.changed?.(row, change) ?? { ...row, [column.name]: changedNumber(current, change) };
}
