/** The role that the search needs of a game: its MVI, in the form that each of the two methods takes. */

import type { StructuredMvi } from "../../brb/choose.js";
import type { Corners } from "../../brb/loop.js";
import type { Point } from "../../mvi/general/field.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import { Budget } from "../../numeric/budget.js";
import type { Interval } from "../../numeric/interval.js";

export interface Formulations {
  /** For the `response` parts. Every constraint must be linear. Null if the budget runs out. */
  response(budget: Budget): Formulation | null;
  monotonic(): PaperMvi | OutsideThePaper;
  /** What in the market only the `monotonic` parts can take, besides a constraint that is not linear. */
  readonly needsMonotonic?: string;
}

/** A market as an MVI. Its variables need not be the rows: an owner's plants may act as one. */
export interface Formulation {
  readonly mvi: StructuredMvi;
  /** Each row's decision, given the MVI's variables. */
  pointOf(variables: number[]): number[];
  /** The bounds on each row that follow from bounds on the variables. */
  cornersOf(box: Corners): Corners;
  /** If the variables leave some rows open: the extremes of the other points that they stand for, beside this one. */
  variantsOf?(point: Point): Point[];
  /** The range of the sum of the rows' decisions, if that differs from the range of the variables' sum. */
  totalOf?(range: Interval): Interval;
}

/** A game as the paper writes it. */
export interface PaperMvi {
  /** For the `monotonic` parts. Throws an `InputError` if a cost is not continuous. */
  formulas(): Formulas;
  lemma(): Lemma;
}

/** A game that the paper's method cannot take. */
export interface OutsideThePaper {
  /** As a sentence. */
  readonly refusal: string;
  /** What its own method rests on, for `check` to show in place of the paper's assumptions. */
  readonly assumptions?: readonly Assumption[];
}

export interface Lemma {
  /** Null where F is not linear. */
  readonly terms: LemmaTerms | null;
  readonly lemma10?: readonly { firm: string; costIncreasing: boolean; gIncreasing: boolean }[];
  /** One entry for each product. `second` is null without a `max_price`. */
  readonly lemma11?: readonly { firm: string; product: string; first: number; second: number | null; holds: boolean }[];
}

/** The matrices come a row at a time, since those of a large market would not fit in memory. */
export interface LemmaTerms {
  /** What a firm takes as given. */
  rowOfP(row: number): Point;
  /** What it chooses. Q is symmetric, and links only the rows of one firm. */
  rowOfQ(row: number): Point;
  readonly alpha: Point;
}

/** One of a method's assumptions, and whether it is proven on the whole box. */
export interface Assumption {
  readonly name: string;
  readonly proven: boolean;
  /** The evidence, or what is done about it. */
  readonly detail: string;
}
