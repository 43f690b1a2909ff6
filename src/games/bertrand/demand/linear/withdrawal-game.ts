/**
 * Linear demand among substitutes, whose sales stop at 0. Demand with withdrawal alone decides what is an equilibrium. The affine
 * first-order conditions serve the search wherever it is proven that every equilibrium meets them.
 */

import { least } from "../../../../numeric/vectors.js";
import type { Game } from "../../../roles/game.js";
import { Catalogue } from "../../data/catalogue.js";
import type { Sellers } from "../../data/sellers.js";
import { idleOffer } from "../../data/sellers.js";
import { pricingGame } from "../../game.js";
import { iterateMarkups } from "../../mvi/markup-iteration.js";
import { withoutSlackCapacities, withoutSlackCaps } from "../../mvi/slack-limits.js";
import { bestOverRegimes } from "./certificate/regimes.js";
import type { Products } from "./data/products.js";
import { LinearSystem } from "./demand.js";
import type { AffineGame } from "./game.js";
import { repliesContract } from "./mvi/contraction.js";
import { everyProductSells } from "./mvi/dropping.js";
import { highestPrices, idleAt, isOnlyWithdrawal, lowestPrices } from "./mvi/price-bounds.js";

/** What is known, before any search, of which products sell. */
interface Prospects {
  /** Whether it is proven that every equilibrium meets the affine conditions: every product sells, and no capacity binds. */
  readonly isAffine: boolean;
  /** Whether some equilibrium seems to, which is enough for a method that looks for one. */
  readonly seemsAffine: boolean;
  hasOneAtMost(this: void): boolean;
}

export function withdrawalGame(affine: AffineGame): Game {
  const { market, products, whyNoSurplus } = affine;
  const catalogue = new Catalogue(market, new LinearSystem(products));
  const { isAffine, seemsAffine, hasOneAtMost } = prospectsOf(catalogue.sellers, products);
  const game = pricingGame(catalogue, {
    whyNoSurplus,
    hasOneAtMost,
    hasRisingMarkups: true,
    exactReply: bestOverRegimes,
  });
  return {
    ...game,
    upper: seemsAffine ? affine.upper : game.upper,
    formulations: {
      response: (budget) => (isAffine ? affine.conditionsAsMvi(false) : game.formulations.response(budget)),
      // A concave affine MVI has a solution, so its search can never end in a false `none`.
      monotonic: () => (seemsAffine && affine.nonconcaveFirms().length === 0 ? affine : game).formulations.monotonic(),
    },
    commentary: {
      warnings: (points) => [...game.commentary.warnings(points), ...affine.commentary.warnings(points)],
      whyNone: () =>
        game.commentary.whyNone?.() ??
        affine.commentary.whyNone?.() ??
        "A firm's best reply can jump as it withdraws a product, or drives out a rival's.",
    },
  };
}

function prospectsOf(given: Sellers, products: Products): Prospects {
  const highest = highestPrices(given);
  const atFloors = given.system.virtualPrices!(given.lower);
  const withoutCaps = withoutSlackCaps(given, highest);
  // A capacity beside a cap could force a loss, and so weaken the bounds that would show it to be slack.
  const loosened = atFloors ? withoutSlackCapacities(withoutCaps, atFloors, highest) : withoutCaps;
  const lowest = lowestPrices(loosened, products);
  const sellers = withoutSlackCapacities(loosened, lowest, highest);
  const hasNoCapacity = least(sellers.capacity) === Infinity;
  if (everyProductSells(sellers, products, { lowest, highest })) {
    return {
      isAffine: hasNoCapacity,
      seemsAffine: hasNoCapacity,
      hasOneAtMost: () => repliesContract(products, sellers),
    };
  }
  const start = Array.from(lowest, (price, row) => (Number.isFinite(price) ? price : idleOffer(sellers, row)));
  const stationary = iterateMarkups(sellers, start);
  return {
    isAffine: false,
    seemsAffine: hasNoCapacity && stationary !== null && !idleAt(sellers, stationary).includes(true),
    hasOneAtMost: () => stationary !== null && isOnlyWithdrawal(sellers, products, lowest, stationary),
  };
}
