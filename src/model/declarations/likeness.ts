/** What a header says, and how a column declares the headers that may mean it. `input/headers/` holds one to the other. */

export const BTU_PER_MWH = 3_412_141.633;
export const GJ_PER_MWH = 3.6;

export type Measure = "money" | "percent" | "power" | "energy" | "mass" | "volume" | "count" | "time";

export interface Amount {
  readonly measure: Measure;
  /** In the measure's base unit: one of the currency, the whole, MW, MWh, tonne, cubic metre, piece or hour. */
  readonly size: number;
  /** In lower case, such as "mmbtu". */
  readonly name: string;
  /** Of energy or power, where the unit tells. */
  readonly form?: "thermal" | "electric";
}

/** "£m per MWh" is an amount of money, scaled by a million, per an amount of energy. "Per unit" has no amount. */
export interface Unit {
  readonly amount?: Amount;
  readonly scale: number;
  readonly per: readonly Amount[];
}

/** The unit of a header that states none. */
export const PLAIN: Unit = { scale: 1, per: [] };

/** A way in which a header differs from the plain thing that it names. */
export type Qualifier = "later" | "earlier" | "change" | "statistic" | "part" | "lower" | "upper" | "others";

export interface Header {
  readonly text: string;
  /** All but its units and years, in lower case and in the singular. */
  readonly words: readonly string[];
  /** By the word that says so. */
  readonly qualifiers: ReadonlyMap<string, Qualifier>;
  /** Seldom more than one, as in "% of $ sales". A percent comes first. */
  readonly units: readonly Unit[];
  readonly years: readonly number[];
}

export interface Likeness {
  /**
   * The likeliest first. A header must have every term of a phrase, in any order. A term is a word in the singular, with
   * `*` for any letters and `|` between choices, or a measure that its unit has, such as `[power]`.
   */
  readonly phrases: readonly string[];
  /** Phrases for what is often taken for the column and may not be it. They are never read unasked. */
  readonly perhaps?: readonly string[];
  /** Its letter in a textbook. A header that is only that may be the column, and is asked about. */
  readonly symbol?: string;
  /** What must also hold, and only the analyst can tell. It follows "if". A draft then leaves a look-alike to a warning. */
  readonly onlyIf?: string;
  /** Terms that add nothing to this column's meaning, though they be qualifiers. */
  readonly also?: string;
  /** Terms that make it something else. */
  readonly unless?: string;
  /** What a unit may measure, if the header has one: "power", "money/energy", or "money/*" for money per anything. */
  readonly units?: readonly string[];
  /** Whether a number could be one of its values. */
  isPlausible?(this: void, value: number): boolean;
}

/** A further column that would change one of ours, as an availability does a capacity. */
export interface Adjustment {
  /** For a formula, and for a sentence. */
  readonly name: string;
  readonly what: string;
  readonly looksLike: Likeness;
  /** Without one, no model can count it. */
  readonly operator?: "+" | "*";
}

/** "money/energy" for $/MWh, and "/count" for "per unit". */
export function dimensionOf({ amount, per }: Unit): string {
  return [amount, ...per].map((each) => each?.measure ?? "").join("/");
}

/** In base units, so that Btu/kWh is 0.000293 MWh per MWh. */
export function sizeOf({ amount, scale, per }: Unit): number {
  return per.reduce((size, each) => size / each.size, scale * (amount?.size ?? 1));
}

export function hasMeasure({ units }: Header, measure: string): boolean {
  return units.some(({ amount }) => amount?.measure === measure);
}
