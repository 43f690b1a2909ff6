/** What a merger review asks of price competition, under any demand. */

import type { MergerScreen } from "../../../model/merger-screen.js";
import { noSaving } from "../../../model/merger-screen.js";
import { namesOfRows } from "../../../model/rows.js";
import type { Equilibrium, Solution } from "../../../model/solution.js";
import { spanOf } from "../../../model/span.js";
import { warningOf } from "../../../model/warnings.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import type { Vector } from "../../../numeric/vectors.js";
import { zeros } from "../../../numeric/vectors.js";
import type { GameScreens, Merger } from "../../roles/comparing.js";
import { PRODUCT } from "../data/columns.js";
import type { ProductMarket } from "../data/market.js";
import { ownershipOf, recaptured, returningShares } from "../data/sellers.js";
import type { DemandSystem, Sales } from "../demand/demand-system.js";
import { effectsAmong } from "../demand/demand-system.js";
import type { Screened } from "./cost-savings.js";
import { marginsOf, testedSavings } from "./cost-savings.js";
import { monopolistPrices } from "./hypothetical-monopolist.js";
import { idleProducts, isIdle, withBuyersPassedOn } from "./idle-products.js";

/** Tables of pairs are made for so many products, the largest first. Linear demand has its matrix in any case. */
const MOST_PAIRED = { diversions: 50, elasticities: 12 };

const OTHER_PRICES = warningOf(
  "saving-not-alone",
  "With the cost savings shown the old prices are an equilibrium, but so are other prices, which the merged market may reach instead.",
);

type Names = readonly string[];

/** Savings and pressure span the equilibria before the merger. The other screens are taken at the cheapest. */
export function screenPrices(
  market: ProductMarket,
  system: DemandSystem,
  { equilibria }: Solution,
  merger: Merger<ProductMarket>,
): GameScreens {
  const { firms } = market;
  const names = namesOfRows(firms, PRODUCT.name);
  const own = [...firms.keys()].filter((row) => merger.members.includes(firms[row].firm));
  const screened = equilibria.map((equilibrium) => ({ market, system, equilibrium, merger, own }));
  if (screened.length === 0) {
    // Linear demand has the same diversions at any prices, so they are given even with no equilibrium.
    const diversions = system.isLinear ? diversionsAmong(own, system.at(zeros(firms.length)), market, names) : [];
    return { ...costSavings([], own, names), diversions, pricingPressure: [], monopolistTest: [], elasticities: [] };
  }
  const [cheapest] = screened;
  const { equilibrium } = cheapest;
  const sales = salesUnderARise(cheapest);
  const paired = system.isLinear ? own : largest(own, MOST_PAIRED.diversions, cheapest);
  // Testing the savings may take all the time that is left.
  const monopolist = monopolistTest(cheapest, names);
  const savings = costSavings(screened, own, names);
  return {
    costSavings: savings.costSavings,
    diversions: diversionsAmong(paired, sales, market, names, equilibrium),
    pricingPressure: pricingPressure(screened, names),
    monopolistTest: monopolist.monopolistTest,
    elasticities: elasticities(cheapest, sales, names),
    warnings: [...savings.warnings, ...monopolist.warnings],
  };
}

/** The demand that a small rise in a price meets. A withdrawn product gains none of the buyers, and passes them on. */
function salesUnderARise({ market, system, equilibrium }: Screened): Sales {
  const withdrawn = idleProducts(market, system, equilibrium).filter(({ isAboutToSell }) => !isAboutToSell);
  return withBuyersPassedOn(system.at(equilibrium.point), new Map(withdrawn.map(({ row }) => [row, 1])));
}

function costSavings(
  screened: readonly Screened[],
  own: readonly number[],
  names: Names,
): Pick<GameScreens, "costSavings" | "warnings"> {
  const unknown = own.map((row) => ({ name: names[row], perUnit: null, fraction: null }));
  const found: Vector[] = [];
  let isOnly = true;
  for (const each of screened) {
    const savings = testedSavings(each);
    if ("whyNone" in savings) return { costSavings: unknown, warnings: [noSaving(savings.whyNone)] };
    found.push(savings.perUnit);
    isOnly &&= savings.isOnly;
  }
  const fractionAt = (row: number, k: number): number | null => {
    const cost = screened[k].equilibrium.rows[row].marginalCost ?? 0;
    return found[k][row] && (cost > 0 ? found[k][row] / cost : null);
  };
  return {
    costSavings: own.map((row) => ({
      name: names[row],
      perUnit: spanOf(found.map((savings) => savings[row])),
      fraction: spanOf(found.map((_, k) => fractionAt(row, k))),
    })),
    warnings: isOnly ? [] : [OTHER_PRICES],
  };
}

