import { command, exitCodeOf } from "../cli/command.js";
import { checkWritable, destinationOf } from "../cli/files/write-file.js";
import type { SearchFlagValues } from "../cli/flags.js";
import {
  anyText,
  BENCHMARKS_FLAG,
  flag,
  group,
  MODEL_ARGUMENT,
  MODEL_FLAGS,
  OUTPUT_FLAGS,
  SEARCH_FLAGS,
  solveOptionsFrom,
} from "../cli/flags.js";
import type { ModelFlagValues } from "../cli/load.js";
import { loadFromFlags } from "../cli/load.js";
import { presentResult } from "../cli/present.js";
import { runJob } from "../cli/threads/run-job.js";
import { isMarket } from "../games/kinds.js";
import { InputError } from "../model/input-error.js";
import type { Solution } from "../model/solution.js";

export const solveCommand = command<ModelFlagValues & SearchFlagValues & { readonly trace?: string }>("solve", {
  summary: "Find every equilibrium of a market, and certify each.",
  details: "A time limit or Ctrl-C returns what was found, marked incomplete.",
  examples: [
    "Solve a model file",
    "oligo solve models/refiners.json",
    "Solve a firms table alone",
    "oligo solve data/refiners.csv --intercept 1200 --slope 0.65",
    "Change a figure first, and write a report",
    "oligo solve models/refiners.json --set Northport.capacity=100 --out report.html",
  ],
  args: MODEL_ARGUMENT,
  flags: [
    BENCHMARKS_FLAG,
    ...OUTPUT_FLAGS,
    ...MODEL_FLAGS,
    ...SEARCH_FLAGS,
    ...group("Search", flag("--trace <FILE.csv>", "write each box and its fate", anyText)),
  ],

  async run([path], flags) {
    const loaded = await loadFromFlags(path, flags);
    const { model, files } = loaded;
    const trace = flags.trace === undefined ? undefined : { path: flags.trace, inputs: files };
    if (trace) checkTrace(trace, flags.out ?? []);
    const result = await runJob({ verb: "solve", model, options: solveOptionsFrom(flags), trace }, loaded.locate);
    process.exitCode = exitCodeOf(result.status);
    await presentResult(
      isMarket(model) ? { kind: "solve", model, result: result as Solution } : { kind: "mvi", model, result },
      flags,
      loaded,
    );
  },
});

function checkTrace({ path, inputs }: { path: string; inputs: readonly string[] }, reports: readonly string[]): void {
  checkWritable(path, inputs);
  if (!reports.map(destinationOf).includes(destinationOf(path))) return;
  throw new InputError({ file: path, cause: "--trace and --out name one file.", remedy: "Give each its own." });
}
