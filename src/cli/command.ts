/** What all commands share. A command's `run` returns its exit code, and throws an `InputError` at bad input. */

import type { Interfaces } from "@oclif/core";
import { Command } from "@oclif/core/command";
import type { Solution } from "../model/solution.js";
import type { Sources } from "../model/sources.js";
import { jsonOf } from "../report/formats/json.js";
import type { Subject } from "../report/subject.js";
import { commandLine } from "../words/command-line.js";
import { refuseMisreadFlags, usageErrorFrom } from "./oclif/usage.js";
import type { OutputFlagValues } from "./present.js";
import { presentResult } from "./present.js";
import { print } from "./standard-streams.js";
import { Unfitted } from "./unfitted.js";

type Values = Record<string, unknown>;

export abstract class OligoCommand extends Command {
  static override flags = {};

  abstract override run(): Promise<number>;

  /** oclif's parser, with its complaints in Oligo's words. */
  protected override async parse<Flags extends Values, Base extends Values, Args extends Values>(
    command: Interfaces.Input<Flags, Base, Args>,
  ): Promise<Interfaces.ParserOutput<Flags, Base, Args>> {
    refuseMisreadFlags(this.argv, this.ctor);
    return super.parse(command).catch((error: Error) => {
      throw usageErrorFrom(error, this.ctor);
    });
  }

  /** A failure is for `main` to report. oclif would set the exit code of the whole process. */
  protected override async catch(error: Error): Promise<never> {
    const result = error instanceof Unfitted && error.solution && this.unfittedResult?.(error.solution);
    if (result && this.argv.includes("--json")) for (const piece of jsonOf(result)) await print(piece);
    throw error;
  }

  /** What `--json` prints if the time runs out while the model is being fitted. */
  protected unfittedResult?(solution: Solution): object;

  /** The command line's words, after `oligo`. */
  protected get typed(): string[] {
    return [this.ctor.id, ...this.argv];
  }

  protected present(subject: Subject, flags: OutputFlagValues, { files, notes }: Sources): Promise<void> {
    const command = commandLine(this.typed);
    return presentResult(subject, flags, { version: this.config.version, command, files, notes });
  }
}
