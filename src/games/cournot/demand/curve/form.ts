import { changedNumber, refuse } from "../../../../model/changes/change.js";
import type { TableKey } from "../../../../model/declarations/format.js";
import { Problems } from "../../../../model/errors/problems.js";
import { LIMITS } from "../../../../model/size-limits.js";
import { checkKeys, checkList, checkNumber } from "../../../../model/validation/values.js";
import { counted } from "../../../../words/phrases.js";
import type { AnyCournotMarket, AnyDemand, CurveDemand } from "../../data/market.js";
import type { DemandForm } from "../form.js";
import { hasAnyOf, LINE_KEYS, POINT_KEYS } from "../keys.js";
import type { DemandPointOnCurve } from "../kinked.js";
import { curveThrough } from "../kinked.js";
import { hasOwnLine, OWN_LINE_COLUMNS } from "../linear/own-lines.js";

const POINTS: TableKey = {
  key: "points",
  meaning:
    "For a curve: a table of quantity and price. Demand is straight between the points, and runs on past the ends.",
  title: "Demand curve",
  fileName: "demand.csv",
  shape: "wide",
  columns: [
    { name: "quantity", holds: "nonnegative", required: true, synonyms: ["q", "output", "load", "demand", "volume"] },
    { name: "price", holds: "any", required: true, synonyms: ["p"] },
  ],
};

export const curveDemand: DemandForm = {
  type: "curve",
  columns: OWN_LINE_COLUMNS,
  tables: [POINTS],
  validate,
  demandsOf(market, owners) {
    const points = pointsOf(market.demand!);
    const common = curveThrough(points, points[points.length - 1].quantity);
    return owners.map(() => common);
  },
  /** A curve has no one price or quantity, but all of them can be scaled or shifted. */
  changed(demand, change, key) {
    if (!(key === "price" || key === "quantity") || change.operator === "=") {
      refuse(change, {
        cause: "This demand is a curve through points.",
        remedy: "Scale or shift it, as in demand.quantity*=1.1 or demand.price+=5.",
      });
    }
    return {
      ...demand,
      points: pointsOf(demand).map((point) => ({ ...point, [key]: changedNumber(point[key], change) })),
    };
  },
  describe: ({ demand }) =>
    `Demand: a curve through ${counted(pointsOf(demand!).length, "point")}, straight between them.`,
  hasOwnPrices: () => false,
};

function pointsOf(demand: AnyDemand): DemandPointOnCurve[] {
  return (demand as CurveDemand).points.toSorted((a, b) => a.quantity - b.quantity);
}

function validate(problems: Problems, { demand, firms }: AnyCournotMarket): void {
  const column = "demand.points";
  if (hasAnyOf(demand!, { ...LINE_KEYS, ...POINT_KEYS }) || firms.some(hasOwnLine)) {
    problems.add({
      column: "demand",
      cause: "A curve has only its points, and perhaps a cap.",
      remedy: "Leave out the other figures of demand.",
    });
  }
  const { points } = demand as CurveDemand;
  const before = problems.count;
  if (!checkList(problems, points, "points", LIMITS.rows, { column })) return;
  points.forEach((point, k) => {
    if (!checkKeys(problems, point, ["quantity", "price"], { column: `${column}[${k}]` })) return;
    for (const key of ["quantity", "price"] as const)
      checkNumber(problems, point[key], "any", { column: `${column}[${k}].${key}` });
  });
  if (problems.count > before) return;
  const sorted = pointsOf(demand!);
  sorted.slice(1).forEach(({ quantity, price }, k) => {
    if (quantity === sorted[k].quantity)
      problems.add({
        column,
        cause: `The quantity ${quantity} has two prices.`,
        remedy: "For a step, move one of the points a little.",
      });
    else if (price > sorted[k].price)
      problems.add({
        column,
        cause: `The price rises from ${sorted[k].price} to ${price} as the quantity rises to ${quantity}.`,
        remedy: "Give a curve that never rises.",
      });
  });
  if (!(sorted[0].price > sorted[sorted.length - 1].price && sorted[sorted.length - 1].quantity > 0)) {
    problems.add({
      column,
      cause: "The price never falls.",
      remedy: "Give two or more points, of which the last is the cheapest.",
    });
  }
}
