import type { Market } from "../games/kinds.js";
import { KINDS, kindOf } from "../games/kinds.js";
import { loadObserved } from "../input/load-observed.js";
import type { ReadOptions } from "../input/options.js";
import { InputError } from "../model/input-error.js";
import { allOf } from "../words/phrases.js";
import { diskFiles } from "./disk.js";

/** The flag that gives an assumption, as it is typed. */
function flagFor(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Joins the table of observations with the flags that go with its game. */
export function loadObservations(
  game: Market["game"],
  path: string,
  flags: ReadOptions,
): ReturnType<typeof loadObserved> {
  const { name, calibrator } = kindOf({ game });
  const own = calibrator!.assumptions;
  const isGiven = (key: string): boolean => Reflect.get(flags, key) !== undefined;
  const known = KINDS.flatMap((kind) => Object.keys(kind.calibrator?.assumptions ?? {}));
  const stray = known.find((key) => isGiven(key) && !(key in own));
  if (stray) throw new InputError({ cause: `${flagFor(stray)} does not apply to ${game}.`, remedy: "Leave it out." });
  const required = Object.keys(own).filter((key) => own[key] === "required");
  if (!required.every(isGiven)) {
    const remedy = `Give ${required.length === 2 ? "both " : ""}${allOf(required.map(flagFor))}.`;
    throw new InputError({ cause: `The table alone does not fix ${name} demand.`, remedy });
  }
  const assumptions = Object.fromEntries(Object.keys(own).map((key) => [key, Reflect.get(flags, key)]));
  return loadObserved(diskFiles(), path, { ...assumptions, game }, flags);
}
