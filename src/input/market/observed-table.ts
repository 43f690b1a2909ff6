/** A table of observed prices, sales and margins, to which a model is calibrated. */
import { ROUNDED_SHARES } from "../../games/shared/analyses/observed-sales.js";
import { valueAt } from "../../model/declarations/by-name.js";
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import { quote } from "../../model/errors/problems.js";
import { labelColumnsIn, resemblanceOf } from "../headers/candidates.js";
import type { Layout } from "../headers/layout.js";
import type { Mapping, Positions } from "../headers/match-columns.js";
import { parseHeader } from "../headers/parse-header.js";
import { tellApart } from "../headers/row-groups.js";
import type { LoadContext } from "../load-context.js";
import type { TableSource } from "../read-options.js";
import { type FoundColumns, type Rows, type RowsRequest, readRows } from "../rows/read-rows.js";
import { headersIn, layoutWith, type Recipe } from "../rows/recipe.js";
import { readTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { findCombined } from "../table/totals.js";
import { findObservedColumns } from "./observed-headers.js";
import { toFractions, unitsAtOdds, warnOfBundles, warnOfPriceBasis } from "./observed-units.js";
import { checkOneMarket, SETS_APART, sharesExceed } from "./separate-markets.js";

/** Rows that sources list among the products, and that would be fitted as firms. */
const NO_PRODUCTS = [
  {
    names: /^(outside[ _-]?(good|option)|no[ _-]purchase)$/i,
    cause: "This row is of those who buy nothing, and is no firm's product.",
    remedy: "Delete it, and give its share as the outside share.",
  },
  {
    names: /^total (market|industry|category)$|^(market|industry|category) total$/i,
    cause: "This row is the whole market, and the others do not add up to it.",
    remedy: 'Delete it. If firms are missing, give shares of the whole market, and the rest as "small-firms".',
  },
];

export async function readObservations(
  source: TableSource,
  request: RowsRequest,
  assumptions: object,
  context: LoadContext,
): Promise<{ table: Table; rows: Rows }> {
  const { [SETS_APART.name]: _market, ...entries } = request.recipe.columns ?? {};
  const recipe = { ...request.recipe, columns: entries };
  const table = await readTable(source, observedLayout(request.columns, request.recipe), context);
  const isAssumed = (name = ""): boolean => valueAt(assumptions, name) !== undefined;
  const columns = request.columns.filter(({ inPlaceOf }) => !isAssumed(inPlaceOf));
  // Firms that share one price have the market's elasticity, so it leaves a margin nothing to tell of demand.
  const fixesDemand = isAssumed("price") && isAssumed("elasticity");
  const isGiven = (name: string): boolean => Boolean(entries[name]);
  const find = (mapping: Mapping): FoundColumns => {
    const found = findObservedColumns(table, columns, { mapping, isGiven, fixesDemand });
    const { positions } = found;
    refuseNoProducts(table, positions);
    askOfCombined(table, found.isSpelledOut && !sharesExceed(table, positions, 1 + ROUNDED_SHARES));
    table.problems.throwIfAny();
    checkOneMarket(table, found, headersIn(request.recipe)[SETS_APART.name]);
    if (!isGiven("firm") && !isGiven("product")) offerProductNames(table, positions);
    const atOdds = unitsAtOdds(table, positions);
    if (atOdds) table.report(atOdds);
    warnOfPriceBasis(table, positions);
    warnOfBundles(table, positions);
    allowUnknowns(table, columns, positions);
    return found;
  };
  const rows = await readRows(table, { ...request, recipe, columns, find }, context);
  const own = new Map([...rows.positions].filter(([name]) => columns.some((column) => column.name === name)));
  toFractions(table, rows.records, own, Number(valueAt(assumptions, "price")));
  table.finish();
  return { table, rows };
}

function refuseNoProducts(table: Table, positions: Positions): void {
  const naming = ["firm", "product"].flatMap((name) => positions.get(name) ?? []);
  for (const { names, ...problem } of NO_PRODUCTS) {
    const row = table.rows.find((each) => naming.some((at) => names.test(String(table.cell(each, at)))));
    if (row) table.report(problem, row);
  }
}

/** A table in the format's own words, whose shares allow it, is taken as meant, with a warning. */
function askOfCombined(table: Table, isTakenAsMeant: boolean): void {
  for (const { row, name } of findCombined(table.rows).filter(({ verdict }) => verdict !== "firm")) {
    const cause = `${quote(name)} could be a firm, or the sum of its neighbours.`;
    const remedy = "Delete the row if it is a sum. If it is a firm, give it another name.";
    if (isTakenAsMeant) table.note("doubtful-column", `${cause} It is kept as a firm. ${remedy}`);
    else table.report({ cause, remedy }, row);
  }
}

/** A brand may cover several of its owner's products, which another column names. Those rows are no duplicates. */
function offerProductNames(table: Table, positions: Positions): void {
  const [firm, product] = ["firm", "product"].map((name) => positions.get(name));
  if (firm === undefined || product === undefined) return;
  const named = table.rows.filter((row) => !table.isUnknown(row, product));
  if (new Set(named.map((row) => `${table.cell(row, firm)}\0${table.cell(row, product)}`)).size === named.length)
    return;
  const lines = labelColumnsIn(table)
    .filter((position) => tellApart(table, [position]) && !resemblanceOf(table.header(position), SETS_APART))
    .map((position) => table.remedies.columns({ product: table.headers[position] }));
  if (lines.length === 0) return;
  const cause = "This gives several of an owner's rows one name.";
  const remedy = `If they are different products, say which column names them: ${lines.join(", or ")}. If not, remove the duplicates.`;
  table.report({ cause, remedy }, undefined, product);
}

/** Its header row is also known by the headers that plainly mean one of its columns of numbers. */
function observedLayout(columns: readonly Column[], recipe: Recipe): Layout {
  const spelled = layoutWith(columns, recipe);
  const isUnderstood = (text: string): boolean => {
    const header = parseHeader(text);
    if (header.words.length === 0) return false;
    return columns.filter(isNumeric).some((column) => {
      const resemblance = resemblanceOf(header, column);
      return resemblance?.otherWords.length === 0 && resemblance.objection === undefined;
    });
  };
  return { ...spelled, hasCombinedRows: true, isHeader: (text) => spelled.isHeader(text) || isUnderstood(text) };
}

/** In an optional cell NA is a blank. A label may really be NA, so there it is one only if the numbers show that habit. */
function allowUnknowns(table: Table, columns: readonly Column[], positions: Positions): void {
  const optional = columns.flatMap((column) => {
    const position = positions.get(column.name);
    if (position === undefined || column.required) return [];
    const row = table.rows.find((each) => table.cell(each, position) !== "" && table.isUnknown(each, position));
    return row ? [{ column, position, written: String(table.cell(row, position)) }] : [];
  });
  const habits = optional.filter(({ column }) => isNumeric(column)).map(({ written }) => written);
  for (const { column, position, written } of optional) {
    if (habits.includes(written)) table.takeUnknownAsBlank(position);
    else if (column.ofDemand)
      table.note(
        "doubtful-column",
        `${quote(written)} is taken as the name of a ${column.name}. For none, leave the cell blank.`,
      );
  }
}
