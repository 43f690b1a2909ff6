/** A firms table given alone, with flags in place of a model file. */
import type { DemandFlags, Kind } from "../../games/kind.js";
import type { Market } from "../../games/kinds.js";
import { KINDS } from "../../games/kinds.js";
import { tableColumns } from "../../model/columns.js";
import type { InputProblem } from "../../model/input-error.js";
import { InputError } from "../../model/input-error.js";
import type { FormatVersion } from "../../model/market.js";
import type { Layout } from "../table/grid.js";
import { layoutOf } from "../table/headers.js";
import { parseNumber } from "../table/numbers.js";
import { Table } from "../table/table.js";
import type { MarketSettings } from "./assemble.js";

export interface TableFlags extends Omit<DemandFlags, "crossPrice"> {
  /** A number, or the path of a table. */
  readonly crossPrice?: string;
}

const FLAGS = new Map([
  ["demand.intercept", "--intercept"],
  ["demand.slope", "--slope"],
  ["crossPrice", "--cross-price"],
]);

export function layoutOfAnyKind(version: FormatVersion): Layout {
  return layoutOf(KINDS.flatMap(({ columns }) => tableColumns(columns, version)));
}

/** The table's columns tell the kind of market. */
export function settingsFromFlags(
  { file, headers }: Table,
  { intercept, slope, crossPrice }: TableFlags,
): MarketSettings {
  const effect = crossPrice === undefined || crossPrice.includes(",") ? undefined : parseNumber(crossPrice, "point");
  const flags = {
    intercept,
    slope,
    crossPrice: crossPrice === undefined ? undefined : (effect ?? { file: crossPrice }),
  };
  const hasColumnOf =
    ({ columns }: Kind<Market>) =>
    (name: string): boolean => {
      const layout = layoutOf(columns.filter((column) => column.name === name));
      return headers.some((header) => layout.isHeader(header));
    };
  const kind = KINDS.find((each) => each.alone?.claims?.(hasColumnOf(each), flags)) ?? KINDS[0];
  const found = kind.alone!.keys(hasColumnOf(kind), flags);
  if ("keys" in found) return { game: kind.game, ...found.keys };
  throw new InputError({ file, ...found });
}

export function placeInFlags(problem: InputProblem, file: string): InputProblem {
  const flag = FLAGS.get(problem.column ?? "");
  return flag ? { ...problem, column: flag } : { ...problem, file };
}

export function refuseFlags(file: string, { intercept, slope, crossPrice }: TableFlags): void {
  if ((intercept ?? slope ?? crossPrice) === undefined) return;
  const cause = "--intercept, --slope and --cross-price are for a firms table alone, and this is a model file.";
  throw new InputError({ file, cause, remedy: "Use --set, as in --set demand.intercept=100 or --set crossPrice=1." });
}
