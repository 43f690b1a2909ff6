/** Changes to what belongs to the whole market: demand, constraints, the tax and cross effects. */
import { demandLine } from "../demand-line.js";
import type { BertrandMarket, Market } from "../market.js";
import { foldKey, NameIndex } from "../names.js";
import { quote } from "../problems.js";
import { constraintName } from "../rows.js";
import { suggestion } from "../suggest.js";
import { type Change, changedNumber, refuse, refuseIfUnlimited, splitTarget } from "./change.js";
import type { RowEditor } from "./row-editor.js";

const SETTING_KEYS = new Map([
  ["demand", ["intercept", "slope", "price", "quantity", "elasticity"]],
  ["tax", ["rate"]],
  ["constraints", ["min", "max"]],
]);

/** The changed market, or `undefined` if the target is a row's. A firm may be called "tax": the key tells them apart. */
export function changeSetting(market: Market, change: Change, rows: RowEditor): Market | undefined {
  const [name, written] = splitTarget(change.target);
  const [first, ...rest] = change.target.split(".");
  const section = foldKey(first);
  const keys = SETTING_KEYS.get(section);
  if (!keys && section !== "crossprice") return undefined;
  const key = written.toLowerCase();
  if (!keys?.includes(key) && "rows" in rows.finder.firmOrRow(name)) return undefined;
  if (!keys) return changeCrossPrice(market, change, rest, rows);
  if (!keys.includes(key) || (section !== "constraints" && rest.length !== 1)) {
    refuse(change, {
      cause: `${quote(rest.join("."))} is not a key of ${section}.`,
      remedy: suggestion(written, keys),
    });
  }
  if (section === "demand") return changeDemand(market, change, key);
  if (section === "tax")
    return { ...market, tax: { ...market.tax, rate: changedNumber(market.tax?.rate ?? 0, change) } };
  return changeConstraint(market, change, rest.slice(0, -1).join("."), key === "min" ? "min" : "max");
}

function changeDemand(market: Market, change: Change, key: string): Market {
  if (market.game !== "cournot" || !market.demand) {
    const column = market.game === "cournot" ? "demand_intercept" : "base_demand";
    refuse(change, { cause: "Each firm here has its own demand.", remedy: `Change a column, such as *.${column}.` });
  }
  // A line through a point also has an intercept and a slope; a bare line has no one point.
  const demand =
    key in market.demand || market.demand.type === "isoelastic" ? market.demand : demandLine(market.demand);
  const current: unknown = Reflect.get(demand, key);
  if (typeof current !== "number") {
    const targets = Object.keys(demand).flatMap((each) => (each === "type" ? [] : `demand.${each}`));
    refuse(change, { cause: `This model's demand has no ${key}.`, remedy: `Change ${targets.join(" or ")}.` });
  }
  return { ...market, demand: { ...demand, [key]: changedNumber(current, change) } };
}

function changeConstraint(market: Market, change: Change, name: string, key: "min" | "max"): Market {
  const { constraints = [] } = market;
  const names = constraints.map(constraintName);
  const [index] =
    new NameIndex(names).find(name) ??
    refuse(change, { cause: `No constraint is named ${quote(name)}.`, remedy: suggestion(name, names) });
  const current = constraints[index][key] ?? (key === "min" ? -Infinity : Infinity);
  refuseIfUnlimited([current], change);
  const changed = { ...constraints[index], [key]: changedNumber(current, change) };
  return { ...market, constraints: constraints.with(index, changed) };
}

/** `crossPrice` changes every pair; `crossPrice.PRODUCT.RIVAL` the effect of one price on one demand. */
function changeCrossPrice(market: Market, change: Change, pair: readonly string[], rows: RowEditor): BertrandMarket {
  if (market.game !== "bertrand") {
    refuse(change, { cause: "Only a Bertrand market has cross effects.", remedy: "Change demand.KEY instead." });
  }
  const { crossPrice = 0, firms } = market;
  if (pair.length === 0 && typeof crossPrice === "number") {
    return { ...market, crossPrice: changedNumber(crossPrice, change) };
  }
  const matrix =
    typeof crossPrice === "number" ? firms.map((_, i) => firms.map((_, j) => (i === j ? 0 : crossPrice))) : crossPrice;
  if (pair.length === 0) {
    const all = matrix.map((effects, i) => effects.map((effect, j) => (i === j ? 0 : changedNumber(effect, change))));
    return { ...market, crossPrice: all };
  }
  const [i, j] = findPair(change, pair, rows);
  return { ...market, crossPrice: matrix.with(i, matrix[i].with(j, changedNumber(matrix[i][j], change))) };
}

/** Either name may hold dots, so each dot is tried as the one between them. */
function findPair(change: Change, parts: readonly string[], { finder }: RowEditor): [number, number] {
  for (let dot = 1; dot < parts.length; dot++) {
    const [product, rival] = [parts.slice(0, dot), parts.slice(dot)].map((name) => finder.row(name.join(".")));
    if ("rows" in product && "rows" in rival) return [product.rows[0], rival.rows[0]];
    for (const found of [product, rival]) if (parts.length === 2 && "cause" in found) refuse(change, found);
  }
  return refuse(change, { cause: "This names no pair of products.", remedy: "Write crossPrice.PRODUCT.RIVAL." });
}
