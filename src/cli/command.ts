import { Command, Errors } from "@oclif/core";
import { InputError } from "../model/input-error.js";
import type { Status } from "../model/solution.js";
import type { Sources } from "../model/sources.js";
import { closest } from "../model/suggest.js";
import type { Subject } from "../report/subject.js";
import type { OutputFlagValues } from "./present.js";

export const EXIT = { done: 0, bug: 1, badInput: 2, provenNone: 3, undecided: 4 } as const;

export function exitCodeOf(status: Status): number {
  if (status === "none" || status === "infeasible") return EXIT.provenNone;
  return status === "undecided" ? EXIT.undecided : EXIT.done;
}

/** A word as a shell would take it again. */
function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The parser's complaint, with the flag probably meant. Its advice on the order of arguments is not true of Oligo. */
function usageMessage(error: Error, flagNames: readonly string[]): string {
  const message = error.message.replace(/\s*(Note: .* multiple values|See more help with --help).*/s, "");
  const [unknown] = "flags" in error && Array.isArray(error.flags) ? (error.flags as string[]) : [];
  const meant = unknown && closest(unknown.replace(/^-+|=.*/g, ""), flagNames);
  return meant ? `${message}. Did you mean --${meant}?` : message;
}

/** What all commands share: one way to present a result, and bad input as exit 2 with no stack trace. */
export abstract class OligoCommand extends Command {
  protected async present(subject: Subject, flags: OutputFlagValues, { files, notes }: Sources): Promise<void> {
    const { presentResult } = await import("./present.js");
    const command = ["oligo", this.id ?? "", ...this.argv].map(shellWord).join(" ");
    await presentResult(subject, flags, { version: this.config.version, command, files, notes });
  }

  protected override catch(error: Error): Promise<void> {
    if (error instanceof Errors.ExitError) throw error;
    process.exitCode = EXIT.badInput;
    if (error instanceof InputError) {
      for (const problem of error.problems) this.logToStderr(`Error: ${new InputError(problem).message}`);
    } else if (error instanceof Errors.CLIError || "parse" in error) {
      this.logToStderr(`Error: ${usageMessage(error, Object.keys(this.ctor.flags ?? {}))}`);
      this.logToStderr(`Run "oligo ${this.id} --help" for the arguments, flags and examples.`);
    } else {
      this.logToStderr(`This is a bug in Oligo, not in your input.\n${error.stack}`);
      process.exitCode = EXIT.bug;
    }
    return Promise.resolve();
  }
}
