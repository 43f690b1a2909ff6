import { resolve } from "node:path";
import { Flags } from "@oclif/core";
import { exitCodeOf, OligoCommand } from "../cli/command.js";
import { modelArgument, modelFlags, outputFlags, searchFlags, solveOptionsFrom } from "../cli/flags.js";
import { InputError } from "../model/input-error.js";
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

  static override args = { model: modelArgument };

  static override flags = {
    ...outputFlags,
    ...modelFlags,
    ...searchFlags,
    trace: Flags.string({ helpGroup: "SEARCH", description: "write each box and its fate", helpValue: "FILE.csv" }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Solve);
    if (flags.out?.some((path) => flags.trace && resolve(path) === resolve(flags.trace))) {
      throw new InputError({
        file: flags.trace,
        cause: "--trace and --out name one file.",
        remedy: "Give each its own.",
      });
    }
    const runner = new (await import("../cli/job/runner.js")).Runner();
    const loaded = await (await import("../cli/load.js")).loadFromFlags(args.model, flags);
    const { model, files } = loaded;
    const trace = flags.trace === undefined ? undefined : { path: flags.trace, inputs: files };
    const result = await runner.run({ verb: "solve", model, options: solveOptionsFrom(flags), trace }, loaded.locate);
    process.exitCode = exitCodeOf(result.status);
    await this.present(
      model.game === "mvi" ? { kind: "mvi", model, result } : { kind: "solve", model, result: result as Solution },
      flags,
      loaded,
    );
  }
}
