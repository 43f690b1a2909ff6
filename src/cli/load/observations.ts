/** Reads the table of observations that `calibrate` is given, with the assumptions that its flags make. */

import type { Market } from "../../games/kinds.js";
import { calibratorOf, KINDS, kindOf } from "../../games/kinds.js";
import { loadObserved } from "../../input/load-observed.js";
import type { ReadOptions } from "../../input/read-options.js";
import type { Recipe } from "../../input/rows/recipe.js";
import { InputError } from "../../model/errors/input-error.js";
import { flagFor } from "../../words/command-line.js";
import { allOf } from "../../words/phrases.js";
import { diskFiles } from "../files/read-file.js";
import type { NamedText } from "../flags/flag-types.js";

export interface ObservedFlagValues extends ReadOptions {
  readonly demand?: string;
  readonly columns?: readonly NamedText[];
  readonly where?: readonly NamedText[];
}

function byName(given: readonly NamedText[]): Record<string, string[]> {
  const textsOf = (name: string): string[] => given.filter((each) => each.name === name).map(({ text }) => text);
  return Object.fromEntries(given.map(({ name }) => [name, textsOf(name)]));
}

export function recipeFrom({ columns = [], where }: ObservedFlagValues): Recipe {
  const entries = Object.entries(byName(columns)).map(([name, [text, again]]) => {
    if (again !== undefined)
      throw new InputError({ column: "--columns", cause: `${name} is given twice.`, remedy: "Keep one." });
    if (text.startsWith("=")) return [name, { formula: text.slice(1) }];
    // An empty header leaves the column out.
    return [name, text === "" ? null : text];
  });
  return { columns: Object.fromEntries(entries), where: where && byName(where) };
}

/** Joins the table of observations with the flags that go with its game. */
export function loadObservations(
  game: Market["game"],
  path: string,
  flags: ObservedFlagValues,
): ReturnType<typeof loadObserved> {
  const { name } = kindOf({ game });
  const demand = flags.demand === undefined ? undefined : { type: flags.demand };
  const own = calibratorOf({ game, demand }).assumptions;
  const given = new Map<string, unknown>(Object.entries(flags));
  const isGiven = (key: string): boolean => given.get(key) !== undefined;
  const known = KINDS.flatMap((kind) => Object.keys(kind.calibrator?.assumptions ?? {}));
  const stray = known.find((key) => isGiven(key) && !(key in own));
  if (stray)
    throw new InputError({
      cause: `${flagFor(stray)} does not apply to ${flags.demand ? `${flags.demand} demand` : game}.`,
      remedy: "Leave it out.",
    });
  const required = Object.keys(own).filter((key) => own[key] === "required");
  if (!required.every(isGiven)) {
    const remedy = `Give ${allOf(
      Object.keys(own)
        .filter((key) => key !== "rest")
        .map(flagFor),
    )}, or a margin in the table in place of the last.`;
    throw new InputError({ cause: `The table alone does not fix ${name} demand.`, remedy });
  }
  const assumptions = Object.fromEntries(Object.keys(own).map((key) => [key, given.get(key)]));
  return loadObserved(diskFiles(), path, { ...assumptions, game, demand }, { ...flags, recipe: recipeFrom(flags) });
}
