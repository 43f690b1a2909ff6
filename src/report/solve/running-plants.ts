/** What many equilibria have in common, and the plants in which they differ. */

import type { Market } from "../../games/kinds.js";
import { rowNames } from "../../games/kinds.js";
import { groupedBy, ownersOf } from "../../model/rows.js";
import type { Solution } from "../../model/solution.js";
import { hasWarning } from "../../model/warnings.js";
import { greatest, least } from "../../numeric/vectors.js";
import { allOf, counted, listed } from "../../words/phrases.js";
import type { Section } from "../document.js";
import { note, present, section } from "../document.js";
import { tabulate } from "../table.js";

/** A reader compares fewer equilibria than this by eye. */
const FEWEST_SUMMARISED = 4;

function runningOf({ running, equilibria }: Solution): Solution["running"] {
  return equilibria.length >= FEWEST_SUMMARISED ? running : undefined;
}

export function runningSentence({ firms }: Market, solution: Solution): string | null {
  const running = runningOf(solution);
  if (!running) return null;
  const { always, never, inDoubt } = running;
  const phrase = (rows: readonly number[], one: string, many: string): string | false =>
    rows.length > 0 && counted(rows.length, one, many);
  const parts = present([
    phrase(always, "always runs", "always run"),
    phrase(never, "never runs", "never run"),
    phrase(inDoubt, "is in doubt", "are in doubt"),
  ]);
  const mayTie = ownersOf(firms).length < firms.length || hasWarning(solution.warnings, "tied");
  const caveat = mayTie
    ? " Where plants tie in cost within a firm or among price-takers, one may run in place of another."
    : "";
  return `Of the ${counted(always.length + never.length + inDoubt.length, "plant")}, ${allOf(parts)}${solution.complete ? "" : ", counting the equilibria that are not listed"}.${caveat}`;
}

/** Plants that differ in nothing but their names share a row. */
export function runningSections(market: Market, solution: Solution): Section[] {
  const running = runningOf(solution);
  if (!running) return [];
  const { equilibria } = solution;
  const names = rowNames(market);
  const keyOf = (row: number): string =>
    JSON.stringify({ ...market.firms[row], firm: undefined, plant: undefined, labels: undefined });
  const groups = Array.from(groupedBy(running.inDoubt, keyOf).values(), (rows) => {
    const counts = equilibria.map(({ point }) => rows.filter((row) => point[row] > 0).length);
    return { rows, least: least(counts), most: greatest(counts) };
  });
  const named = (rows: readonly number[]): string => listed(rows.map((row) => names[row]));
  const notes = present([
    !solution.complete && "The last two columns are of the equilibria listed.",
    running.always.length > 0 && `Always running: ${named(running.always)}.`,
    running.never.length > 0 && `Never running: ${named(running.never)}.`,
  ]);
  return section(
    "Plants in doubt",
    tabulate(
      "groups of like plants",
      groups.sort((a, b) => b.most - b.least - (a.most - a.least)),
      [
        { key: "plants", header: "Like plants", read: ({ rows }) => named(rows) },
        { key: "count", header: "Plants", style: "count", read: ({ rows }) => rows.length },
        { key: "fewest", header: "Fewest running", style: "count", read: (group) => group.least },
        { key: "most", header: "Most running", style: "count", read: (group) => group.most },
      ],
    ),
    note(notes.join(" ") || "Every plant is in doubt."),
  );
}
