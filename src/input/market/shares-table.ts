/** Tells a table of shares, which says what was observed in a market, from a firms table, which says what firms can do. */

import { KINDS, type Market } from "../../games/kinds.js";
import type { Kind } from "../../games/roles/kind.js";
import { ROUNDED_SHARES } from "../../games/shared/analyses/observed-sales.js";
import { type Column, tableColumns } from "../../model/declarations/columns.js";
import { CAPACITY, MARGIN, MARGINAL_COST, OBSERVED_PRICE } from "../../model/declarations/common-columns.js";
import { sum } from "../../numeric/vectors.js";
import { PERCENT } from "../../words/numbers.js";
import type { OpenedFile } from "../files.js";
import {
  bestCandidate,
  type Candidate,
  candidatesFor,
  isClear,
  labelColumnsIn,
  resemblanceOf,
  roughNumbers,
} from "../headers/candidates.js";
import { layoutOf } from "../headers/layout.js";
import type { Mapping } from "../headers/match-columns.js";
import { parseHeader } from "../headers/parse-header.js";
import { tellApart } from "../headers/row-groups.js";
import type { LoadContext } from "../load-context.js";
import { layoutWith } from "../rows/recipe.js";
import { parseTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { profitIn } from "./observed-units.js";
import { kindOfTable } from "./table-alone.js";

/** The forms of demand that can be fitted to observations. */
export const FITTED_KINDS = KINDS.filter(({ calibrator }) => calibrator);

const OBSERVED_COLUMNS = [...new Set(FITTED_KINDS.flatMap(({ calibrator }) => calibrator!.columns))];
const SHARES = ["share", "revenue_share"];
const MARGINS = ["margin", "marginal_cost", "elasticity"];
const SALES = ["quantity", "share", "revenue", "revenue_share"];

/** Shares that add up to more than this are in percent. */
const MOST_OF_FRACTIONS = 2;

/** Which columns of observations a table has. It only looks, and leaves the reading to the model that is made of this. */
export class SharesTable {
  readonly table: Table;
  readonly #found = new Map<string, Candidate>();
  readonly #mapping: Mapping;

  /** `mapping` is what the analyst has said of the headers. */
  static async survey(opened: OpenedFile, context: LoadContext, mapping: Mapping = {}): Promise<SharesTable> {
    const exact = layoutWith([...OBSERVED_COLUMNS, ...tableColumns(KINDS[0].columns)], { columns: mapping });
    const isLookalike = (text: string): boolean => {
      const header = parseHeader(text);
      return OBSERVED_COLUMNS.some((column) => resemblanceOf(header, column)?.otherWords.length === 0);
    };
    const layout = { ...exact, isHeader: (text: string) => exact.isHeader(text) || isLookalike(text) };
    return new SharesTable(await parseTable(opened, layout, context), mapping);
  }

  private constructor(table: Table, mapping: Mapping) {
    this.table = table;
    this.#mapping = mapping;
    for (const column of OBSERVED_COLUMNS) {
      const best = bestCandidate(table, column);
      // "Share of the UK market" is still a share, but "fuel price" is no price.
      const isEnough = best?.rank === 0 || SALES.includes(column.name);
      const candidate = isEnough ? best : candidatesFor(table, column).find(isClear);
      if (candidate) this.#found.set(column.name, candidate);
    }
    // Beside sales, a "retailer margin" is one that the reader will ask about.
    const margin = bestCandidate(table, MARGIN);
    if (margin?.isOfItsKind && this.hasSales && !this.has("margin")) this.#found.set("margin", margin);
    // No list of plants has shares or margins. Beside them a "list price" is one that the reader will ask about.
    const price = bestCandidate(table, OBSERVED_PRICE);
    if (price?.isOfItsKind && !this.has("price") && [...SHARES, "margin"].some((name) => this.has(name)))
      this.#found.set("price", price);
  }

  has(name: string): boolean {
    return Object.hasOwn(this.#mapping, name) ? this.#mapping[name] !== null : this.#found.has(name);
  }

  get hasSales(): boolean {
    return SALES.some((name) => this.has(name));
  }

  get hasMargins(): boolean {
    return MARGINS.some((name) => this.has(name));
  }

  /** The headers that come near a margin, as a markup does, so that the reader has something to say of them. */
  get nearMargins(): string[] {
    const open = OBSERVED_COLUMNS.filter(({ name }) => MARGINS.includes(name) && !Object.hasOwn(this.#mapping, name));
    const near = open.flatMap((column) => candidatesFor(this.table, column)).filter(({ filled }) => filled > 0);
    const positions = [...near.map(({ position }) => position), profitIn(this.table) ?? []].flat();
    return [...new Set(positions.map((position) => this.table.headers[position]))];
  }

  /** Whether a column that is not understood puts the rows in groups, as their owners would. */
  get mayHaveOwners(): boolean {
    return labelColumnsIn(this.table).some(
      (position) => !this.#explains(position) && !tellApart(this.table, [position]),
    );
  }

  /** Whether anything in it could give a firms table its costs. */
  get hasCosts(): boolean {
    const { requiredUnless = [] } = KINDS[0].columns.find(({ name }) => name === MARGINAL_COST.name) ?? {};
    const standIns = KINDS[0].columns.filter(({ name }) => requiredUnless.includes(name));
    return this.#resembles(MARGINAL_COST) || this.#names(standIns);
  }

  /** Whether it has a column that gives demand, such as a firms table of another kind has. */
  get hasOwnDemand(): boolean {
    return kindOfTable(this.table, {}).kind !== KINDS[0];
  }

  /** A list of plants may give last year's output too, so sales alone do not settle it. */
  get looksObserved(): boolean {
    if (this.hasOwnDemand) return false;
    if (this.has("price") && this.has("margin") && !this.hasCosts) return true;
    // A firms table needs every row's cost, where observations need only one.
    const { filled = 1 } = this.#found.get(MARGINAL_COST.name) ?? {};
    if (this.has("price") && this.hasSales && filled <= 1 / 2) return true;
    if (!this.hasSales || this.#names([KINDS[0].rowName])) return false;
    if (this.has("margin")) return true;
    if (this.hasCosts && !["price", ...SHARES].some((name) => this.has(name))) return false;
    return !this.#resembles(CAPACITY) || this.table.unused().every((position) => this.#explains(position));
  }

  /** Whether the sales are given as shares, and these leave more over than rounding would. */
  get fallsShort(): boolean {
    const name = SALES.find((each) => this.has(each));
    const total = name !== undefined && SHARES.includes(name) ? sum(this.numbersOf(name)) : 0;
    const listed = total > MOST_OF_FRACTIONS ? total / PERCENT : total;
    return listed > 0 && listed < 1 - ROUNDED_SHARES;
  }

  /** The price of a single good, which its table may repeat in every row. */
  get onePrice(): number | undefined {
    const prices = this.numbersOf("price");
    return prices.length > 1 && new Set(prices).size === 1 ? prices[0] : undefined;
  }

  numbersOf(name: string): number[] {
    const position = this.#found.get(name)?.position;
    return position === undefined ? [] : roughNumbers(this.table, position).filter((value) => value !== undefined);
  }

  /** Whether it has the columns of numbers that a form of demand cannot do without. */
  suits({ calibrator }: Kind<Market>): boolean {
    const isMet = ({ name, holds, required, requiredUnless }: Column): boolean =>
      holds === "name" ||
      this.has(name) ||
      (requiredUnless ? requiredUnless.some((each) => this.has(each)) : !required);
    // With one price and no margin, nothing speaks for a demand that gives each product a price of its own.
    const isOneGood = this.onePrice !== undefined && !this.hasMargins;
    return calibrator!.columns.every(isMet) && (!isOneGood || "price" in calibrator!.assumptions);
  }

  #explains(position: number): boolean {
    return [...this.#found.values()].some((found) => found.position === position);
  }

  #resembles(column: Column): boolean {
    return bestCandidate(this.table, column) !== undefined;
  }

  #names(columns: readonly Column[]): boolean {
    const layout = layoutOf(columns);
    return this.table.headers.some((header) => layout.isHeader(header));
  }
}
