/** The role that `init`, and a firms table given alone, need of a kind of market: to make a model where there is none. */

import type { Draft, Placeholder, Survey } from "../../model/declarations/draft.js";
import type { InputProblem } from "../../model/errors/input-error.js";

export interface FirstModel<Market> {
  /** What `init` writes: a market, and a scenario's title and axes. */
  readonly starter: { readonly market: Market; readonly scenario: { title: string; vary: readonly string[] } };
  /**
   * Drafts the columns of an analyst's own table that must be worked out. The rest are then found by their headers.
   * `demandPrice` is a price on the demand that was given, if any was.
   */
  draft(this: void, survey: Survey, draft: Draft, demandPrice?: number): Placeholder;
  /** How to take a firms table that has no model file. */
  readonly alone: {
    /** Whether a table is of this kind. The first of all kinds takes any that no other claims. */
    claims?(hasColumn: (name: string) => boolean, flags: DemandFlags): boolean;
    /** The keys that a model file would have held, or why the flags do not give them. */
    keys(hasColumn: (name: string) => boolean, flags: DemandFlags): { keys: object } | InputProblem;
  };
}

/** What stands in for a model file when a firms table is given alone. */
export interface DemandFlags {
  /** Keys of the model's `demand`, if any were given. */
  readonly demand?: Readonly<Record<string, number | undefined>>;
  /** A number, or a table. */
  readonly crossPrice?: number | object;
}
