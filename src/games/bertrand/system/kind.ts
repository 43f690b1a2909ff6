import { changedNumber } from "../../../model/changes/change.js";
import { Problems } from "../../../model/errors/problems.js";
import { unitTaxes } from "../../../model/rows.js";
import { checkNumber } from "../../../model/validation/values.js";
import type { Kind } from "../../kind.js";
import { logit } from "../logit/form.js";
import { BERTRAND, checkPriceBounds, checkPricing, productColumns } from "../rules.js";
import { withShareTaxed } from "../tax-share.js";
import { calibratorFor } from "./calibrate.js";
import type { BertrandForm } from "./form.js";
import { PricingGame } from "./game.js";
import type { DemandSystemMarket } from "./market.js";
import { ProductRange } from "./product-range.js";
import { screenPrices } from "./screens.js";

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
          demand: { ...market.demand, [key]: changedNumber(Reflect.get(market.demand, key), change) },
        }),
      },
    ],
    validate: (problems, market) => validate(problems, market, form),
    notes: () => [],
    gameOf: (taxed) =>
      withShareTaxed(
        taxed,
        (market) => new PricingGame(new ProductRange(market, form.systemOf(market)), form.theoryOf(market)),
      ),
    describe: (market) => [`Demand: ${form.describe(market)}.`],
    screens: (market, before, merger) => screenPrices(market, form.systemOf(market), before, merger),
    surplusChange(before, after) {
      const demandOf = ({ demand, firms }: DemandSystemMarket): string =>
        JSON.stringify([demand, firms.map((row) => form.columns.map(({ name }) => Reflect.get(row, name)))]);
      if (demandOf(before) !== demandOf(after)) return null;
      return (from, to) => form.systemOf(after).at(to.point).surplus() - form.systemOf(before).at(from.point).surplus();
    },
    calibrator: form.fitting && calibratorFor(form, logit),
    canJumpUnseen: () => form.canJump ?? false,
  };
}

function validate(problems: Problems, market: DemandSystemMarket, form: BertrandForm): void {
  const before = problems.count;
  for (const key of Object.keys(form.keys))
    checkNumber(problems, Reflect.get(market.demand, key), form.ranges?.[key] ?? "positive", {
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
