/** Warnings of a header that seems to bear on the answer and is not used, or is used as something that it is not. */
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import type { Adjustment } from "../../model/declarations/likeness.js";
import { quote } from "../../model/errors/problems.js";
import { alteringWordIn, type Candidate, candidatesFor, objectionTo, roughNumbers } from "../headers/candidates.js";
import { isDisplacedIn, type Positions } from "../headers/match-columns.js";
import { groupAlike, isCoarser } from "../headers/row-groups.js";
import type { Table } from "../table/table.js";
import { isRule, type Recipe } from "./recipe.js";

/** Call once every use is declared. A column that the model names or computes is settled, and gets no rival. */
export function warnOfBearingColumns(
  table: Table,
  columns: readonly Column[],
  positions: Positions,
  recipe: Recipe,
): void {
  const entries = recipe.columns ?? {};
  const warned = new Set<number>();
  const warn = ({ position, header }: Candidate, looksLike: string, remedy: string): void => {
    if (warned.has(position) || table.wasNoted(header.text)) return;
    warned.add(position);
    table.note("doubtful-column", `${quote(header.text)} is not used, though it looks like ${looksLike}. ${remedy}`);
  };
  for (const column of columns) {
    const { name, adjustedBy = [] } = column;
    const entry = entries[name];
    const taken = positions.get(name);
    if (taken !== undefined && !isRule(entry)) warnOfMeaning(table, column, taken);
    for (const adjustment of taken === undefined || isRule(entry) ? [] : adjustedBy) {
      // A total has its parts in it already.
      if (adjustment.operator === "+" && table.header(taken ?? 0).words.includes("total")) continue;
      const found = findAdjustment(table, adjustment);
      if (!found) continue;
      const line = lineFor(table, name, taken, adjustment, found);
      warn(
        found,
        adjustment.what,
        adjustment.operator ? `If ${name} does not allow for it, say ${line}.` : "The model has no place for it.",
      );
    }
    const isSpare = isDisplacedIn(positions, column, columns) || (taken === undefined && isStandIn(name, columns));
    const rival = entry === undefined && !isSpare ? findRival(table, column, taken) : undefined;
    if (!rival) continue;
    const instead = taken === undefined ? "" : ` in place of ${quote(table.headers[taken])}`;
    const proviso = column.looksLike?.onlyIf ? `, if ${column.looksLike.onlyIf}` : "";
    warn(rival, name, `To use it${instead}${proviso}, say ${table.remedies.columns({ [name]: rival.header.text })}.`);
  }
}

/** A column that may stand for a required one adds nothing once that is given. */
function isStandIn(name: string, columns: readonly Column[]): boolean {
  return columns.some(
    ({ name: other, requiredUnless = [] }) => requiredUnless.length > 0 && [other, ...requiredUnless].includes(name),
  );
}

/** An unused header that would change the answer if it were read as this column. */
function findRival(table: Table, column: Column, taken: number | undefined): Candidate | undefined {
  const isOwner = column.name === FIRM.name;
  // A row's own name changes no answer, and a missing capacity has a note of its own.
  if (!isNumeric(column) && !isOwner && !column.ofDemand) return undefined;
  if (taken === undefined && column.name === "capacity") return undefined;
  return candidatesFor(table, column).find(({ position, objection, otherWords, isOfItsKind }) => {
    if (objection !== undefined || !isOfItsKind) return false;
    if (taken === undefined)
      return isNumeric(column) ? roughNumbers(table, position).some(Boolean) : otherWords.length === 0;
    if (isOwner) return isCoarser(table, position, taken);
    if (!isNumeric(column)) return !groupAlike(table, position, taken);
    return String(roughNumbers(table, position)) !== String(roughNumbers(table, taken));
  });
}

function findAdjustment(table: Table, { looksLike, operator }: Adjustment): Candidate | undefined {
  const neutral = operator === "*" ? 1 : 0;
  return candidatesFor(table, { name: "", holds: "any", looksLike }).find(
    ({ position, objection }) =>
      objection === undefined && roughNumbers(table, position).some((value) => value !== neutral),
  );
}

function lineFor(
  table: Table,
  name: string,
  taken: number | undefined,
  adjustment: Adjustment,
  found: Candidate,
): string {
  const isPercent = adjustment.operator === "*" && roughNumbers(table, found.position).some((value = 0) => value > 1);
  const given = `given_${name}`;
  return table.remedies.columns({
    [given]: table.headers[taken ?? 0],
    [adjustment.name]: found.header.text,
    [name]: { formula: `${given} ${adjustment.operator} ${adjustment.name}${isPercent ? " / 100" : ""}` },
  });
}

/** A column's name and the model's word both hold, but are questioned where the header plainly says otherwise. */
function warnOfMeaning(table: Table, column: Column, position: number): void {
  if (!isNumeric(column) || !column.looksLike) return;
  const header = table.header(position);
  // A limit is in whatever unit the market's quantities are.
  if (column.holds === "ceiling" && alteringWordIn(header, column) === undefined) return;
  const objection = objectionTo(header, column);
  if (objection) table.note("doubtful-column", `${quote(header.text)} is read as ${column.name}, though ${objection}.`);
}
