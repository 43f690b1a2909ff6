/** Changes to what was observed or assumed. They are no events in the market: each calls for a fresh fit. */

import { changedMarket } from "../../../model/changes/apply.js";
import type { Change } from "../../../model/changes/change.js";
import { changedNumber, refuse, splitTarget } from "../../../model/changes/change.js";
import { valueAt } from "../../../model/declarations/by-name.js";
import type { Column } from "../../../model/declarations/columns.js";
import type { Setting } from "../../../model/declarations/format.js";
import { formulaNames } from "../../../model/formula-cache.js";
import type { MarketBase } from "../../../model/market.js";
import { foldKey } from "../../../model/names/folding.js";
import type { Kind } from "../../roles/kind.js";
import { markupSeen } from "./observed-margins.js";
import type { ObservedModel } from "./observed-model.js";
import { ASSUMPTIONS, originOf } from "./observed-model.js";
import { SALES_COLUMNS } from "./observed-sales.js";

type Row = ObservedModel["observed"][number];

/** A `marginal_cost` is not among them, even where it was observed: a change to one is an event, such as a merger's saving. */
const OBSERVATIONS = ["price", ...SALES_COLUMNS, "margin", "elasticity"];
const ASSUMED = [...Object.keys(ASSUMPTIONS), "rest"];

/** Whether a change is to an observation or an assumption of a market that was fitted. */
export function callsForRefit(market: MarketBase, { target }: Pick<Change, "target">): boolean {
  const { model } = originOf(market) ?? {};
  const [name, key] = splitTarget(target);
  if (!model || /^(tax|stakes|constraints)(\.|$)/i.test(name)) return false;
  const isKey = (each: string): boolean => foldKey(each) === foldKey(key);
  if (foldKey(name) === "demand") return ASSUMED.some(isKey);
  const formulas = new Set(model.observed.flatMap(({ computed = {} }) => Object.values(computed)));
  return OBSERVATIONS.some(isKey) || [...formulas].some((formula) => formulaNames(formula)?.some(isKey));
}

export function changedObservations<Market extends MarketBase>(
  model: ObservedModel,
  changes: readonly Change[],
  { calibrator, rowName }: Kind<Market>,
): ObservedModel {
  const { columns, alternatives = [] } = calibrator!;
  const { observed, ...rest } = model;
  const isSales = ({ name }: Column): boolean => SALES_COLUMNS.some((each) => each === name);
  const isUsed = (column: Column): boolean => !isSales(column) || observed.some((row) => column.name in row);
  const changeable = (column: Column): Column => {
    const { name } = column;
    if (name !== "margin" && name !== "elasticity") return column;
    return { ...column, changed: (row, change) => withMarkup(row, name, change, model.demand?.price) };
  };
  const { firms, ...changed } = changedMarket({ ...rest, firms: observed }, changes, {
    columns: columns.filter(isUsed).map(changeable),
    rowName,
    settings: [assumptionSetting(alternatives)],
  });
  return { ...changed, observed: firms } as ObservedModel;
}

/** A margin or an elasticity that a row did not have takes the place of what stood for it. */
function withMarkup(row: Row, name: "margin" | "elasticity", change: Change, marketPrice?: number): Row {
  const current = row[name] ?? markupSeen(row, row.price ?? marketPrice ?? 1)[name];
  if (current === undefined && change.operator !== "=") {
    if (splitTarget(change.target)[0] === "*") return row;
    refuse(change, { cause: `No ${name} is given for ${row.product ?? row.firm}.`, remedy: "Set it with =." });
  }
  const { margin: _margin, marginal_cost: _cost, elasticity: _elasticity, ...others } = row;
  return { ...(row[name] === undefined ? others : row), [name]: changedNumber(current ?? 0, change) };
}

function assumptionSetting(alternatives: readonly string[]): Setting<MarketBase & Pick<ObservedModel, "demand">> {
  return {
    section: "demand",
    keys: ASSUMED,
    changed(market, change, [key]) {
      const current = valueAt(market.demand ?? {}, key);
      if (current === undefined && change.operator !== "=")
        refuse(change, { cause: `The model assumes no ${key}.`, remedy: "Set it with =." });
      const kept = Object.entries(market.demand ?? {}).filter(
        ([other]) => !(alternatives.includes(key) && alternatives.includes(other)),
      );
      const value = key === "rest" ? change.value : changedNumber(Number(current ?? 0), change);
      return { ...market, demand: { ...Object.fromEntries(kept), [key]: value } };
    },
  };
}
