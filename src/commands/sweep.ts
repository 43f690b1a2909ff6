import { availableParallelism } from "node:os";
import { DEFAULT_DRAWS } from "../analysis/draws/sample.js";
import { command } from "../cli/command.js";
import {
  anyNumber,
  BENCHMARKS_FLAG,
  countUpTo,
  flag,
  MERGE_FLAG,
  MODEL_FLAGS,
  OUTPUT_FLAGS,
  repeated,
  SEARCH_FLAGS,
  solveOptionsFrom,
} from "../cli/flags.js";
import { presentResult, tidyRowsFrom } from "../cli/present.js";
import type { SweepFlagValues } from "../cli/sweep/load.js";
import { loadSweep } from "../cli/sweep/load.js";
import { LIMITS } from "../model/limits.js";

const MOST_JOBS = 256;

export const sweepCommand = command<SweepFlagValues>("sweep", {
  summary: "Solve a range of markets and locate the thresholds between them, or draw uncertain inputs.",
  details:
    "An axis is TARGET=VALUES, TARGET*=FACTORS or TARGET+=AMOUNTS, with a list 10,20,50 or a range FROM:TO:STEP. Several axes make a grid. Ctrl-C keeps the points that are finished.",
  examples: [
    "Run a scenario file",
    "oligo sweep scenarios/capacity.json",
    "Vary one capacity",
    "oligo sweep models/refiners.json --vary Northport.capacity=0:500:50",
    "Give the range of the price, if demand and a cost are uncertain",
    "oligo sweep models/refiners.json --draw 'demand.intercept*=normal(1,0.05)' --draw 'Northport.marginal_cost*=uniform(0.8,1.2)'",
    "Derate an owner's plants at three tax rates, and write two reports",
    "oligo sweep models/power.json --vary tax.rate=0,30,60 --vary 'Ridge.capacity*=0.5:1:0.1' --out grid.html --out grid.csv",
  ],
  args: { FILE: "a scenario file, a model file, or a firms table alone" },
  flags: [
    flag(
      "--vary <AXIS>",
      "an axis, as in A.capacity=0:50:10; it replaces a scenario's axis of the same target",
      repeated,
    ),
    flag(
      "--draw <DRAW>",
      "an uncertain input, as in 'A.marginal_cost*=normal(1,0.1)'; also uniform, lognormal and triangular",
      repeated,
    ),
    flag("--draws <N>", `how many draws to make (default ${DEFAULT_DRAWS.draws})`, countUpTo(LIMITS.sweepPoints)),
    flag("--seed <N>", `a whole number that fixes the draws (default ${DEFAULT_DRAWS.seed})`, anyNumber),
    MERGE_FLAG,
    BENCHMARKS_FLAG,
    flag("--jobs <N>", "the most threads to use (default: one for each core)", countUpTo(MOST_JOBS)),
    ...OUTPUT_FLAGS,
    ...MODEL_FLAGS,
    ...SEARCH_FLAGS,
  ],

  async run([path], flags) {
    const { out: paths = [], json = false, jobs = availableParallelism() } = flags;
    const loaded = await loadSweep(path, flags);
    const { runSweep } = await import("../cli/sweep/run.js");
    const swept = await runSweep({
      ...loaded,
      options: solveOptionsFrom(flags),
      jobs,
      paths,
      rows: tidyRowsFrom(flags),
      json,
    });
    if (swept) await presentResult(swept, flags, loaded);
  },
});
