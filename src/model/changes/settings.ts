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

const TAX: Setting = {
  section: "tax",
  keys: ["rate", "share"],
  changed: (market, change, [key]) => ({
    ...market,
    tax: { rate: 0, ...market.tax, [key]: changedNumber(market.tax?.[key as "rate" | "share"] ?? 0, change) },
  }),
};

const CONSTRAINTS: Setting = { section: "constraints", keys: ["min", "max"], isNamed: true, changed: changeConstraint };

/** The changed market, or `undefined` if the target is a row's. A firm may be called "tax": the key tells them apart. */
export function changeSetting<Market extends MarketBase>(
  market: Market,
  change: Change,
  own: readonly Setting[],
  rows: () => RowFinder,
): Market | undefined {
  const [first, ...rest] = change.target.split(".");
  const setting = [TAX, CONSTRAINTS, { section: "stakes", changed: changeStake } as Setting, ...own].find(
    ({ section }) => foldKey(section) === foldKey(first),
  );
  if (!setting) return undefined;
  const { section, keys, isNamed } = setting;
  const [name, written] = splitTarget(change.target);
  const key = keys?.find((each) => each.toLowerCase() === written.toLowerCase()) ?? written;
  if (!keys?.includes(key) && "rows" in rows().firmOrRow(name)) return undefined;
  if (keys && (!keys.includes(key) || (!isNamed && rest.length !== 1))) {
    refuse(change, {
      cause: `${quote(rest.join("."))} is not a key of ${section}.`,
      remedy: suggestion(written, keys),
    });
  }
  return setting.changed(market, change, keys ? rest.with(-1, key) : rest, rows) as Market;
}

function changeConstraint(market: MarketBase, change: Change, path: readonly string[]): MarketBase {
  const { constraints = [] } = market;
  const [name, key] = [path.slice(0, -1).join("."), path.at(-1) as "min" | "max"];
  const names = constraints.map(constraintName);
  const [index] =
    new NameIndex(names).find(name) ??
    refuse(change, { cause: `No constraint is named ${quote(name)}.`, remedy: suggestion(name, names) });
  const current = constraints[index][key] ?? (key === "min" ? -Infinity : Infinity);
  refuseIfUnlimited([current], change);
  const changed = { ...constraints[index], [key]: changedNumber(current, change) };
  return { ...market, constraints: constraints.with(index, changed) };
}
