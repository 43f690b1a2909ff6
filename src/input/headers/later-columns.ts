/**
 * Headers that only a later format version reads. Version 1 ignores the headers that it does not know, so giving one of
 * them a meaning would change old answers. A later column or synonym is therefore read only from a model of its own
 * version, and an earlier model gets a note.
 */
import { type Column, reservedProblem } from "../../model/declarations/columns.js";
import { quote } from "../../model/errors/problems.js";
import { type FormatVersion, LATEST_VERSION } from "../../model/market.js";
import type { Table } from "../table/table.js";
import { type Layout, layoutOf } from "./layout.js";
import type { Mapping, Positions } from "./match-columns.js";
import { headerKey } from "./spellings.js";

export interface VersionInUse {
  readonly version: FormatVersion;
  /** How the user would ask for the latest version, as the start of a sentence. */
  readonly howToUpgrade: string;
}

/** Call once every column in use has been declared. */
export function checkLaterColumns(
  table: Table,
  columns: readonly Column[],
  { positions, mapping }: { readonly positions: Positions; readonly mapping: Mapping },
  { version, howToUpgrade }: VersionInUse,
): void {
  for (const column of columns) {
    const { name, since = 1, needsKey, laterSynonyms = [] } = column;
    if (mapping[name] === null) continue;
    const unused = table.unused();
    const findUnused = (layout: Layout): number | undefined =>
      unused.find((at) => layout.isHeader(table.headers[at]) || table.headers[at] === mapping[name]);
    if (since <= version && needsKey) {
      const position = findUnused(layoutOf([column]));
      if (position !== undefined) table.report(reservedProblem(column), undefined, position);
    }
    const taken = positions.get(name);
    // A header that says only "name" gives way to a later synonym.
    const isUnread = taken === undefined || (mapping[name] === undefined && headerKey(table.headers[taken]) === "name");
    if (version === LATEST_VERSION || !isUnread) continue;
    const position = findUnused(since > version ? layoutOf([column]) : layoutOf([], laterSynonyms));
    if (position === undefined) continue;
    const caveat = needsKey ? `, beside a table of "${needsKey}"` : "";
    table.note(
      "later-column",
      `${quote(table.headers[position])} has no effect in format version ${version}. ${howToUpgrade} to have it read as ${name}${caveat}.`,
    );
  }
}
