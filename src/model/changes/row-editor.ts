/** Changes to rows: `NAME.column`. */
import { COLUMNS, columnCalled, isNumeric, ROW_NAME } from "../columns.js";
import type { CournotRow, Market, Row } from "../market.js";
import { foldKey } from "../names.js";
import { quote } from "../problems.js";
import { RowFinder } from "../row-finder.js";
import { rowNames } from "../rows.js";
import { suggestion } from "../suggest.js";
import { type Change, refuse, refuseIfUnlimited, splitTarget } from "./change.js";
import { changedRow, currentValue, SCALABLE_COSTS, settledAfterDerating } from "./row-values.js";

/** Applies a run of changes to a market's rows, copying the list and indexing its names at most once. */
export class RowEditor {
  readonly #market: Market;
  readonly #derated = new Set<number>();
  #rows: readonly Row[];
  #finder?: RowFinder;

  constructor(market: Market) {
    this.#market = market;
    this.#rows = market.firms;
  }

  get finder(): RowFinder {
    const firms = (): string[] => this.#rows.map(({ firm }) => firm);
    return (this.#finder ??= new RowFinder(firms(), this.#names()));
  }

  /** `market` supplies the defaults, as earlier changes have left them. */
  apply(change: Change, market: Market): void {
    const [name, key] = splitTarget(change.target);
    if (name === "") {
      const remedy = `Write NAME.${key} for one firm, or *.${key} for every row.`;
      refuse(change, { cause: "The target does not say whose value changes.", remedy });
    }
    const indices = this.#rowsNamed(name, change);
    const column = this.#column(key, change);
    if (column === "firm") return this.#transfer(indices, change);
    if (column === "capacity") {
      if (name !== "*") refuseIfShared(name, indices.length, change);
      for (const index of indices) this.#derated.add(index);
    }
    const current = indices.map((index) => currentValue(this.#rows[index], column, market));
    refuseIfUnlimited(current, change);
    const rows = this.#ownRows();
    indices.forEach((index, k) => (rows[index] = changedRow(rows[index], column, current[k], change)));
  }

  finish(): readonly Row[] {
    for (const index of this.#derated) this.#ownRows()[index] = settledAfterDerating(this.#rows[index] as CournotRow);
    return this.#rows;
  }

  #ownRows(): Row[] {
    if (this.#rows === this.#market.firms) this.#rows = [...this.#rows];
    return this.#rows as Row[];
  }

  #names(): string[] {
    return rowNames({ ...this.#market, firms: this.#rows } as Market);
  }

  #rowsNamed(name: string, change: Change): readonly number[] {
    if (name === "*") return [...this.#rows.keys()];
    const found = this.finder.firmOrRow(name);
    return "rows" in found ? found.rows : refuse(change, found);
  }

  /** A further column's exact name comes first: `mc` may be a formula's own, not a synonym. */
  #column(key: string, change: Change): string {
    if (this.#rows.some(({ extra }) => extra && Object.hasOwn(extra, key))) return key;
    const { game } = this.#market;
    const own = COLUMNS[game].filter((column) => isNumeric(column) || column.name === "firm");
    const called = columnCalled(key, own);
    if (called) return called.name;
    const further = new Set(this.#rows.flatMap(({ extra }) => Object.keys(extra ?? {})));
    const others = [...further, ...(game === "cournot" ? SCALABLE_COSTS : [])];
    const remedy = suggestion(key, [...own.map(({ name }) => name), ...others]);
    return (
      others.find((name) => foldKey(name) === foldKey(key)) ??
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
    const rows = this.#rows.map((row, index) => ({ ...row, [ROW_NAME[this.#market.game]]: names[index] }));
    for (const index of indices) rows[index].firm = firm;
    this.#rows = rows;
    this.#finder = undefined;
  }
}

/** One capacity for several plants could be each one's or their total. Only 0 and no limit are the same either way. */
function refuseIfShared(firm: string, plants: number, change: Change): void {
  if (plants === 1 || change.operator !== "=" || change.value === 0 || change.value === Infinity) return;
  const cause = `${quote(firm)} has ${plants} plants, so this could be the capacity of each or of all together.`;
  refuse(change, { cause, remedy: `Name one plant, or scale them all with ${firm}.capacity*=FACTOR.` });
}
