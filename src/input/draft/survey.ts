/** The columns of an analyst's own table, as a kind of market sees them when it proposes a model. */
import type { Survey, SurveyedColumn } from "../../model/declarations/draft.js";
import { looksNumeric, parseNumber } from "../cells/numbers.js";
import { cellText } from "../cells/text.js";
import { bestCandidate } from "../headers/candidates.js";
import type { Table } from "../table/table.js";

/** Real lists name their cells in many ways, so numbers are read leniently here. The model reads them strictly. */
export function surveyed(table: Table, at: number): SurveyedColumn {
  const cells = table.rows.map((row) => (table.isUnknown(row, at) ? null : table.cell(row, at)));
  const hasCommaDecimals = cells.some(
    (cell) => typeof cell === "string" && parseNumber(cell, "point") === undefined && looksNumeric(cell),
  );
  return {
    header: table.headers[at],
    texts: cells.map((cell) => (cell === null ? null : cellText(cell))),
    numbers: cells.map((cell) =>
      typeof cell === "string" ? (parseNumber(cell, hasCommaDecimals ? "comma" : "point") ?? null) : cell,
    ),
  };
}

export function surveyOf(table: Table): Survey {
  return {
    take(holds, looksLike) {
      const at = bestCandidate(table, { name: "", holds: holds === "numbers" ? "any" : "name", looksLike })?.position;
      if (at !== undefined) table.use(at, table.headers[at], false);
      return at === undefined ? undefined : surveyed(table, at);
    },
  };
}
