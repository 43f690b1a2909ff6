/** Which header is which column: by the model's own mapping, a column's name, or one of its synonyms. */
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import type { InputProblem } from "../../model/errors/input-error.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { suggestion } from "../../model/errors/suggest.js";
import { foldKey } from "../../model/names/folding.js";
import type { Table } from "../table/table.js";
import { objectionTo } from "./candidates.js";
import { layoutOf } from "./layout.js";
import { nearlyNamed } from "./lookalikes.js";
import { IN_A_MODEL } from "./remedies.js";
import { tellApart } from "./row-groups.js";
import { headerKey, spellingsOf } from "./spellings.js";

/** Our names to the file's headers. `null` says that the file has no such column. */
export type Mapping = Readonly<Record<string, string | null>>;

/** Our names to the positions of their columns. */
export type Positions = Map<string, number>;

/** Finds the columns, and throws unless that leaves no doubt. */
export function matchColumns(table: Table, columns: readonly Column[]): Positions {
  const positions = findColumns(table, columns, {});
  checkAbsentColumns(table, columns, positions);
  return positions;
}

/** Failing all else, a header that says only "name" is the first column's. */
export function findColumns(table: Table, columns: readonly Column[], mapping: Mapping): Positions {
  const positions = findSpelled(table, columns, mapping);
  const [{ name, holds }] = columns;
  const bareName = bareNameIn(table);
  if (bareName === undefined || positions.has(name) || holds !== "name" || mapping[name] === null) return positions;
  table.use(bareName, name, false);
  return positions.set(name, bareName);
}

export function bareNameIn(table: Table): number | undefined {
  return table.unused().find((at) => headerKey(table.headers[at]) === "name");
}

/** A mapped header comes first, then a column's own name, then its synonyms. */
export function findSpelled(table: Table, columns: readonly Column[], mapping: Mapping): Positions {
  const positions: Positions = new Map();
  const take = (column: Column, position: number | undefined): void => {
    if (position === undefined) return;
    positions.set(column.name, position);
    table.use(position, column.name, isNumeric(column));
  };
  for (const column of columns) {
    const header = mapping[column.name];
    if (header) take(column, requireHeader(table, header, `"columns" gives for ${column.name}`));
  }
  const keys = table.headers.map(headerKey);
  for (const column of columns.filter(({ name }) => mapping[name] === undefined)) {
    const spelled = (names: string[]): number[] => {
      const wanted = names.map(foldKey);
      return table.unused().filter((position) => wanted.includes(keys[position]));
    };
    const named = spelled([column.name]);
    take(column, onlyOne(table, named.length > 0 ? named : spelled(spellingsOf(column)), column.name));
  }
  for (const column of columns.filter(({ name }) => mapping[name] === undefined && !positions.has(name))) {
    take(column, laterSynonymIn(table, column));
  }
  return positions;
}

/** Whether a column stands in place of one that is read, or the other way round. */
export function isDisplacedIn(positions: Positions, { name, inPlaceOf }: Column, columns: readonly Column[]): boolean {
  return columns.some((other) => positions.has(other.name) && (other.name === inPlaceOf || other.inPlaceOf === name));
}

/** The unused header that is the first of a column's later synonyms. */
function laterSynonymIn(table: Table, { name, laterSynonyms = [] }: Column): number | undefined {
  const spelled = (synonym: string): number[] =>
    table.unused().filter((at) => headerKey(table.headers[at]) === foldKey(synonym));
  return onlyOne(table, laterSynonyms.map(spelled).find((found) => found.length > 0) ?? [], name);
}

/** Where another column gives the owner, `name` is the row's own, provided that it tells an owner's rows apart. */
export function takeBareName(table: Table, positions: Positions, rowName: string): void {
  const position = bareNameIn(table);
  if (position === undefined) return;
  if (!tellApart(table, [positions.get(FIRM.name) ?? position, position])) return;
  positions.set(rowName, position);
  table.use(position, rowName, false);
}

