/** Warnings and reasons that both games give. */

import type { Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import { listed } from "../../../words/phrases.js";

export function fallingCost(names: readonly string[]): Warning {
  const message = `The total cost of ${listed(names)} falls as output rises, over part of its range. Check the cost figures.`;
  return warningOf("falling-cost", message);
}

export function surplusUndefined(why: string): Warning {
  return warningOf("surplus-undefined", `Consumer surplus and welfare have no level here: ${why}.`);
}

/** With concave profits an equilibrium would exist (Rosen 1965), so the firms without one are the reason. */
export function repliesJump(firms: readonly string[], cause: string, isOnlyCause = true): string | null {
  if (firms.length === 0) return null;
  return `${isOnlyCause ? "Concave profits would guarantee one, but " : ""}${listed(firms)} ${firms.length === 1 ? "has" : "have"} ${cause}, which can make a best reply jump.`;
}
