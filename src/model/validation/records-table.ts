/** What every table of records must satisfy: known keys, and values of the right kind. */
import { type Column, isNumeric, numberFor } from "../declarations/columns.js";
import type { RecordsTable, TableKey } from "../declarations/format.js";
import type { Problems } from "../errors/problems.js";
import { checkKeys, checkList, checkName, checkNumber, isInRange, isName } from "./values.js";

export function checkRecords(
  problems: Problems,
  records: unknown,
  { key, columns, most }: TableKey & RecordsTable,
  isNeeded: boolean,
): void {
  if (records === undefined || (Array.isArray(records) && records.length === 0 && !isNeeded)) return;
  if (!checkList(problems, records, "rows", most, { column: key })) return;
  const names = columns.map(({ name }) => name);
  records.forEach((record, index) => {
    if (!checkKeys(problems, record, names, { column: `${key}[${index}]` })) return;
    for (const column of columns) {
      const value = record[column.name];
      if (isPlainlyValid(value, column)) continue;
      const location = { column: `${key}[${index}].${column.name}` };
      if (!isNumeric(column)) checkName(problems, value, location);
      else if (numberFor(value, column) === undefined) checkNumber(problems, value, column.holds, location);
    }
  });
}

/** The quick test that nearly every value passes. A word that stands for a number fails it, and is valid all the same. */
function isPlainlyValid(value: unknown, column: Column): boolean {
  if (value === undefined) return !column.required;
  return isNumeric(column) ? isInRange(value, column.holds) : isName(value);
}
