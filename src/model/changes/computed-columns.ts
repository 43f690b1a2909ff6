/** Keeps a row's computed columns in step with the columns that they name. */
import { formulaNames, formulaValue } from "../formula-cache.js";
import type { RowBase } from "../market.js";
import { columnValue } from "../rows.js";
import type { Change } from "./change.js";

/**
 * The row after a change to `column`, and the columns that followed it. A change to a computed column itself lasts: a
 * factor or an amount goes into the formula, and a value that is set takes the formula's place.
 */
export function withComputed(
  row: RowBase,
  column: string,
  { operator, value }: Change,
  isOwn: (name: string) => boolean,
): { row: RowBase; followers: string[] } {
  const followers: string[] = [];
  if (!row.computed) return { row, followers };
  const formulas = Object.entries(row.computed).flatMap(([name, formula]) => {
    if (name !== column) return [[name, formula]];
    if (operator === "=" || !Number.isFinite(value)) return [];
    const sign = operator === "*=" ? "*" : "+";
    return [[name, `(${formula}) ${sign} (${value})`]];
  });
  let changed: RowBase = column in row.computed ? { ...row, computed: Object.fromEntries(formulas) } : row;
  for (const [name, formula] of formulas) {
    const names = formulaNames(formula) ?? [];
    if (!names.some((each) => each === column || followers.includes(each))) continue;
    const result = formulaValue(
      formula,
      names.map((each) => columnValue(changed, each) ?? Number.NaN),
    );
    changed = isOwn(name)
      ? { ...changed, [name]: result }
      : { ...changed, extra: { ...changed.extra, [name]: result } };
    followers.push(name);
  }
  return { row: changed, followers };
}
