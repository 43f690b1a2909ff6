import type { Warning } from "../model/solution.js";
import { listed } from "../words/phrases.js";

export function fallingCost(names: readonly string[]): Warning {
  const message = `The total cost of ${listed(names)} falls as output rises, over part of its range. Check the cost figures.`;
  return { code: "falling-cost", message };
}

export function surplusUndefined(why: string): Warning {
  return { code: "surplus-undefined", message: `Consumer surplus and welfare are left out: ${why}.` };
}
