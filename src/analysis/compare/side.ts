/** One side of a comparison. */

import type { Market } from "../../games/kinds.js";
import type { Solution } from "../../model/solution.js";

export interface Side {
  readonly market: Market;
  readonly solution: Solution;
}
