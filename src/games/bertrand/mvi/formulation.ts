/** The first-order conditions of price competition as an MVI, with whatever the form of demand can prove of them. */

import { boxOf } from "../../../mvi/general/field.js";
import type { NonlinearMvi } from "../../../mvi/nonlinear.js";
import type { Formulation } from "../../roles/formulations.js";
import { PricingObjectives } from "../certificate/objectives.js";
import { Catalogue } from "../data/catalogue.js";
import type { Theory } from "../demand/form.js";
import { LocalSearch } from "./local-search.js";
import { hasLimits, withoutSlackLimits } from "./slack-limits.js";

export function formulatePricing(catalogue: Catalogue, objectives: PricingObjectives, theory: Theory): Formulation {
  const highest = hasLimits(catalogue.sellers) && theory.highestPrices?.(catalogue.sellers);
  const sellers = highest ? withoutSlackLimits(catalogue.sellers, highest) : catalogue.sellers;
  const hasOneAtMost = theory.hasOneAtMost(sellers, catalogue.owners);
  const enclosed = hasOneAtMost ? undefined : theory.enclose?.(sellers);
  // A product that sells nothing stands at the price that makes it so, which may be below its floor.
  const floors = Array.from(sellers.lower, (floor) => (sellers.system.canRunOut ? -Infinity : floor));
  const bounds = boxOf(floors, Array.from(sellers.upper));
  const box = enclosed?.box ?? bounds;
  const local = new LocalSearch(catalogue, objectives);
  const localSolutions: NonlinearMvi["localSolutions"] = (budget, isAccepted = () => false) =>
    local.solutionsIn(box, (prices) => hasOneAtMost || isAccepted(prices), budget);
  return {
    mvi: { structure: "nonlinear", bounds, box, localSolutions, hasOneAtMost, enclosures: enclosed?.enclosures },
    pointOf: (prices) => prices,
    cornersOf: (corners) => corners,
  };
}
