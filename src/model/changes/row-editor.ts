/** Changes to rows: `NAME.column`. */
import { type Column, columnCalled, isNumeric, numberFor, valueOfFirm } from "../declarations/columns.js";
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

/** Applies a run of changes to a market's rows, copying the list and indexing its names at most once. */
export class RowEditor {
  readonly #original: readonly RowBase[];
  readonly #format: Pick<Format, "columns" | "rowName">;
  /** The rows changed in a column that must be settled afterwards. */
  readonly #unsettled = new Map<number, Column>();
  #rows: readonly RowBase[];
  #finder?: RowFinder;

  constructor(rows: readonly RowBase[], format: Pick<Format, "columns" | "rowName">) {
    this.#original = this.#rows = rows;
    this.#format = format;
  }

  /** As the changes so far have left them. */
  get current(): readonly RowBase[] {
    return this.#rows;
  }

  get finder(): RowFinder {
    const firms = (): string[] => this.#rows.map(({ firm }) => firm);
    return (this.#finder ??= new RowFinder(firms(), this.#names()));
  }

  /** `market` supplies the defaults, as earlier changes have left them. */
  apply(written: Change, market: MarketBase): void {
    let change = written;
    const [name, key] = splitTarget(change.target);
    if (name === "") {
      const remedy = `Write NAME.${key} for one firm, or *.${key} for every row.`;
      refuse(change, { cause: "The target does not say whose value changes.", remedy });
    }
    const { indices, isFirm } = this.#rowsNamed(name, change);
    const column = this.#column(key, change);
    if (column === FIRM) return this.#transfer(indices, change);
    if (typeof change.value === "string") {
      const value = numberFor(change.value, column);
      change = {
        ...change,
        value:
          value ??
          refuse(change, {
            cause: `${quote(change.value)} is not a number.`,
            remedy: `Give one, or ${quoteSome(Object.keys(column.words ?? {}))}.`,
          }),
      };
    }
    if (column.addsUp && isFirm) this.#refuseIfShared(name, column, indices.length, change);
    if (column.sumsWithin) this.#refuseIfApart(indices, column.sumsWithin(market), change);
    const current = indices.map((index) => valueInForce(this.#rows[index], column, market));
    refuseIfUnlimited(current, change);
    const rows = this.#ownRows();
    const own = (called: string): Column | undefined => this.#format.columns.find((each) => each.name === called);
    // An amount that is summed over a firm goes on the first of its rows.
    const served = new Set<string>();
    const isSpare = ({ firm }: RowBase): boolean =>
      column.ofFirm === "sums" && change.operator !== "*=" && served.size === served.add(firm).size;
    indices.forEach((index, k) => {
      const changed = changedRow(
        rows[index],
        column,
        current[k],
        isSpare(rows[index]) ? { ...change, value: 0 } : change,
      );
      const { row, followers } = withComputed(changed, column.name, change, (called) => own(called) !== undefined);
      rows[index] = row;
      for (const each of [column, ...followers.map(own)]) if (each?.reconciled) this.#unsettled.set(index, each);
    });
  }

  finish(): readonly RowBase[] {
    for (const [index, column] of this.#unsettled) this.#ownRows()[index] = column.reconciled!(this.#rows[index]);
    return this.#rows;
  }

  #ownRows(): RowBase[] {
    if (this.#rows === this.#original) this.#rows = [...this.#rows];
    return this.#rows as RowBase[];
  }

  #names(): string[] {
    return namesOfRows(this.#rows, this.#format.rowName.name);
  }

  #rowsNamed(name: string, change: Change): { indices: readonly number[]; isFirm: boolean } {
    if (name === "*") return { indices: [...this.#rows.keys()], isFirm: false };
    const tests = testsIn(name);
    // A name may look like a selector, and then comes first.
    const isFirm = tests.length === 0 || this.finder.hasName(name);
    const found = isFirm ? this.finder.firmOrRow(name) : rowsPassing(tests, this.#rows);
    return "rows" in found ? { indices: found.rows, isFirm } : refuse(change, found);
  }

  /** A further column's exact name comes before a synonym or a later version's column: `mc` may be a formula's own. */
  #column(key: string, change: Change): Column {
    const own = this.#format.columns.filter(
      (column) => !column.needsKey && (isNumeric(column) || "changed" in column || column === FIRM),
    );
    const exact = own.find(({ name, since }) => name === key && !since);
    if (exact) return exact;
    const further = [...new Set(this.#rows.flatMap(({ extra }) => Object.keys(extra ?? {})))];
    if (further.includes(key)) return furtherColumn(key);
    const remedy = suggestion(key, [...own.map(({ name }) => name), ...further]);
    return (
      columnCalled(key, [...own, ...further.map(furtherColumn)]) ??
      refuse(change, { cause: `The model uses no column ${quote(key)}.`, remedy })
    );
  }

  /** Generated names depend on who owns what, so they are pinned before a row changes hands. */
  #transfer(indices: readonly number[], change: Change): void {
    const buyer = String(change.value).trim();
    if (change.operator !== "=" || buyer === "") {
      refuse(change, { cause: "An owner is set by name.", remedy: "Write PLANT.firm=NAME." });
    }
    const firm = this.finder.firmName(buyer) ?? buyer;
    const names = this.#names();
    const rows = this.#rows.map((row, index) => ({ ...row, [this.#format.rowName.name]: names[index] }));
    // What is the seller's stays with it, and a row that changes hands takes on the buyer's.
    for (const column of this.#format.columns.filter(({ ofFirm }) => ofFirm === "agrees")) {
      const values = new Map(
        [...groupedBy(rows, (row) => row.firm)].map(([owner, own]) => [owner, valueOfFirm(own, column)]),
      );
      if (![...values.values()].some((value) => value !== undefined)) continue;
      rows.forEach((row, index) =>
        Reflect.set(row, column.name, values.get(indices.includes(index) && values.has(firm) ? firm : row.firm)),
      );
    }
    for (const { name } of this.#format.columns.filter(({ ofFirm }) => ofFirm === "sums")) {
      for (const index of indices) {
        const amount = columnValue(rows[index], name);
        const kept = amount ? rows.find((row, k) => row.firm === rows[index].firm && !indices.includes(k)) : undefined;
        if (!kept || kept.firm === firm) continue;
        Reflect.set(kept, name, (columnValue(kept, name) ?? 0) + amount!);
        Reflect.set(rows[index], name, 0);
      }
    }
    for (const index of indices) rows[index].firm = firm;
    this.#rows = rows;
    this.#finder = undefined;
  }

  /** One amount for a firm's plants in several places could belong to any of them. */
  #refuseIfApart(indices: readonly number[], places: readonly number[], change: Change): void {
    if (change.operator === "*=" || change.value === 0) return;
    for (const [firm, rows] of groupedBy(indices, (row) => this.#rows[row].firm))
      if (rows.some((row) => places[row] !== places[rows[0]]))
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
