/** The kinds of value that a flag can take, and how a flag's name becomes the library's. */
import type { Interfaces } from "@oclif/core";
import { error } from "@oclif/core/errors";
import * as Flags from "@oclif/core/flags";

/** Lets a flag be given many times, with one value each. Otherwise `--set X MODEL` would swallow the model. */
export const REPEATABLE = { multiple: true, multipleNonGreedy: true } as const;

type FlagType<Value> = Interfaces.FlagDefinition<Value>;

/** `read` gives nothing for a text that it refuses, and `complaint` says why. */
function flagType<Value>(read: (text: string) => Value | undefined, complaint: string): FlagType<Value> {
  const parse = async (text: string): Promise<unknown> => read(text) ?? error(`"${text}" ${complaint}.`);
  // oclif's types cannot tell that a value of a type not yet known is no list.
  return Flags.custom<unknown>({ parse }) as FlagType<Value>;
}

function numberThat(holds: (value: number) => boolean, expected: string): FlagType<number> {
  return flagType((text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    return Number.isFinite(value) && holds(value) ? value : undefined;
  }, `is not ${expected}`);
}

export const anyNumber = numberThat(() => true, "a number");
export const positiveNumber = numberThat((value) => value > 0, "a number above 0");

export function countUpTo(most: number): FlagType<number> {
  const expected = most < Infinity ? `a whole number from 1 to ${most}` : "a whole number above 0";
  return numberThat((value) => Number.isInteger(value) && value >= 1 && value <= most, expected);
}

export function oneOf<const Choice extends string | number>(...choices: Choice[]): FlagType<Choice> {
  return flagType((text) => choices.find((choice) => String(choice) === text), `is not ${choices.join(" or ")}`);
}

/** Written as `NAME=TEXT`. */
export interface NamedText {
  readonly name: string;
  readonly text: string;
}

export const namedText = flagType<NamedText>((written) => {
  const [, name, text] = /^([^=]+)=(.*)$/s.exec(written) ?? [];
  return name === undefined ? undefined : { name, text };
}, "has no name before an = sign");

type CamelCase<Name> = Name extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<CamelCase<Tail>>}` : Name;
type InCamelCase<Values> = { [Name in keyof Values as CamelCase<Name>]: Values[Name] };

/** The library's options are named as the flags are, but in camel case: `--time-limit` is `timeLimit`. */
export function inCamelCase<Values extends object>(flags: Values): InCamelCase<Values> {
  const renamed = Object.entries(flags).map(([name, value]) => [
    name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    value,
  ]);
  return Object.fromEntries(renamed);
}
