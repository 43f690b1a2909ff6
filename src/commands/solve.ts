/** `oligo solve`: from a model to its equilibria. */

import * as Flags from "@oclif/core/flags";
import { OligoCommand } from "../cli/command.js";
import { exitCodeOf } from "../cli/exit-codes.js";
import { checkWritable, destinationOf } from "../cli/files/write-file.js";
import { MODEL_ARGUMENT } from "../cli/flags/arguments.js";
import { inCamelCase } from "../cli/flags/flag-types.js";
import { BENCHMARKS_FLAG, MODEL_FLAGS, OUTPUT_FLAGS, SEARCH, SEARCH_FLAGS } from "../cli/flags/shared-flags.js";
import { loadFromFlags } from "../cli/load/model.js";
import { callInterruptibly } from "../cli/threads/interruptible.js";
import { isMarket } from "../games/kinds.js";
import { InputError } from "../model/errors/input-error.js";
import type { Solution } from "../model/solution.js";

export default class Solve extends OligoCommand {
  static override summary = "Find every equilibrium of a market, and certify each.";
  static override description = "A time limit or Ctrl-C returns what was found, marked incomplete.";

  static override examples = [
    { description: "Solve a model file", command: "oligo solve models/refiners.json" },
    {
      description: "Solve a firms table alone",
      command: "oligo solve data/refiners.csv --intercept 1200 --slope 0.65",
    },
    {
      description: "Change a figure first, and write a report",
      command: "oligo solve models/refiners.json --set Northport.capacity=100 --out report.html",
    },
  ];

  static override args = MODEL_ARGUMENT;

  static override flags = {
    ...BENCHMARKS_FLAG,
    ...OUTPUT_FLAGS,
    ...MODEL_FLAGS,
    ...SEARCH_FLAGS,
    trace: Flags.string({ ...SEARCH, helpValue: "FILE.csv", description: "write each box and its fate" }),
  };

  protected override unfittedResult(solution: Solution): object {
    return solution;
  }

  async run(): Promise<number> {
    const { args, flags: given } = await this.parse(Solve);
    const flags = inCamelCase(given);
    const loaded = await loadFromFlags(args.model, { ...flags, typed: this.typed });
    const { model, files } = loaded;
    const trace = flags.trace === undefined ? undefined : { path: flags.trace, inputs: files };
    if (trace) checkTrace(trace, flags.out ?? []);
    const result = await callInterruptibly({ verb: "solve", model, options: loaded.options, trace }, loaded.locate);
    await this.present(
      isMarket(model) ? { kind: "solve", model, result: result as Solution } : { kind: "mvi", model, result },
      flags,
      loaded,
    );
    return exitCodeOf(result.status);
  }
}

function checkTrace({ path, inputs }: { path: string; inputs: readonly string[] }, reports: readonly string[]): void {
  checkWritable(path, inputs);
  if (!reports.map(destinationOf).includes(destinationOf(path))) return;
  throw new InputError({ file: path, cause: "--trace and --out name one file.", remedy: "Give each its own." });
}
