import { Problems } from "../../../../model/errors/problems.js";
import { given } from "../../../../words/numbers.js";
import { cournotCalibrator } from "../../analyses/calibrate.js";
import type { AnyCournotMarket } from "../../data/market.js";
import type { DemandForm } from "../form.js";
import type { DemandPoint } from "../keys.js";
import { changedKey, checkPositive, hasAnyOf, LINE_KEYS, POINT_KEYS, pointInWords } from "../keys.js";
import { hasOwnLine, OWN_LINE_COLUMNS } from "../linear/own-lines.js";
import { IsoelasticDemand } from "./curve.js";

export const isoelasticDemand: DemandForm = {
  type: "isoelastic",
  // These are read only to be refused: left unread, they would seem to apply.
  columns: OWN_LINE_COLUMNS,
  validate,
  demandsOf(market, owners) {
    const { price, quantity, elasticity } = pointOf(market);
    const common = new IsoelasticDemand(price, quantity, elasticity);
    return owners.map(() => common);
  },
  changed: changedKey,
  describe(market) {
    const point = pointOf(market);
    return `Demand: a constant elasticity of ${given(Math.abs(point.elasticity))}, through ${pointInWords(point)}.`;
  },
  hasOwnPrices: () => false,
  calibrator: cournotCalibrator,
  surplusChange(before, after) {
    if (JSON.stringify(before.demand) !== JSON.stringify(after.demand) || before.demand?.cap !== undefined) return null;
    const exponent = 1 - Math.abs(pointOf(before).elasticity);
    // −∫ q dp, with q in proportion to a power of p.
    return (from, to) => {
      const rise = Math.log(to.price / from.price);
      return -from.price * from.totalOutput * (exponent === 0 ? rise : Math.expm1(exponent * rise) / exponent);
    };
  },
};

function pointOf({ demand }: AnyCournotMarket): DemandPoint {
  return demand as DemandPoint;
}

function validate(problems: Problems, market: AnyCournotMarket): void {
  const row = market.firms.findIndex(hasOwnLine);
  if (hasAnyOf(pointOf(market), LINE_KEYS)) {
    const remedy = 'Give "price", "quantity" and "elasticity".';
    problems.add({ column: "demand", cause: "Isoelastic demand has no intercept or slope.", remedy });
  } else checkPositive(problems, pointOf(market), POINT_KEYS);
  if (row < 0) return;
  const cause = "A firm's own demand line cannot be combined with isoelastic demand.";
  problems.add({ row, cause, remedy: "Remove demand_intercept and demand_slope, or make demand linear." });
}
