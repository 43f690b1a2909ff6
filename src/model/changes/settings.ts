/** Changes to what belongs to the whole market. Every kind has a tax and constraints, and declares its other settings. */
import type { Setting } from "../declarations/format.js";
import { quote } from "../errors/problems.js";
import { suggestion } from "../errors/suggest.js";
import type { MarketBase } from "../market.js";
import { foldKey } from "../names/folding.js";
import { NameIndex } from "../names/name-index.js";
import type { RowFinder } from "../names/row-finder.js";
import { constraintName } from "../rows.js";
import { type Change, changedNumber, refuse, refuseIfUnlimited, splitTarget } from "./change.js";
import { changeStake } from "./stakes.js";

const TAX: Setting = { section: "tax", keys: ["rate", "share"], changed: changeTax };
const STAKES: Setting = { section: "stakes", changed: changeStake };
const CONSTRAINTS: Setting = { section: "constraints", keys: ["min", "max"], isNamed: true, changed: changeConstraint };

/** The changed market, or `undefined` if the target is a row's. A firm may be called "tax": the key tells them apart. */
export function changeSetting<Market extends MarketBase>(
  market: Market,
  change: Change,
  own: readonly Setting[],
  rows: () => RowFinder,
): Market | undefined {
  const [first, ...rest] = change.target.split(".");
  const setting = [TAX, CONSTRAINTS, STAKES, ...own].find(({ section }) => foldKey(section) === foldKey(first));
  if (!setting) return undefined;
  const { section, keys, isNamed } = setting;
  const [name, written] = splitTarget(change.target);
  const key = keys?.find((each) => each.toLowerCase() === written.toLowerCase());
  if (key === undefined && "rows" in rows().firmOrRow(name)) return undefined;
  if (keys && (key === undefined || (!isNamed && rest.length !== 1))) {
    refuse(change, {
      cause: `${quote(rest.join("."))} is not a key of ${section}.`,
      remedy: suggestion(written, keys),
    });
  }
  const path = key === undefined ? rest : rest.with(-1, key);
  // A setting returns the market that it was given, with one key changed.
  return setting.changed(market, change, path, rows) as Market;
}

function changeTax(market: MarketBase, change: Change, path: readonly string[]): MarketBase {
  const key = path[0] === "rate" ? "rate" : "share";
  return { ...market, tax: { rate: 0, ...market.tax, [key]: changedNumber(market.tax?.[key] ?? 0, change) } };
}

function changeConstraint(market: MarketBase, change: Change, path: readonly string[]): MarketBase {
  const { constraints = [] } = market;
  const name = path.slice(0, -1).join(".");
  const key = path.at(-1) === "min" ? "min" : "max";
  const names = constraints.map(constraintName);
  const [index] =
    new NameIndex(names).find(name) ??
    refuse(change, { cause: `No constraint is named ${quote(name)}.`, remedy: suggestion(name, names) });
  const current = constraints[index][key] ?? (key === "min" ? -Infinity : Infinity);
  refuseIfUnlimited([current], change);
  const changed = { ...constraints[index], [key]: changedNumber(current, change) };
  return { ...market, constraints: constraints.with(index, changed) };
}
