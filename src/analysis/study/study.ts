/** A study is a list of markets, each with a label and a duration. A sweep is one, with an entry for each of its points. */

import type { Market } from "../../games/kinds.js";
import type { Intervention } from "../compare.js";

export const DEFAULT_DURATION = 1;

export interface Entry {
  readonly label: string;
  /** Its weight in any mean over the study. */
  readonly duration: number;
  /** Made only where it is solved, so that a study of any length takes little memory. It may throw an `InputError`. */
  readonly market: () => Market;
  /** If there is one, the market is solved before and after it. */
  readonly intervention?: Intervention;
}

export interface Study<Each extends Entry = Entry> {
  /** What the entries are variations of. It stands in for an entry's market if that cannot be made. */
  readonly market: Market;
  readonly size: number;
  entryAt(index: number): Each;
}
