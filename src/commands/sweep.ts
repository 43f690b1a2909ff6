/** `oligo sweep`: many markets, along axes or drawn at random. */

import { availableParallelism } from "node:os";
import * as Flags from "@oclif/core/flags";
import { DEFAULT_DRAWS } from "../analysis/draws/latin-hypercube.js";
import { OligoCommand } from "../cli/command.js";
import { EXIT } from "../cli/exit-codes.js";
import { word } from "../cli/flags/arguments.js";
import { anyNumber, countUpTo, inCamelCase, REPEATABLE } from "../cli/flags/flag-types.js";
import {
  BENCHMARKS_FLAG,
  MERGE_FLAG,
  MODEL_FLAGS,
  OUTPUT_FLAGS,
  SEARCH_FLAGS,
  solveOptionsFrom,
} from "../cli/flags/shared-flags.js";
import { loadSweep } from "../cli/load/scenario.js";
import { tidyRowsFrom } from "../cli/present.js";
import { LIMITS } from "../model/size-limits.js";

const MOST_JOBS = 256;

export default class Sweep extends OligoCommand {
  static override summary =
    "Solve a range of markets and locate the thresholds between them, or draw uncertain inputs.";
  static override description =
    "An axis is TARGET=VALUES, TARGET*=FACTORS or TARGET+=AMOUNTS, with a list 10,20,50 or a range FROM:TO:STEP. Several axes make a grid. Ctrl-C keeps the points that are finished.";

  static override examples = [
    { description: "Run a scenario file", command: "oligo sweep scenarios/capacity.json" },
    {
      description: "Vary one capacity",
      command: "oligo sweep models/refiners.json --vary Northport.capacity=0:500:50",
    },
    {
      description: "Give the range of the price, if demand and a cost are uncertain",
      command:
        "oligo sweep models/refiners.json --draw 'demand.intercept*=normal(1,0.05)' --draw 'Northport.marginal_cost*=uniform(0.8,1.2)'",
    },
    {
      description: "Derate an owner's plants at three tax rates, and write two reports",
      command:
        "oligo sweep models/power.json --vary tax.rate=0,30,60 --vary 'Ridge.capacity*=0.5:1:0.1' --out grid.html --out grid.csv",
    },
  ];

  static override args = {
    file: word({ description: "a scenario file, a model file, or a firms table alone", required: true }),
  };

  static override flags = {
    vary: Flags.string({
      ...REPEATABLE,
      helpValue: "AXIS",
      description: "an axis, as in A.capacity=0:50:10; it replaces a scenario's axis of the same target",
    }),
    draw: Flags.string({
      ...REPEATABLE,
      helpValue: "DRAW",
      description: "an uncertain input, as in 'A.marginal_cost*=normal(1,0.1)'; also uniform, lognormal and triangular",
    }),
    draws: countUpTo(LIMITS.sweepPoints)({
      helpValue: "N",
      description: `how many draws to make (default ${DEFAULT_DRAWS.draws})`,
    }),
    seed: anyNumber({
      helpValue: "N",
      description: `a whole number that fixes the draws (default ${DEFAULT_DRAWS.seed})`,
    }),
    ...MERGE_FLAG,
    ...BENCHMARKS_FLAG,
    jobs: countUpTo(MOST_JOBS)({ helpValue: "N", description: "the most threads to use (default: one for each core)" }),
    ...OUTPUT_FLAGS,
    ...MODEL_FLAGS,
    ...SEARCH_FLAGS,
  };

  async run(): Promise<number> {
    const { args, flags: given } = await this.parse(Sweep);
    const flags = inCamelCase(given);
    const { out: paths = [], json, jobs = availableParallelism() } = flags;
    const loaded = await loadSweep(args.file, { ...flags, typed: this.typed });
    const { runSweep } = await import("../cli/sweep/run.js");
    const swept = await runSweep({
      ...loaded,
      options: solveOptionsFrom(flags),
      jobs,
      paths,
      rows: tidyRowsFrom(flags),
      json,
    });
    if (swept) await this.present(swept, flags, loaded);
    return EXIT.done;
  }
}
