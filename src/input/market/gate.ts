/**
 * Version 1 ignores the columns that it does not know, so giving one of them a meaning would change old answers. A later
 * column is therefore read only from a model of its own version, and an earlier model gets a note.
 */
import type { Column } from "../../model/columns.js";
import { reservedProblem } from "../../model/columns.js";
import type { FormatVersion } from "../../model/market.js";
import { quote } from "../../model/problems.js";
import { uncapitalised } from "../../words/phrases.js";
import { layoutOf } from "../table/headers.js";
import type { Mapping } from "../table/match-columns.js";
import { Table } from "../table/table.js";

export interface Gate {
  readonly version: FormatVersion;
  /** How the user would ask for the latest version, as the start of a sentence. */
  readonly opener: string;
}

/** Call once every column in use has been declared. */
export function checkLaterColumns(
  table: Table,
  columns: readonly Column[],
  mapping: Mapping,
  { version, opener }: Gate,
): void {
  for (const column of columns) {
    const { name, since = 1, isReserved, meaning = "" } = column;
    if ((since <= version && !isReserved) || mapping[name] === null) continue;
    const layout = layoutOf([column]);
    const candidates = since > version ? table.unused() : [...table.headers.keys()];
    const position = candidates.find((at) => layout.isHeader(table.headers[at]) || table.headers[at] === mapping[name]);
    if (position === undefined) continue;
    if (since <= version) table.report(reservedProblem(column), undefined, position);
    else {
      const use = `${opener} to have it read as ${name} (${uncapitalised(meaning).replace(/\.$/, "")})`;
      const caveat = isReserved ? ", though this Oligo then refuses the market, which it cannot solve" : "";
      table.note(
        "later-column",
        `${quote(table.headers[position])} has no effect in format version ${version}. ${use}${caveat}.`,
      );
    }
  }
}
