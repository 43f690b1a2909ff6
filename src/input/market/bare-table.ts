/** A firms table given alone, with flags in place of a model file. */
import { COLUMNS } from "../../model/columns.js";
import { InputError, type InputProblem } from "../../model/input-error.js";
import { layoutOf } from "../table/headers.js";
import { parseNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import type { MarketSettings } from "./assemble.js";

export interface DemandFlags {
  readonly intercept?: number;
  readonly slope?: number;
  /** A number, or the path of a table. */
  readonly crossPrice?: string;
}

export const EITHER_GAME = layoutOf([...COLUMNS.cournot, ...COLUMNS.bertrand]);

const BERTRAND_DEMAND = layoutOf(COLUMNS.bertrand.filter(({ name }) => /^(base_demand|own_price_slope)$/.test(name)));
const OWN_DEMAND = layoutOf(COLUMNS.cournot.filter(({ name }) => name.startsWith("demand_")));

const FLAGS = new Map([
  ["demand.intercept", "--intercept"],
  ["demand.slope", "--slope"],
  ["crossPrice", "--cross-price"],
]);

/** The table's columns tell the game. */
export function settingsFromFlags(
  { file, headers }: Table,
  { intercept, slope, crossPrice }: DemandFlags,
): MarketSettings {
  const refuse = (cause: string, remedy: string): never => {
    throw new InputError({ file, cause, remedy });
  };
  const hasLine = intercept !== undefined || slope !== undefined;
  if (headers.some((header) => BERTRAND_DEMAND.isHeader(header)) || (crossPrice !== undefined && !hasLine)) {
    if (hasLine || crossPrice === undefined) {
      const remedy = "Give --cross-price, as a number or a table, and no --intercept or --slope.";
      return refuse("This is a Bertrand table, which needs cross effects.", remedy);
    }
    const number = crossPrice.includes(",") ? undefined : parseNumber(crossPrice, "point");
    return { game: "bertrand", crossPrice: number ?? { file: crossPrice } };
  }
  if (crossPrice !== undefined) return refuse("A Cournot table has no cross effects.", "Leave out --cross-price.");
  if (intercept !== undefined && slope !== undefined) return { game: "cournot", demand: { intercept, slope } };
  if (!hasLine && headers.some((header) => OWN_DEMAND.isHeader(header))) return { game: "cournot" };
  return refuse("A firms table alone has no demand curve.", "Give both --intercept and --slope, or use a model file.");
}

export function placeInFlags(problem: InputProblem, file: string): InputProblem {
  const flag = FLAGS.get(problem.column ?? "");
  return flag ? { ...problem, column: flag } : { ...problem, file };
}

export function refuseFlags(file: string, { intercept, slope, crossPrice }: DemandFlags): void {
  if ((intercept ?? slope ?? crossPrice) === undefined) return;
  const cause = "--intercept, --slope and --cross-price are for a firms table alone, and this is a model file.";
  throw new InputError({ file, cause, remedy: "Use --set, as in --set demand.intercept=100 or --set crossPrice=1." });
}