function pricingPressure(screened: readonly Screened[], names: Names): MergerScreen["pricingPressure"] {
  const pressures = screened.map(pressuresAt);
  return screened[0].own.flatMap((row) => {
    const perUnit = spanOf(pressures.map((each) => each[row]));
    const fraction = spanOf(pressures.map((each, k) => each[row] && each[row] / screened[k].equilibrium.point[row]));
    return perUnit ? { product: names[row], perUnit, fraction } : [];
  });
}

/**
 * What a lost sale wins back after the merger, less what it did before. An owner counts a full product's margin net of
 * its shadow price, since it cannot sell more. The holder of a stake counts the margin whole. An idle product loses no sales.
 */
function pressuresAt(screened: Screened): Vector {
  const { market, equilibrium, merger } = screened;
  const { rows } = equilibrium;
  const sales = salesUnderARise(screened);
  const margins = marginsOf(equilibrium);
  const net = rows.map(({ limit, shadowPrice }, row) => margins[row] - (limit === "capacity" ? (shadowPrice ?? 0) : 0));
  const before = recaptured(sales, ownershipOf(market), net, margins);
  const after = recaptured(sales, ownershipOf(merger.merged), net, margins);
  return returningShares(sales).map((returning, row) =>
    isIdle(rows[row]) ? 0 : (after[row] - before[row]) / (1 - returning),
  );
}

function monopolistTest(screened: Screened, names: Names): Pick<GameScreens, "monopolistTest" | "warnings"> {
  const prices = monopolistPrices(screened);
  if ("objection" in prices) {
    const message = `The hypothetical monopolist's prices are not given: ${prices.objection}`;
    return { monopolistTest: [], warnings: [warningOf("no-monopolist-test", message)] };
  }
  const rises = screened.own.flatMap((row, k): MergerScreen["monopolistTest"] => {
    const was = screened.equilibrium.rows[row];
    const { price, sells } = prices[k];
    const withdrawn = was.quantity > 0 ? "newly" : "already";
    // An idle product may have a choke price of 0 or less, of which a rise is no fraction.
    return was.price > 0 ? [{ product: names[row], rise: price / was.price - 1, ...(!sells && { withdrawn }) }] : [];
  });
  return { monopolistTest: rises, warnings: [] };
}

/** So many of the rows, the members' first and then by their sales, in their own order. */
function largest(rows: readonly number[], most: number, { equilibrium, own }: Screened): number[] {
  const members = new Set(own);
  const bySales = rows.toSorted((a, b) => equilibrium.rows[b].quantity - equilibrium.rows[a].quantity);
  return [...bySales.filter((row) => members.has(row)), ...bySales.filter((row) => !members.has(row))]
    .slice(0, most)
    .sort((a, b) => a - b);
}

/** From each product that has sales to lose, to each of another firm. */
function diversionsAmong(
  rows: readonly number[],
  sales: Sales,
  { firms }: ProductMarket,
  names: Names,
  equilibrium?: Equilibrium,
): MergerScreen["diversions"] {
  const effects = effectsAmong(sales, rows);
  return rows.flatMap((from, a) => {
    const lost = -effects[a][a];
    if (!(lost > 0) || (equilibrium && isIdle(equilibrium.rows[from]))) return [];
    const ratioTo = (b: number): number => (Math.abs(effects[b][a]) > ROUNDING * lost ? effects[b][a] / lost : 0);
    return rows.flatMap((to, b) =>
      firms[from].firm === firms[to].firm ? [] : { from: names[from], to: names[to], ratio: ratioTo(b) },
    );
  });
}

/** Among the largest products that sell. */
function elasticities(screened: Screened, sales: Sales, names: Names): MergerScreen["elasticities"] {
  const { rows } = screened.equilibrium;
  const sold = [...rows.keys()].filter((row) => rows[row].quantity > 0);
  const shown = largest(sold, MOST_PAIRED.elasticities, screened);
  const effects = effectsAmong(sales, shown);
  return shown.flatMap((from, a) =>
    shown.map((to, b) => ({
      product: names[to],
      priceOf: names[from],
      elasticity: (effects[b][a] * rows[from].price) / rows[to].quantity,
    })),
  );
}
