import { command, EXIT } from "../cli/command.js";
import { diskFiles } from "../cli/files/disk.js";
import type { SearchFlagValues } from "../cli/flags.js";
import { LIMIT_FLAGS, MODEL_ARGUMENT, MODEL_FLAGS, REPORT_FLAGS, solveOptionsFrom } from "../cli/flags.js";
import type { ModelFlagValues } from "../cli/load.js";
import { loadFromFlags } from "../cli/load.js";
import { presentResult } from "../cli/present.js";
import { runJob } from "../cli/threads/run-job.js";
import { loadPoint } from "../input/load-point.js";
import { joinSources } from "../model/sources.js";

export const verifyCommand = command<ModelFlagValues & SearchFlagValues>("verify", {
  summary: "Test a claimed point against every firm's best deviation.",
  details: "A point given to few digits needs a --tolerance to match, such as 1e-6.",
  examples: ["oligo verify models/refiners.json data/refiners-claimed.csv --tolerance 1e-6"],
  args: { ...MODEL_ARGUMENT, POINT: "a table of firm, plant or product, and quantity or price" },
  flags: [...REPORT_FLAGS, ...MODEL_FLAGS, ...LIMIT_FLAGS],

  async run([path, pointPath], flags) {
    const loaded = await loadFromFlags(path, flags);
    const { model, locate } = loaded;
    const { point, ...claimed } = await loadPoint(diskFiles(), pointPath, model, flags);
    const result = await runJob({ verb: "verify", model, point, options: solveOptionsFrom(flags) }, locate);
    const isOpen = result.warnings.some(({ code }) => code === "undecided");
    process.exitCode = result.equilibrium ? EXIT.done : isOpen ? EXIT.undecided : EXIT.provenNone;
    await presentResult({ kind: "verify", model, point, result }, flags, joinSources(loaded, claimed));
  },
});
