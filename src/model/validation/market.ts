/** Whether a model is well formed and makes sense. Types are checked too: callers may have none. */
import { valueAt } from "../declarations/by-name.js";
import type { Format } from "../declarations/format.js";
import { type Problems, quote } from "../errors/problems.js";
import { type Described, LATEST_VERSION, type MarketBase } from "../market.js";
import { checkConstraints, checkTax } from "./constraints.js";
import { checkRecords } from "./records-table.js";
import { checkRows } from "./rows.js";
import { checkStakes } from "./stakes.js";
import { checkKeys, checkOptionalText, wrongType } from "./values.js";

const DESCRIBING_KEYS = ["game", "version", "title", "description"];
const MARKET_KEYS = ["firms", "demand", "units", "constraints", "tax", "stakes", "smallFirms", "fittedTo"];

/** What every model has, given the other keys that it may have. */
export function checkDescribed(problems: Problems, model: Described, keys: readonly string[]): void {
  const { version = 1, title, description } = model;
  checkKeys(problems, model, [...DESCRIBING_KEYS, ...keys]);
  if (version !== 1 && version !== LATEST_VERSION) wrongType(problems, version, "1 or 2", { column: "version" });
  checkOptionalText(problems, title, { column: "title" });
  checkOptionalText(problems, description, { column: "description" });
}

/** `demandTypes` are those that the market's game can have. */
export function checkMarket(
  problems: Problems,
  market: MarketBase,
  format: Format,
  demandTypes: readonly string[],
): void {
  const tables = format.tables.filter(({ shape }) => shape === "pairs" || shape === "records");
  checkDescribed(problems, market, [
    ...MARKET_KEYS,
    ...tables.map(({ key }) => key),
    ...Object.keys({ ...format.keys, ...format.choices }),
  ]);
  const { units } = market;
  if (units !== undefined && checkKeys(problems, units, ["price", "quantity"], { column: "units" })) {
    checkOptionalText(problems, units.price, { column: "units.price" });
    checkOptionalText(problems, units.quantity, { column: "units.quantity" });
  }
  if (!checkRows(problems, market.firms, format)) return;
  checkStakes(problems, market);
  checkSmallFirms(problems, market);
  const before = problems.count;
  for (const table of tables)
    if (table.shape === "records")
      checkRecords(problems, valueAt(market, table.key), table, table.key === format.marker);
  for (const [column, { values }] of Object.entries(format.choices ?? {})) {
    const value = valueAt(market, column);
    if (value !== undefined && !values.some((each) => each === value))
      wrongType(problems, value, values.map(quote).join(" or "), { column });
  }
  const isWellFormed = problems.count === before;
  if (isWellFormed && checkDemandKeys(problems, valueAt(market, "demand"), format, demandTypes))
    format.validate(problems, market);
  checkConstraints(problems, market.constraints, market.firms.length, { firms: market.firms, columns: format.columns });
  checkTax(problems, market.tax, { firms: market.firms, columns: format.columns });
}

function checkSmallFirms(problems: Problems, { smallFirms, firms }: MarketBase): void {
  if (smallFirms === undefined || firms.some(({ firm }) => firm === smallFirms)) return;
  problems.add({
    column: "smallFirms",
    cause: `No firm is called ${quote(String(smallFirms))}.`,
    remedy: "It names the firm that stands for many small ones, which keeps its name and cannot be sold as a whole.",
  });
}

function checkDemandKeys(problems: Problems, demand: unknown, format: Format, types: readonly string[]): boolean {
  // A kind that is known by its marker takes no `demand`, and refuses one in its own words.
  if (demand === undefined || format.marker) return true;
  const keys = [
    "type",
    ...Object.keys({ ...format.demand.keys, ...format.demand.switches }),
    ...format.tables.flatMap(({ shape, key }) => (shape === "wide" ? key : [])),
  ];
  if (!checkKeys(problems, demand, keys, { column: "demand" })) return false;
  const { type = format.demand.type } = demand;
  const wanted = types.map((each) => quote(each)).join(" or ");
  return type === format.demand.type || wrongType(problems, type, wanted, { column: "demand.type" });
}
