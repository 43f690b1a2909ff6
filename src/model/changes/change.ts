/** What a change is: a target, an operator and a value, as in `A.capacity*=0.5`. */
import { InputError, type InputProblem } from "../errors/input-error.js";

export interface Change {
  /** A row's column, as in `NAME.column`, or a setting, as in `demand.slope` or `lines.NAME.capacity`. */
  readonly target: string;
  readonly operator: "=" | "*=" | "+=";
  /** Text for a name, as of an owner, or for a word that stands for a number. */
  readonly value: number | string;
}

/** One market of a sweep, as changes to the model. */
export interface Case {
  readonly label?: string;
  /** Its weight in a mean over the cases. Default 1. */
  readonly duration?: number;
  readonly changes: readonly Change[];
}

export function refuse({ target }: Pick<Change, "target">, problem: InputProblem): never {
  throw new InputError({ ...problem, column: target });
}

/** A target's parts before and after its last dot: names may hold dots, but columns and keys do not. */
export function splitTarget(target: string): [name: string, key: string] {
  const dot = target.lastIndexOf(".");
  return dot < 0 ? ["", target] : [target.slice(0, dot).trim(), target.slice(dot + 1).trim()];
}

/** What `current` becomes. An unlimited bound stays unlimited unless it is set, or multiplied by 0. */
export function changedNumber(current: number, change: Change): number {
  const { operator, value } = change;
  if (typeof value !== "number") refuse(change, { cause: "This target takes a number.", remedy: "Give one." });
  if (operator === "=") return value;
  if (operator === "+=") return current + value;
  return value === 0 ? 0 : current * value;
}

/** Scaling or shifting bounds that are all unlimited does nothing, which the user cannot have meant. */
export function refuseIfUnlimited(bounds: readonly number[], change: Change): void {
  if (change.operator === "=" || bounds.some((bound) => Number.isFinite(changedNumber(bound, change)))) return;
  refuse(change, { cause: `It is unlimited, so ${change.operator} changes nothing.`, remedy: "Set a value with =." });
}
