/** The first-order conditions of price competition as an MVI, with whatever the form of demand can prove of them. */

import { boxOf } from "../../../mvi/general/field.js";
import type { NonlinearMvi } from "../../../mvi/nonlinear.js";
import type { Budget } from "../../../numeric/budget.js";
import type { Formulation } from "../../roles/formulations.js";
import { PricingObjectives } from "../certificate/objectives.js";
import { Catalogue } from "../data/catalogue.js";
import type { Theory } from "../demand/form.js";
import { LocalSearch } from "./local-search.js";
import type { Shortage } from "./shortage.js";
import { provenShortage } from "./shortage.js";
import { hasLimits, withoutSlackLimits } from "./slack-limits.js";

export interface PricingFormulation extends Formulation {
  /** If there is one, the market has no equilibrium. */
  readonly shortage: Shortage | null;
}

export function formulatePricing(
  catalogue: Catalogue,
  objectives: PricingObjectives,
  theory: Theory,
  budget: Budget,
): PricingFormulation {
  const highest = hasLimits(catalogue.sellers) && theory.highestPrices?.(catalogue.sellers);
  const sellers = highest ? withoutSlackLimits(catalogue.sellers, highest) : catalogue.sellers;
  const hasOneAtMost = theory.hasOneAtMost(sellers, catalogue.owners);
  const shortage = provenShortage(
    catalogue.sellers,
    { hasOneAtMost, hasRisingMarkups: theory.hasRisingMarkups === true },
    budget,
  );
  const hasNone = shortage !== null;
  const enclosed = hasOneAtMost ? undefined : theory.enclose?.(sellers);
  // A product that sells nothing stands at the price that makes it so, which may be below its floor.
  const floors = Array.from(sellers.lower, (floor) => (sellers.system.canRunOut ? -Infinity : floor));
  const bounds = boxOf(floors, Array.from(sellers.upper));
  const box = enclosed?.box ?? bounds;
  const local = new LocalSearch(catalogue, objectives);
  const localSolutions: NonlinearMvi["localSolutions"] = (within, isAccepted = () => false) =>
    hasNone ? [] : local.solutionsIn(box, (prices) => hasOneAtMost || isAccepted(prices), within);
  return {
    mvi: {
      structure: "nonlinear",
      bounds,
      box,
      localSolutions,
      hasOneAtMost,
      hasNone,
      enclosures: enclosed?.enclosures,
    },
    shortage,
    pointOf: (prices) => prices,
    cornersOf: (corners) => corners,
  };
}
