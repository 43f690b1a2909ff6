/**
 * Linear demand among substitutes, whose sales stop at 0. Folded demand alone decides what is an equilibrium. The affine
 * first-order conditions serve the search wherever it is proven that every equilibrium meets them.
 */

import type { Warning } from "../../../../model/solution.js";
import type { Point } from "../../../../mvi/general/field.js";
import type { Formulas } from "../../../../mvi/general/from-formulas.js";
import { least } from "../../../../numeric/vectors.js";
import type { Formulation } from "../../../roles/game.js";
import type { Lemma } from "../../../shared/mvi/lemma.js";
import { PricingGame } from "../../game.js";
import { ProductRange } from "../../data/catalogue.js";
import { idleOffer } from "../../data/sellers.js";
import { settle } from "../../mvi/markup-iteration.js";
import { withoutSlackCapacities, withoutSlackCaps } from "../../mvi/slack-limits.js";
import { pricingWarnings } from "../../accounts/warnings.js";
import { repliesContract } from "./mvi/contraction.js";
import { LinearSystem } from "./demand.js";
import { everyProductSells } from "./mvi/dropping.js";
import type { BertrandGame } from "./game.js";
import { bestOverRegimes } from "./certificate/regimes.js";
import { highestPrices, idleAt, isOnlyWithdrawal, lowestPrices } from "./mvi/price-bounds.js";

export class FoldedGame extends PricingGame {
  override readonly upper: readonly number[];
  private readonly affine: BertrandGame;
  /** Whether every equilibrium meets the affine conditions: every product sells, and no capacity binds. */
  private readonly isAffine: boolean;
  /** Whether the affine MVI is worth handing to a method that looks for one equilibrium. Being concave, it has a solution. */
  private readonly offersAffine: boolean;

  constructor(affine: BertrandGame) {
    const { products } = affine;
    const range = new ProductRange(affine.market, new LinearSystem(products));
    const highest = highestPrices(range.sellers);
    const uncapped = withoutSlackCaps(range.sellers, highest);
    const lowest = lowestPrices(uncapped, products);
    const sellers = withoutSlackCapacities(uncapped, lowest, highest);
    const allSell = everyProductSells(sellers, products, { lowest, highest });
    const settled = allSell
      ? null
      : settle(
          sellers,
          Array.from(lowest, (price, row) => (Number.isFinite(price) ? price : idleOffer(sellers, row))),
        );
    super(range, {
      whyNoSurplus: affine.whyNoSurplus,
      exactReply: bestOverRegimes,
      hasOneAtMost: () =>
        allSell
          ? repliesContract(products, sellers)
          : settled !== null && isOnlyWithdrawal(sellers, products, lowest, settled),
    });

    const isUncapped = least(sellers.capacity) === Infinity;
    const noneIsSeenIdle = allSell || (settled !== null && !idleAt(sellers, settled).includes(true));
    this.affine = affine;
    this.isAffine = isUncapped && allSell;
    this.offersAffine = isUncapped && noneIsSeenIdle;
    this.upper = this.offersAffine ? affine.upper : Array.from(range.sellers.upper);
  }

  override formulate(): Formulation {
    return this.isAffine ? this.affine.formulateCandidates() : super.formulate();
  }

  override formulas(): Formulas {
    const isConcave = this.affine.owners.every((owner) => this.affine.objectives.isConcave(owner));
    return this.offersAffine && isConcave ? this.affine.formulas() : super.formulas();
  }

  lemma(): Lemma {
    return this.offersAffine ? this.affine.lemma() : { terms: null };
  }

  override whyNone(): string | null {
    return this.affine.whyNone() ?? "A firm's best reply can jump as it withdraws a product, or drives out a rival's.";
  }

  override warnings(points: readonly Point[]): Warning[] {
    return [...pricingWarnings(this.range, points), ...this.affine.warnings(points)];
  }
}
