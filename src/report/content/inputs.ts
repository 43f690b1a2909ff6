/** A model as it was solved: its table of rows, and its other settings in words. */
import { demandLine } from "../../model/demand-line.js";
import type { BertrandMarket, Constraint, CournotMarket, Market, Model, Row } from "../../model/market.js";
import { constraintName, rowNames } from "../../model/rows.js";
import { present } from "../document.js";
import { formatNumber } from "../numbers.js";
import { type Cell, type Field, type Ledger, ledgerOf } from "../table.js";
import { counted } from "../words.js";
import { VARIABLE } from "./mvi.js";

function given(value: number): string {
  return formatNumber(value, "given");
}

/** The columns that the rows have, under their names in a firms table. */
export function inputFields({ firms }: Market): Field<Row>[] {
  const own = new Map<string, boolean>([["firm", false]]);
  const extra = new Set<string>();
  for (const row of firms) {
    for (const [key, value] of Object.entries(row)) {
      if (typeof value === "number" || typeof value === "string") own.set(key, typeof value === "number");
    }
    for (const key of Object.keys(row.extra ?? {})) extra.add(key);
  }
  const field = (key: string, isNumber: boolean, read: (row: Row) => Cell | undefined): Field<Row> => ({
    key,
    header: key,
    style: isNumber ? "given" : undefined,
    read: (row) => read(row) ?? null,
  });
  return [
    ...Array.from(own, ([key, isNumber]) => field(key, isNumber, (row) => Reflect.get(row, key) as Cell | undefined)),
    ...Array.from(extra, (key) => field(key, true, (row) => row.extra?.[key])),
  ];
}

function demandSetting({ demand }: CournotMarket): string {
  if (!demand) return "Demand: each firm has its own line.";
  if (!("elasticity" in demand))
    return `Demand: price = ${given(demand.intercept)} − ${given(demand.slope)} × total output.`;
  const point = `a price of ${given(demand.price)} and a quantity of ${given(demand.quantity)}`;
  const elasticity = given(Math.abs(demand.elasticity));
  if (demand.type === "isoelastic") return `Demand: a constant elasticity of ${elasticity}, through ${point}.`;
  const { intercept, slope } = demandLine(demand);
  const line = `price = ${formatNumber(intercept)} − ${formatNumber(slope)} × total output`;
  return `Demand: ${line}, the line with an elasticity of ${elasticity} at ${point}.`;
}

function crossPriceSetting({ crossPrice = 0 }: BertrandMarket): string {
  const effect =
    typeof crossPrice === "number"
      ? `${given(crossPrice)} for every pair of products`
      : "one for each pair of products";
  return `Demand: base_demand − own_price_slope × price + Σ cross effect × other price. Cross effects: ${effect}.`;
}

function constraintSetting(constraint: Constraint, index: number, variables: string): string {
  const { formula, weights, min, max } = constraint;
  const subject = formula ?? `the sum of the ${variables}${weights ? `, weighted by ${weights},` : ""}`;
  const bounds = present([min !== undefined && `at least ${given(min)}`, max !== undefined && `at most ${given(max)}`]);
  const range = min !== undefined && min === max ? `exactly ${given(min)}` : bounds.join(" and ");
  return `Constraint "${constraintName(constraint, index)}": ${subject} is ${range}.`;
}

export function settingsInWords(model: Model): string[] {
  const variables = { cournot: "outputs", bertrand: "prices", mvi: "variables" }[model.game];
  const constraints = (model.constraints ?? []).map((constraint, index) =>
    constraintSetting(constraint, index, variables),
  );
  if (model.game === "mvi") return [`g = ${model.g ?? "0"}`, ...constraints];
  const curves = model.game === "cournot" ? model.firms.filter((row) => row.cost_curve).length : 0;
  return present([
    model.game === "cournot" ? demandSetting(model) : crossPriceSetting(model),
    curves > 0 && `Costs: a cost curve for ${counted(curves, "row")}, linear between its points.`,
    model.tax && `Tax: ${given(model.tax.rate)} per unit of ${model.tax.weights ?? "output"}.`,
    ...constraints,
  ]);
}

/** The tables behind the model, its rows first. */
export function inputLedgers(model: Model): Ledger[] {
  if (model.game === "mvi") {
    const fields: Field<number>[] = [
      VARIABLE,
      { key: "lower", header: "lower", style: "given", read: (index) => model.lower[index] },
      { key: "upper", header: "upper", style: "given", read: (index) => model.upper[index] },
      { key: "F", header: "F", read: (index) => model.F[index] },
    ];
    return [ledgerOf("Inputs", [...model.F.keys()], fields)];
  }
  const rows = ledgerOf<Row>("Inputs", model.firms, inputFields(model));
  return present([rows, model.game === "cournot" ? curveLedger(model) : crossEffectLedger(model)]);
}

function longLedger(name: string, texts: readonly string[], numbers: readonly string[], rows: Cell[][]): Ledger | null {
  const columns = [
    ...texts.map((key) => ({ key, header: key })),
    ...numbers.map((key) => ({ key, header: key, style: "given" as const })),
  ];
  return rows.length > 0 ? { name, columns, groups: [{ shared: [], rows }] } : null;
}

function curveLedger(market: CournotMarket): Ledger | null {
  const names = rowNames(market);
  const rows = market.firms.flatMap(({ firm, cost_curve: curve = [] }, index) =>
    curve.map(({ output, cost }) => [firm, names[index], output, cost]),
  );
  return longLedger("Cost curves", ["firm", "plant"], ["output", "cost"], rows);
}

function crossEffectLedger(market: BertrandMarket): Ledger | null {
  if (typeof market.crossPrice !== "object") return null;
  const names = rowNames(market);
  const rows = market.crossPrice.flatMap((effects, i) =>
    effects.flatMap((effect, j) => (effect === 0 ? [] : [[names[i], names[j], effect]])),
  );
  return longLedger("Cross effects", ["product", "rival"], ["effect"], rows);
}
