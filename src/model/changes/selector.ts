/** Targets that pick rows by what they hold: `[fuel=gas]`, `[fuel=gas|oil]` or `[fuel=gas][zone=north]`. */
import { quote } from "../errors/problems.js";
import { suggestion } from "../errors/suggest.js";
import type { RowBase } from "../market.js";
import { foldKey } from "../names/folding.js";
import { NameIndex } from "../names/name-index.js";
import type { Found } from "../names/row-finder.js";

interface Test {
  readonly column: string;
  readonly values: readonly string[];
}

const TEST = /\[([^=[\]]+)=([^[\]]*)\]/g;

/** Empty unless the name is a selector. */
export function testsIn(name: string): Test[] {
  if (name.replace(TEST, "").trim() !== "") return [];
  return [...name.matchAll(TEST)].map(([, column, values]) => ({
    column: column.trim(),
    values: values.split("|").map((value) => value.trim()),
  }));
}

/** The columns by which some changes, axes or targets pick their rows. */
export function selectingColumns(texts: readonly string[]): string[] {
  const tests = texts.filter((text) => text.trimStart().startsWith("[")).flatMap((text) => [...text.matchAll(TEST)]);
  return [...new Set(tests.map(([, column]) => column.trim()))];
}

/** The rows that pass every test, or why there are none. */
export function rowsPassing(tests: readonly Test[], rows: readonly RowBase[]): Found {
  let kept = [...rows.keys()];
  for (const { column, values } of tests) {
    const keys = [...new Set(rows.flatMap((row) => Object.keys(cellsOf(row))))];
    const key = keys.find((each) => foldKey(each) === foldKey(column));
    if (key === undefined)
      return { cause: `The rows have no column ${quote(column)}.`, remedy: suggestion(column, keys) };
    const cells = rows.map((row) => String(cellsOf(row)[key] ?? ""));
    const index = new NameIndex(cells);
    const unknown = values.find((value) => !index.holding(value));
    if (unknown !== undefined) {
      return {
        cause: `No row's ${key} is ${quote(unknown)}.`,
        remedy: suggestion(unknown, [...index.groups()].map(({ name }) => name).filter(Boolean)),
      };
    }
    const passing = new Set(values.flatMap((value) => index.holding(value) ?? []));
    kept = kept.filter((row) => passing.has(row));
  }
  return kept.length > 0
    ? { rows: kept }
    : { cause: "No row passes all these tests at once.", remedy: "Leave one out." };
}

function cellsOf({ extra, labels, computed: _computed, ...own }: RowBase): Record<string, string | number> {
  return { ...labels, ...extra, ...own };
}
