import type { Intervention } from "../analysis/compare.js";
import { command, exitCodeOf } from "../cli/command.js";
import type { SearchFlagValues } from "../cli/flags.js";
import {
  flag,
  MERGE_FLAG,
  MODEL_ARGUMENT,
  MODEL_FLAGS,
  OUTPUT_FLAGS,
  repeated,
  SEARCH_FLAGS,
  solveOptionsFrom,
} from "../cli/flags.js";
import type { ModelFlagValues } from "../cli/load.js";
import { loadFromFlags, requireMarket } from "../cli/load.js";
import { presentResult } from "../cli/present.js";
import { runJob } from "../cli/threads/run-job.js";

export const compareCommand = command<ModelFlagValues & SearchFlagValues & Intervention>("compare", {
  summary: "Solve a market before and after a merger or any other change.",
  details: "Here --set changes only the market after, unless it is to an observation or an assumption.",
  examples: [
    "A merger",
    "oligo compare models/sodas.json --merge Fizz --merge Spark",
    "A merger with a cost saving and a divested plant",
    "oligo compare models/power.json --merge Ridge --merge Valley --set 'Ridge.marginal_cost*=0.95' --set 'Valley Coal.firm=Entrant'",
    "A tax rise",
    "oligo compare models/power.json --set tax.rate=40 --out tax.html",
  ],
  args: MODEL_ARGUMENT,
  flags: [
    MERGE_FLAG,
    flag(
      "--demand <TYPE>",
      "for a model of observations, also compare under this form of demand; repeatable",
      repeated,
    ),
    ...OUTPUT_FLAGS,
    ...MODEL_FLAGS,
    ...SEARCH_FLAGS,
  ],

  async run([path], { merge, demand, set = [], ...flags }) {
    const loaded = await loadFromFlags(path, flags, set);
    const market = requireMarket(loaded.model, path, "compare");
    const job = {
      verb: "compare",
      model: market,
      intervention: { merge, set, demand },
      options: solveOptionsFrom(flags),
    } as const;
    const { comparison: result, ...sides } = await runJob(job, loaded.locate);
    process.exitCode = exitCodeOf(result.before.status) || exitCodeOf(result.after.status);
    await presentResult({ kind: "compare", ...sides, result }, flags, loaded);
  },
});
