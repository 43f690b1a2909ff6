/** Price competition under any demand that is given by its sales and their derivatives. */

import type { Game } from "../roles/game.js";
import { surplusUndefined } from "../shared/accounts/warnings.js";
import { BertrandAccounts } from "./accounts/accounts.js";
import { conflictingCapacities, shortageInWords, unservedWarnings } from "./accounts/unserved.js";
import { pricingWarnings } from "./accounts/warnings.js";
import { PricingObjectives } from "./certificate/objectives.js";
import { ignoringUnsold, pricingStrategies } from "./certificate/strategies.js";
import type { Catalogue } from "./data/catalogue.js";
import { costOfSelling, marginalCostOf } from "./data/sellers.js";
import type { Theory } from "./demand/form.js";
import { formulatePricing } from "./mvi/formulation.js";
import type { Shortage } from "./mvi/shortage.js";

const REFUSAL =
  "The monotonic method takes Bertrand markets only with linear demand, no capacities and no product withdrawn.";

export function pricingGame(catalogue: Catalogue, theory: Theory): Game {
  const { market, owners, names, sellers } = catalogue;
  const { whyNoSurplus, whyNone = null } = theory;
  const objectives = new PricingObjectives(catalogue, theory.exactReply);
  // What the last formulation proved, for the words that follow its search.
  let shortage: Shortage | null = null;
  return {
    market,
    owners,
    names,
    lower: Array.from(sellers.lower),
    upper: Array.from(sellers.upper),
    constraints: [],
    objectives,
    accounts: new BertrandAccounts({
      quantitiesAt: (prices) => catalogue.quantitiesAt(prices),
      costOf: (row, quantity) => costOfSelling(sellers, row, quantity),
      marginalCostOf: (row, quantity) => marginalCostOf(sellers, row, quantity),
      surplusAt: (prices) => (whyNoSurplus ? null : catalogue.salesAt(prices).surplus()),
    }),
    strategies: { ...pricingStrategies(catalogue), conflict: () => conflictingCapacities(catalogue, shortage) },
    // Where sales run out, the price of a product that is not sold follows from the others.
    equivalence: sellers.system.canRunOut ? undefined : ignoringUnsold(catalogue, objectives),
    formulations: {
      response(budget) {
        const formulation = formulatePricing(catalogue, objectives, theory, budget);
        shortage = formulation.shortage;
        return formulation;
      },
      monotonic: () => ({ refusal: REFUSAL }),
    },
    commentary: {
      warnings: (points) => [
        ...pricingWarnings(catalogue, points),
        ...(points.length > 0 ? [] : unservedWarnings(catalogue, shortage)),
        ...(whyNoSurplus && points.length > 0 ? [surplusUndefined(whyNoSurplus)] : []),
      ],
      whyNone: () => (shortage ? shortageInWords(catalogue, shortage) : whyNone),
    },
  };
}
