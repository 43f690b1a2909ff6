/** Cournot demand: the market's curve, and the firms' own lines. */
import { type DemandLine, demandLine } from "../demand-line.js";
import type { CournotMarket, CournotRow, Demand } from "../market.js";
import { type Problems, quote } from "../problems.js";
import { checkKeys, checkNumber, wrongType } from "./values.js";

const LINE_KEYS = ["intercept", "slope"];
const POINT_KEYS = ["price", "quantity", "elasticity"];
const FORMS = 'Give "intercept" and "slope", or "price", "quantity" and "elasticity".';

export function checkDemand(problems: Problems, { demand, firms }: CournotMarket): void {
  const before = problems.count;
  if (demand !== undefined) checkMarketDemand(problems, demand);
  if (problems.count > before) return;
  const row = firms.findIndex((plant) => plant.demand_intercept !== undefined || plant.demand_slope !== undefined);
  if (row < 0) {
    if (!demand) problems.add({ column: "demand", cause: "The market has no demand curve.", remedy: FORMS });
  } else if (demand?.type === "isoelastic") {
    const cause = "A firm's own demand line cannot be combined with isoelastic demand.";
    problems.add({ row, cause, remedy: "Remove demand_intercept and demand_slope, or make demand linear." });
  } else {
    const line = demand && demandLine(demand);
    checkOwnLines(problems, firms, "intercept", line);
    checkOwnLines(problems, firms, "slope", line);
  }
}

function checkMarketDemand(problems: Problems, demand: Demand): void {
  if (!checkKeys(problems, demand, ["type", ...LINE_KEYS, ...POINT_KEYS], { column: "demand" })) return;
  const { type = "linear" } = demand;
  if (type !== "linear" && type !== "isoelastic") {
    wrongType(problems, type, '"linear" or "isoelastic"', { column: "demand.type" });
  }
  const isLine = LINE_KEYS.some((key) => key in demand);
  if (isLine === POINT_KEYS.some((key) => key in demand)) {
    problems.add({ column: "demand", cause: "Demand takes exactly one of two forms.", remedy: FORMS });
  } else if (isLine && type === "isoelastic") {
    const remedy = 'Give "price", "quantity" and "elasticity".';
    problems.add({ column: "demand", cause: "Isoelastic demand has no intercept or slope.", remedy });
  } else {
    for (const key of isLine ? LINE_KEYS : POINT_KEYS) {
      const value: unknown = Reflect.get(demand, key);
      const size = key === "elasticity" && typeof value === "number" ? Math.abs(value) : value;
      checkNumber(problems, size, "positive", { column: `demand.${key}` });
    }
  }
}

function checkOwnLines(
  problems: Problems,
  firms: readonly CournotRow[],
  key: keyof DemandLine,
  line?: DemandLine,
): void {
  const column = `demand_${key}` as const;
  const byFirm = new Map<string, number>();
  firms.forEach((plant, row) => {
    const value = plant[column] ?? line?.[key];
    const earlier = byFirm.get(plant.firm);
    if (value === undefined) {
      const cause = "The row has no value, and the market has no demand curve to supply one.";
      problems.add({ row, column, cause, remedy: 'Fill it in, or give the model a "demand".' });
    } else if (earlier === undefined) byFirm.set(plant.firm, value);
    else if (earlier !== value) {
      const cause = `${quote(plant.firm)} has ${value} here and ${earlier} on an earlier row.`;
      problems.add({ row, column, cause, remedy: "A firm sells on one demand line: give all its rows the same." });
    }
  });
}
