import { availableParallelism } from "node:os";
import { Args, Flags } from "@oclif/core";
import { OligoCommand } from "../cli/command.js";
import { modelFlags, outputFlags, searchFlags, solveOptionsFrom } from "../cli/flags.js";

export default class Sweep extends OligoCommand {
  static override summary = "Solve a range of markets, and locate the thresholds between them.";

  static override description =
    `An axis is TARGET=VALUES, TARGET*=FACTORS or TARGET+=AMOUNTS, with a list 10,20,50 or a range FROM:TO:STEP.

Several axes make a grid. Ctrl-C keeps the points that are finished.`;

  static override examples = [
    { description: "Run a scenario file", command: "oligo sweep scenarios/capacity.json" },
    {
      description: "Vary one capacity",
      command: "oligo sweep models/refiners.json --vary Northport.capacity=0:500:50",
    },
    {
      description: "Derate an owner's plants at three tax rates, and write two reports",
      command:
        "oligo sweep models/power.json --vary tax.rate=0,30,60 --vary 'Ridge.capacity*=0.5:1:0.1' --out grid.html --out grid.csv",
    },
  ];

  static override args = {
    file: Args.string({ required: true, description: "a scenario file, a model file, or a firms table alone" }),
  };

  static override flags = {
    vary: Flags.string({
      description: "an axis, as in A.capacity=0:50:10; it replaces a scenario's axis of the same target",
      helpValue: "AXIS",
      multiple: true,
      multipleNonGreedy: true,
    }),
    jobs: Flags.integer({
      description: "the most threads to use (default: one for each core)",
      helpValue: "N",
      min: 1,
      max: 256,
    }),
    ...outputFlags,
    ...modelFlags,
    ...searchFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Sweep);
    const { out: paths = [], plants, json, jobs = availableParallelism() } = flags;
    const [{ loadSweep }, { runSweep }] = await Promise.all([
      import("../cli/sweep/load.js"),
      import("../cli/sweep/run.js"),
    ]);
    const loaded = await loadSweep(args.file, flags);
    const request = { ...loaded, options: solveOptionsFrom(flags), jobs, paths, plants, json };
    const swept = await runSweep(request);
    if (swept) await this.present(swept, flags, loaded);
  }
}