/** The column that a word in a recipe or a target means: by the name that it is given, its header, or a synonym. */
export function findNamed(
  table: Table,
  name: string,
  columns: readonly Column[],
  mapping: Mapping,
): number | undefined {
  const found = findHeader(table, (Object.hasOwn(mapping, name) ? mapping[name] : undefined) ?? name);
  if (found !== undefined) return found;
  const layout = layoutOf(columns.filter((column) => column.name === name));
  const position = table.headers.findIndex((header) => layout.isHeader(header));
  return position < 0 ? undefined : position;
}

/** The header written just so; failing that in another case or spacing; failing that with units. */
export function findHeader(table: Table, header: string): number | undefined {
  const tests = [
    (text: string) => text === header,
    (text: string) => foldKey(text) === foldKey(header),
    (text: string) => headerKey(text) === foldKey(header),
  ];
  for (const test of tests) {
    const found = table.headers.flatMap((text, position) => (text !== "" && test(text) ? [position] : []));
    if (found.length > 0) return onlyOne(table, found, header);
  }
  return undefined;
}

/** `which` ends the sentence "There is no column X, which …". */
export function requireHeader(table: Table, header: string, which: string): number | undefined {
  const position = findHeader(table, header);
  if (position === undefined) {
    const remedy = suggestion(header, table.headers.filter(Boolean));
    table.report({ cause: `There is no column ${quote(header)}, which ${which}.`, remedy });
  }
  return position;
}

/** An absent column takes its default, so a header that nearly names it must not pass. Throws what was found. */
export function checkAbsentColumns(
  table: Table,
  columns: readonly Column[],
  found: Positions,
  mapping?: Mapping,
): void {
  const absent = new Set(columns.filter(({ name }) => !found.has(name) && mapping?.[name] === undefined));
  const known = new Set(columns.flatMap(spellingsOf).map(foldKey));
  for (const position of table.unused()) {
    const header = table.headers[position];
    const meant = known.has(headerKey(header)) ? undefined : nearlyNamed(header, columns);
    if (!meant || !absent.delete(meant)) continue;
    table.report(nearMiss(table, position, meant, mapping), undefined, position);
  }
  for (const column of columns.filter(({ name, required }) => required && !found.has(name))) {
    if (!absent.has(column) && mapping?.[column.name] !== null) continue;
    const cause = `There is no column ${column.name} among ${quoteSome(table.headers.filter(Boolean))}.`;
    table.report({
      cause,
      remedy: `Add it. If it has another header, ${howToName(table, column.name, "HEADER", mapping)}.${mapping ? DRAFT_HINT : ""}`,
    });
  }
  table.problems.throwIfAny();
}

const DRAFT_HINT = " oligo init --from writes a model for a table as it is.";

/** No mapping is offered for a header that says it is something else. */
function nearMiss(table: Table, position: number, column: Column, mapping?: Mapping): InputProblem {
  const { name } = column;
  const header = table.header(position);
  const dismiss = `name it less alike${orSay(table, name, null, mapping)}`;
  const objection = column.looksLike && objectionTo(header, column);
  if (objection)
    return {
      cause: `The table lacks ${name}, and this is not it, since ${objection}.`,
      remedy: `Add it, or compute it with a formula. If there is none, ${dismiss}.`,
    };
  return {
    cause: `This looks like ${name}, which the table lacks.`,
    remedy: `If it is, ${howToName(table, name, header.text, mapping)}. If not, ${dismiss}.`,
  };
}

function howToName(table: Table, name: string, header: string, mapping?: Mapping): string {
  return `rename it to ${name}${orSay(table, name, header, mapping)}`;
}

/** Only a table that has a mapping can be given a line. */
function orSay({ remedies }: Table, name: string, header: string | null, mapping?: Mapping): string {
  if (!mapping) return "";
  return `, or say ${remedies.columns({ [name]: header })}${remedies === IN_A_MODEL ? " in the model file" : ""}`;
}

/** The first of the positions. Records a problem if there are several. */
function onlyOne(table: Table, positions: readonly number[], name: string): number | undefined {
  if (positions.length > 1) {
    const cause = `The columns ${quoteSome(positions.map((position) => table.headers[position]))} could each be ${name}.`;
    table.report({ cause, remedy: "Remove or rename all but one." });
  }
  return positions.at(0);
}
