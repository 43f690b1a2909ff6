/** Keeps the rows that meet a condition. It comes before any is validated, so the others may hold anything. */
import { quote, quoteSome } from "../../model/errors/problems.js";
import { closest, suggestion } from "../../model/errors/suggest.js";
import { NameIndex } from "../../model/names/name-index.js";
import { LIMITS } from "../../model/size-limits.js";
import { cellText } from "../cells/text.js";
import type { Line } from "../grid/grid.js";
import type { Table } from "../table/table.js";
import { type Condition, listOf, type Value } from "./recipe.js";

/** Whether it is written with `not`, `min` or `max`, and not as the values to keep. */
function hasKeys(condition: Condition): condition is Extract<Condition, { min?: number }> {
  return typeof condition === "object" && !Array.isArray(condition);
}

/** Records a problem, and keeps every row, if the condition cannot be what was meant. */
export function rowsMeeting(
  table: Table,
  rows: readonly Line[],
  { name, position }: { name: string; position: number },
  condition: Condition,
): Line[] {
  const texts = table.knownTexts(position);
  const written = new NameIndex(table.rows.map((row) => cellText(table.cell(row, position))));
  const matching = (values: readonly Value[]): Set<Line> => {
    const found = values.map((value) =>
      value === "" ? new NameIndex(texts).exactly("") : (written.holding(String(value)) ?? equalNumbers(texts, value)),
    );
    const choices = [...new Set(texts)].filter((text) => text !== "");
    const unmatched = values.filter((value, k) => !found[k] && !(value === "" && hasKeys(condition)));
    // Looking for a near miss reads the whole column.
    const beyond = unmatched.splice(LIMITS.problems).map(String);
    for (const value of unmatched) {
      // A list may name what this table happens to lack. But a near miss is a slip, and would lose rows in silence.
      const meant = typeof value === "string" ? closest(value, choices) : undefined;
      const cause = `No row of ${table.file} has ${quote(String(value))} as its ${name}.`;
      if (meant === undefined && (hasKeys(condition) || found.some(Boolean)))
        table.note("unmatched-value", `no row has ${quote(String(value))} as its ${name}.`);
      else table.problems.add({ column: `where.${name}`, cause, remedy: suggestion(String(value), choices) });
    }
    if (beyond.length > 0) table.note("unmatched-value", `nor has any row ${quoteSome(beyond)} as its ${name}.`);
    return new Set(found.flatMap((indices) => indices?.map((index) => table.rows[index]) ?? []));
  };
  if (!hasKeys(condition)) {
    const wanted = matching(listOf(condition));
    return rows.filter((row) => wanted.has(row));
  }
  const { not, min, max } = condition;
  const unwanted = matching(listOf(not));
  const isWithin = (row: Line): boolean => {
    if (table.isUnknown(row, position)) return false;
    const value = table.number(row, position, { holds: "ceiling" }) ?? Number.NaN;
    return value >= (min ?? -Infinity) && value <= (max ?? Infinity);
  };
  return rows.filter((row) => !unwanted.has(row) && ((min ?? max) === undefined || isWithin(row)));
}

/** A number that is given as one, and not as text, is also found as a code such as 007. */
function equalNumbers(texts: readonly string[], value: Value): number[] | undefined {
  if (typeof value !== "number") return undefined;
  const found = [...texts.keys()].filter((index) => texts[index] !== "" && Number(texts[index]) === value);
  return found.length > 0 ? found : undefined;
}

/** Such as `fuel is coal or gas`. */
export function conditionInWords(name: string, condition: Condition): string {
  const either = (values: Value | readonly Value[]): string =>
    listOf(values)
      .map((value) => (value === "" ? "blank" : String(value)))
      .join(" or ");
  if (!hasKeys(condition)) return `${name} is ${either(condition)}`;
  const { not, min, max } = condition;
  const parts = [
    not !== undefined && `not ${either(not)}`,
    min !== undefined && `at least ${min}`,
    max !== undefined && `at most ${max}`,
  ];
  return `${name} is ${parts.filter(Boolean).join(" and ") || "anything"}`;
}
