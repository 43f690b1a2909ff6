/** What is said of a market in which a cap keeps a product from fitting its capacity. */

import type { Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import { figuresApart } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import type { Catalogue } from "../data/catalogue.js";
import { trappedProducts } from "../data/sellers.js";
import type { Shortage } from "../mvi/shortage.js";

const RULE = "A firm must serve all its demand.";

/** The capacities that no prices can meet together, by name. */
export function conflictingCapacities({ names }: Catalogue, shortage: Shortage | null): string[] {
  return shortage?.isAtAnyPrices ? [shortage.row, ...shortage.pushedBy].map((row) => `capacity of ${names[row]}`) : [];
}

export function shortageInWords({ names, sellers }: Catalogue, { row, sales, isAtAnyPrices }: Shortage): string {
  const [sold, capacity] = figuresApart(sales, sellers.capacity[row]);
  const against = isAtAnyPrices ? "however low the other prices" : "against any prices that the firms would choose";
  return `Even at its max_price, ${names[row]} sells at least ${sold} ${against}, and its capacity is ${capacity}.`;
}

/** For a result with no equilibrium in it. */
export function unservedWarnings(catalogue: Catalogue, shortage: Shortage | null): Warning[] {
  const trapped = trappedProducts(catalogue.sellers).map((row) => catalogue.names[row]);
  if (trapped.length === 0) return [];
  const sentences = shortage
    ? [
        ...(shortage.isAtAnyPrices ? [shortageInWords(catalogue, shortage)] : []),
        `Raise the max_price or the capacity of ${catalogue.names[shortage.row]}.`,
      ]
    : [`If the max_price of ${listed(trapped)} is too low for sales to fit the capacity, there is no equilibrium.`];
  return [warningOf("served-demand", [RULE, ...sentences].join(" "))];
}
