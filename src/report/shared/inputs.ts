/** A model as it was solved: its table of rows, and its other settings in words. */

import type { Market, Model, Row } from "../../games/kinds.js";
import { isMarket, kindOf } from "../../games/kinds.js";
import { marginColumnsOf } from "../../games/shared/analyses/observed-margins.js";
import { originOf } from "../../games/shared/analyses/observed-model.js";
import { longForm } from "../../games/shared/data/long-form.js";
import type { Constraint } from "../../model/market.js";
import { constraintName } from "../../model/rows.js";
import { given } from "../../words/numbers.js";
import { allOf, counted } from "../../words/phrases.js";
import { present } from "../document.js";
import type { Column, Table } from "../table.js";
import { type Cell, type Dataset, datasetOf, type Field } from "../table.js";
import { VARIABLE } from "./fields.js";

/** The keys that any row has in one of its further parts. */
function keysIn(rows: readonly Row[], part: "extra" | "labels" | "computed"): Set<string> {
  return new Set(rows.flatMap((row) => Object.keys(row[part] ?? {})));
}

/** The rows' own columns, the firm first, and whether each holds numbers. */
function ownColumns(rows: readonly Row[]): Map<string, boolean> {
  const holdsNumbers = new Map([["firm", false]]);
  for (const row of rows) {
    for (const [key, value] of Object.entries(row)) {
      if (typeof value === "number" || typeof value === "string") holdsNumbers.set(key, typeof value === "number");
    }
  }
  return holdsNumbers;
}

/** A row's number or text in a column that is known only by its name. */
export function ownCell(row: Row, column: string): number | string | undefined {
  return Reflect.get(row, column);
}

/** The columns that the rows have, under their names in a firms table. */
export function inputFields({ firms }: Market): Field<Row>[] {
  const own = ownColumns(firms);
  const extra = keysIn(firms, "extra");
  const labels = keysIn(firms, "labels");
  const computed = keysIn(firms, "computed");
  const field = (key: string, isNumber: boolean, read: (row: Row) => Cell | undefined): Field<Row> => {
    const asGiven = isNumber ? "given" : undefined;
    return { key, header: key, style: computed.has(key) ? "amount" : asGiven, read: (row) => read(row) ?? null };
  };
  return [
    ...Array.from(own, ([key, isNumber]) => field(key, isNumber, (row) => ownCell(row, key))),
    ...Array.from(extra, (key) => field(key, true, (row) => row.extra?.[key])),
    ...[...labels]
      .filter((key) => !extra.has(key) && !own.has(key))
      .map((key) => field(key, false, (row) => row.labels?.[key])),
  ];
}

function constraintSetting(constraint: Constraint, index: number, variables: string): string {
  const { formula, weights, min, max } = constraint;
  const subject = formula ?? `the sum of the ${variables}${weights ? `, weighted by ${weights},` : ""}`;
  const bounds = present([min !== undefined && `at least ${given(min)}`, max !== undefined && `at most ${given(max)}`]);
  const range = min !== undefined && min === max ? `exactly ${given(min)}` : bounds.join(" and ");
  return `Constraint "${constraintName(constraint, index)}": ${subject} is ${range}.`;
}

export function settingsInWords(model: Model): string[] {
  const variables = isMarket(model) ? `${kindOf(model).decision.noun}s` : "variables";
  const constraints = (model.constraints ?? []).map((constraint, index) =>
    constraintSetting(constraint, index, variables),
  );
  if (!isMarket(model)) return [`g = ${model.g ?? "0"}`, ...constraints];
  return present([
    ...kindOf(model).presentation.describe(model),
    ...new Set(
      model.firms.flatMap(({ computed = {} }) =>
        Object.entries(computed).map(([name, formula]) => `Computed: ${name} = ${formula}.`),
      ),
    ),
    calibrationInWords(model),
    ...(model.stakes ?? []).map(
      ({ firm, in: other, weight }) => `Stake: ${firm} counts ${given(weight)} of ${other}'s profit.`,
    ),
    ...taxInWords(model),
    ...constraints,
  ]);
}

function taxInWords({ tax }: Market): string[] {
  if (!tax) return [];
  const { share = 0, weights } = tax;
  const rate = tax.rate ?? 0;
  const isShareOnly = rate === 0 && share !== 0;
  return present([
    !isShareOnly && `Tax: ${given(rate)} per unit of ${weights ?? "output"}.`,
    share !== 0 && `Tax: ${given(share)} of the price that buyers pay${weights ? `, times ${weights}` : ""}.`,
  ]);
}

function calibrationInWords(market: Market): string | null {
  const { model } = originOf(market) ?? {};
  if (!model) return null;
  const assumed = Object.entries(model.demand ?? {}).flatMap(([key, value]) => {
    if (key === "rest" && value) return `rest ${value}`;
    return typeof value === "number" ? `${key} ${given(value)}` : [];
  });
  const fitted = marginColumnsOf(model.observed);
  const countOf = (name: string): number => fitted.filter((column) => column === name).length;
  const elasticities = countOf("elasticity");
  const evidence = present([
    "the observed sales",
    countOf("margin") > 0 && counted(countOf("margin"), "margin"),
    countOf("marginal_cost") > 0 && counted(countOf("marginal_cost"), "marginal cost"),
    elasticities > 0 && `${elasticities} own ${elasticities === 1 ? "elasticity" : "elasticities"}`,
  ]);
  return `Demand and costs are calibrated to ${allOf(evidence)}${assumed.length > 0 ? `, assuming ${allOf(assumed)}` : ""}.`;
}

/** The tables behind the model, its rows first. */
export function inputDatasets(model: Model): Dataset[] {
  if (!isMarket(model)) {
    const fields: Field<number>[] = [
      VARIABLE,
      { key: "lower", header: "lower", style: "given", read: (index) => model.lower[index] },
      { key: "upper", header: "upper", style: "given", read: (index) => model.upper[index] },
      { key: "F", header: "F", read: (index) => model.F[index] },
    ];
    return [datasetOf("Inputs", [...model.F.keys()], fields)];
  }
  const further = kindOf(model).tables.flatMap((table) => {
    const { headers, rows } = longForm(model, table);
    const columns = headers.map(
      (key, k): Column => ({
        key,
        header: key,
        style: rows.some((row) => typeof row[k] === "number") ? "given" : undefined,
      }),
    );
    return rows.length > 0 ? { name: table.title, columns, groups: [{ shared: [], rows }] } : [];
  });
  return [datasetOf<Row>("Inputs", model.firms, inputFields(model)), ...further];
}

export function inputTables(model: Model): Table[] {
  return inputDatasets(model).map(({ name, columns, groups }) => {
    const rows = Array.from(groups, (group) => group.rows).flat();
    return { type: "table", columns, rows, noun: name === "Inputs" ? "rows" : name.toLowerCase(), keep: "first" };
  });
}
