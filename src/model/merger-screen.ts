/** What a merger review asks besides the change in price. */

import type { Warning } from "./solution.js";
import type { Span } from "./span.js";
import { warningOf } from "./warnings.js";

export function noSaving(reason: string): Warning {
  return warningOf("no-saving", `No cost saving is given that would hold prices. ${reason}`);
}

export interface MergerScreen {
  readonly firm: string;
  readonly members: readonly string[];
  /** The rise in HHI if the members kept their shares from before. Of several equilibria before, the greatest. */
  readonly deltaHhi: number | null;
  /**
   * The cut in marginal cost that keeps prices from rising: one entry for Cournot, one a product for Bertrand. It has been
   * applied and seen to do so. Otherwise it is null, and the comparison's warning `no-saving` says why.
   */
  readonly costSavings: readonly { name: string; perUnit: Span | null; fraction: Span | null }[];
  /** Cournot, for two firms: Froeb and Werden's estimate of that cut, as a fraction of marginal cost, where it applies. */
  readonly firstOrderSaving?: Span | null;
  /** Bertrand: the rise in each of the members' prices, as a fraction, if they set them together and all others stayed. */
  readonly monopolistTest: readonly {
    product: string;
    rise: number;
    /** Set if they would sell none of it, by whether it sold before. The rise is then to the price at which its demand is 0. */
    withdrawn?: "newly" | "already";
  }[];
  /** Bertrand: of the demand for `product` to the price of `priceOf`, among the largest products. */
  readonly elasticities: readonly { product: string; priceOf: string; elasticity: number }[];
  /** Bertrand: the share of the sales that `from` loses by a price rise which go to `to`. */
  readonly diversions: readonly { from: string; to: string; ratio: number }[];
  /** Bertrand: the value of the sales diverted to the other members, per unit and as a fraction of price. */
  readonly pricingPressure: readonly { product: string; perUnit: Span; fraction: Span | null }[];
}
