/** A firms table given alone, with flags in place of a model file. */
import { KINDS, type Market } from "../../games/kinds.js";
import type { DemandFlags } from "../../games/roles/first-model.js";
import type { Kind } from "../../games/roles/kind.js";
import { tableColumns } from "../../model/declarations/columns.js";
import { InputError, type InputProblem } from "../../model/errors/input-error.js";
import type { FormatVersion } from "../../model/market.js";
import { parseNumber } from "../cells/numbers.js";
import { type Layout, layoutOf } from "../headers/layout.js";
import { layoutWith } from "../rows/recipe.js";
import type { Table } from "../table/table.js";
import type { MarketSettings } from "./assemble.js";

export interface TableFlags
  extends Readonly<Partial<Record<"intercept" | "slope" | "price" | "quantity" | "elasticity", number>>> {
  /** A number, or the path of a table. */
  readonly crossPrice?: string;
}

const FLAGS = new Map([
  ["demand.intercept", "--intercept"],
  ["demand.slope", "--slope"],
  ["demand.price", "--price"],
  ["demand.quantity", "--quantity"],
  ["demand.elasticity", "--elasticity"],
  ["crossPrice", "--cross-price"],
]);

export function layoutOfAnyKind(version: FormatVersion): Layout {
  return layoutWith(
    KINDS.flatMap(({ columns }) => tableColumns(columns, version)),
    {},
  );
}

/** The table's columns tell the kind of market. */
export function settingsFromFlags(table: Table, given: TableFlags): MarketSettings {
  const { kind, fromFlags } = kindOfTable(table, given);
  if ("cause" in fromFlags) throw new InputError({ file: table.file, ...fromFlags });
  return { game: kind.game, ...fromFlags.keys };
}

/** The kind, and the keys of its model that the flags give, or why they give none. */
export function kindOfTable(
  { headers }: Table,
  given: TableFlags,
): { kind: Kind<Market>; fromFlags: { keys: object } | InputProblem } {
  const { crossPrice } = given;

  const flags = {
    demand: demandFlags(given),
    crossPrice: crossPrice === undefined ? undefined : numberOrTable(crossPrice),
  };
  const hasColumnOf =
    ({ columns }: Kind<Market>) =>
    (name: string): boolean => {
      const layout = layoutOf(columns.filter((column) => column.name === name));
      return headers.some((header) => layout.isHeader(header));
    };
  const kind = KINDS.find((each) => each.firstModel?.alone.claims?.(hasColumnOf(each), flags)) ?? KINDS[0];
  return { kind, fromFlags: kind.firstModel!.alone.keys(hasColumnOf(kind), flags) };
}

function numberOrTable(text: string): number | { file: string } {
  const number = text.includes(",") ? undefined : parseNumber(text, "point");
  return number ?? { file: text };
}

function demandFlags({ intercept, slope, price, quantity, elasticity }: TableFlags): DemandFlags["demand"] {
  const entries = Object.entries({ intercept, slope, price, quantity, elasticity }).filter(
    ([, value]) => value !== undefined,
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A problem with a key, at the flag that gave it. Any other is the table's. */
export function inFlags(problem: InputProblem, file: string): InputProblem {
  const flag = FLAGS.get(problem.column ?? "");
  return flag ? { ...problem, column: flag } : { ...problem, file };
}

export function refuseFlags(file: string, flags: TableFlags): void {
  if (!hasDemandFlags(flags)) return;
  const cause = "The flags that give demand are for a firms table alone, and this is a model file.";
  throw new InputError({ file, cause, remedy: "Use --set, as in --set demand.intercept=100 or --set crossPrice=1." });
}

export function hasDemandFlags(flags: TableFlags): boolean {
  return (demandFlags(flags) ?? flags.crossPrice) !== undefined;
}
