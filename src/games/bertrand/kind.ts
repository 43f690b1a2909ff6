/** Makes a kind of market of any form of Bertrand demand but the linear one. */

import { changedNumber } from "../../model/changes/change.js";
import { valueAt } from "../../model/declarations/by-name.js";
import { Problems } from "../../model/errors/problems.js";
import { unitTaxes } from "../../model/rows.js";
import { checkNumber } from "../../model/validation/values.js";
import type { Kind } from "../roles/kind.js";
import { calibratorFor } from "./analyses/calibrate.js";
import { screenPrices } from "./analyses/screens.js";
import { Catalogue } from "./data/catalogue.js";
import { BERTRAND, checkPriceBounds, checkPricing, PRICE_COMPETITION, productColumns } from "./data/columns.js";
import type { DemandSystemMarket } from "./data/market.js";
import type { BertrandForm } from "./demand/form.js";
import { logit } from "./demand/logit/form.js";
import { pricingGame } from "./game.js";
import { withShareTaxed } from "./tax-share.js";

/** Firms choose prices, and buyers choose by the given form of demand. */
export function bertrandWith(form: BertrandForm): Kind<DemandSystemMarket> {
  const { type, keys, switches, tables = [] } = form;
  return {
    ...BERTRAND,
    demand: { type, keys, switches, since: 2 },
    columns: productColumns(form.columns),
    tables,
    settings: [
      {
        section: "demand",
        keys: Object.keys(keys),
        changed: (market, change, [key]) => ({
          ...market,
          demand: { ...market.demand, [key]: changedNumber(Number(valueAt(market.demand, key)), change) },
        }),
      },
    ],
    validate: (problems, market) => validate(problems, market, form),
    gameOf: (taxed) =>
      withShareTaxed(taxed, (market) =>
        pricingGame(new Catalogue(market, form.systemOf(market)), form.theoryOf(market)),
      ),
    presentation: { ...PRICE_COMPETITION, describe: (market) => [`Demand: ${form.describe(market)}.`] },
    comparing: {
      screens: (market, before, merger) => screenPrices(market, form.systemOf(market), before, merger),
      surplusChange(before, after) {
        const demandOf = ({ demand, firms }: DemandSystemMarket): string =>
          JSON.stringify([demand, firms.map((row) => form.columns.map(({ name }) => valueAt(row, name)))]);
        if (demandOf(before) !== demandOf(after)) return null;
        return (from, to) =>
          form.systemOf(after).at(to.point).surplus() - form.systemOf(before).at(from.point).surplus();
      },
    },
    calibrator: form.fitting && calibratorFor(form, logit),
    jumps: form.canJump ? { canJump: () => true } : undefined,
  };
}

function validate(problems: Problems, market: DemandSystemMarket, form: BertrandForm): void {
  const before = problems.count;
  for (const key of Object.keys(form.keys))
    checkNumber(problems, valueAt(market.demand, key), form.ranges?.[key] ?? "positive", {
      column: `demand.${key}`,
    });
  checkPriceBounds(problems, market);
  checkPricing(problems, market, `${form.type} demand`);
  if (problems.count === before) form.validate(problems, market);
  if (problems.count > before || !form.systemOf(market).needsPositivePrices) return;
  const taxes = typeof market.tax?.rate === "number" ? unitTaxes(market) : [];
  market.firms.forEach(({ marginal_cost, max_price }, row) => {
    if (marginal_cost + (taxes[row] ?? 0) > 0 && max_price !== 0) return;
    const cause = `Under ${form.type} demand, sales grow without limit as the price nears 0.`;
    problems.add({
      row,
      column: max_price === 0 ? "max_price" : "marginal_cost",
      cause,
      remedy: "Give a cost, with tax, and a price cap that are above 0.",
    });
  });
}
