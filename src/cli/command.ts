import { Command, Errors } from "@oclif/core";
import { InputError } from "../model/input-error.js";
import type { Status, Warning } from "../model/solution.js";
import type { Subject } from "../report/subject.js";
import type { OutputFlagValues } from "./present.js";

export const EXIT = { done: 0, badInput: 2, provenNone: 3, undecided: 4 } as const;

export function exitCodeOf(status: Status): number {
  if (status === "none" || status === "infeasible") return EXIT.provenNone;
  return status === "undecided" ? EXIT.undecided : EXIT.done;
}

/** What all commands share: warnings and errors go to standard error, and bad input is exit 2 with no stack trace. */
export abstract class OligoCommand extends Command {
  protected printWarnings(warnings: readonly Warning[]): void {
    for (const { message } of warnings) this.logToStderr(`Note: ${message}`);
  }

  /** Prints a result and writes its reports. `notes` are about the input, and go with the result's own warnings. */
  protected async present(
    subject: Subject,
    flags: OutputFlagValues,
    { files, notes }: { readonly files: readonly string[]; readonly notes: readonly Warning[] },
  ): Promise<void> {
    const { present } = await import("./present.js");
    await present(subject, flags, { version: this.config.version, command: this.commandLine, files }, this.width);
    this.printWarnings([...notes, ...subject.result.warnings]);
  }

  /** The columns that a table or plot may use. */
  protected get width(): number {
    return process.stdout.columns || Number(process.env.COLUMNS) || 120;
  }

  /** The command as a shell would take it again. */
  protected get commandLine(): string {
    const quoted = (word: string): string =>
      /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
    return ["oligo", this.id ?? "", ...this.argv].map(quoted).join(" ");
  }

  protected override catch(error: Error): Promise<void> {
    if (error instanceof Errors.ExitError) throw error;
    if (error instanceof InputError) {
      for (const problem of error.problems) this.logToStderr(`Error: ${new InputError(problem).message}`);
    } else if (error instanceof Errors.CLIError || "parse" in error) {
      this.logToStderr(`Error: ${error.message.replace(/\s*See more help with --help/, "")}`);
      this.logToStderr(`Run "oligo ${this.id} --help" for the arguments, flags and examples.`);
    } else {
      this.logToStderr(`This is a bug in Oligo, not in your input.\n${error.stack}`);
      process.exitCode = 1;
      return Promise.resolve();
    }
    process.exitCode = EXIT.badInput;
    return Promise.resolve();
  }
}
