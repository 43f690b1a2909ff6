/** Mistakes in a command line, in Oligo's words. oclif finds most of them, but suggests nothing. */
import type { Command, Config, Hook, Interfaces } from "@oclif/core";
import { InputError } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";
import { editDistance, suggestion } from "../../model/errors/suggest.js";
import { counted } from "../../words/phrases.js";
import { flagLabel } from "./help-pages.js";

/** A flag is suggested if it is within this many edits of what was typed, and they change less than this part of it. */
const TYPO = { edits: 3, part: 0.6 };

export class UsageError extends Error {}

type Definition = Pick<typeof Command, "id" | "args" | "flags">;

function mistakeIn({ id }: Definition, complaint: string): UsageError {
  return new UsageError(`${complaint}\nRun "oligo ${id} --help" for the arguments, flags and examples.`);
}

/** oclif calls this when the first word is no command. */
export const commandNotFound: Hook.CommandNotFound = ({ id, config }) =>
  Promise.reject(/^-./.test(id) ? new UsageError(unknownFlag(id, ["version"])) : unknownCommand(id, config));

export function unknownCommand(name: string, config: Pick<Config, "getPluginsList">): InputError {
  const [{ commandIDs }] = config.getPluginsList();
  const verbs = commandIDs.filter((id) => id !== "help");
  return new InputError({ cause: `There is no command ${quote(name)}.`, remedy: suggestion(name, verbs) });
}

/** oclif would read `--json=no` as `--json` and an argument, and `--constructor` as a flag, since every object has one. */
export function refuseMisreadFlags(words: readonly string[], command: Definition): void {
  const { flags } = command;
  for (const word of words) {
    if (word === "--") return;
    const [, name, equalsSign] = /^--([^=]+)(=?)/.exec(word) ?? [];
    const isSwitchWithValue = equalsSign === "=" && flags[name]?.type === "boolean";
    if (isSwitchWithValue || name in Object.prototype) throw mistakeIn(command, unknownFlag(word, Object.keys(flags)));
  }
}

/** What oclif had read when it found that the words do not fit the command. */
type Parsed = Pick<Interfaces.ParserOutput, "args" | "argv" | "flags" | "nonExistentFlags">;

export function usageErrorFrom(error: Error & { parse?: { output?: Parsed } }, command: Definition): UsageError {
  const parsed = error.parse?.output;
  const complaint = parsed ? complaintAboutWords(parsed, command) : complaintAboutValue(error.message, command);
  return mistakeIn(command, complaint ?? error.message);
}

function complaintAboutWords(parsed: Parsed, { id, args, flags }: Definition): string | undefined {
  const isGiven = (name: string): boolean => name in parsed.flags;
  const option = (name: string): string => `option '${flagLabel(name, flags[name])}'`;
  for (const [name, { required, exclusive }] of Object.entries(flags)) {
    if (required && !isGiven(name)) return `required ${option(name)} not specified`;
    const rival = exclusive?.find(isGiven);
    if (rival && isGiven(name)) return `${option(name)} cannot be used with ${option(rival)}`;
  }
  const [unknown] = parsed.nonExistentFlags;
  if (unknown) return unknownFlag(unknown, Object.keys(flags));
  for (const [name, { required, description }] of Object.entries(args)) {
    if (required && parsed.args[name] === undefined) return `${name.toUpperCase()} is missing: ${description}`;
  }
  const most = Object.keys(args).length;
  if (parsed.argv.length <= most) return undefined;
  return `too many arguments for '${id}'. Expected ${counted(most, "argument")} but got ${parsed.argv.length}.`;
}

/** Of a value that is missing, repeated or refused, oclif's error has only a message. */
function complaintAboutValue(message: string, { flags }: Definition): string | undefined {
  const [, name, reason] = /^(?:Flag|Parsing) --(\S+)\s+(.*?)(?:\nSee more help with --help)?$/s.exec(message) ?? [];
  if (name === undefined) return undefined;
  if (reason === "expects a value") return `option '${flagLabel(name, flags[name])}' argument missing`;
  return `--${name}: ${reason === "can only be specified once" ? "The flag can be given only once." : reason}`;
}

function unknownFlag(word: string, names: readonly string[]): string {
  const complaint = `unknown option '${word}'`;
  // Only `oligo` itself takes --version, which is no slip for --diversions.
  const meant = word.startsWith("--") && word !== "--version" ? nearestFlags(word, [...names, "help"]) : [];
  if (meant.length === 0) return complaint;
  return `${complaint}\n(Did you mean ${meant.length > 1 ? "one of " : ""}${meant.join(", ")}?)`;
}

function nearestFlags(word: string, names: readonly string[]): string[] {
  const [typed] = word.slice("--".length).toLowerCase().split("=");
  const near = names
    .map((name) => ({ name, edits: editDistance(typed, name) }))
    .filter(({ name, edits }) => edits <= TYPO.edits && edits < TYPO.part * Math.max(typed.length, name.length));
  const fewest = Math.min(...near.map(({ edits }) => edits));
  return near
    .filter(({ edits }) => edits === fewest)
    .map(({ name }) => `--${name}`)
    .sort();
}
