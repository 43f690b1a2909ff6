/** `oligo compare`: a market before and after a change. */

import * as Flags from "@oclif/core/flags";
import { unsolved } from "../analysis/compare.js";
import { OligoCommand } from "../cli/command.js";
import { EXIT, exitCodeOf } from "../cli/exit-codes.js";
import { MODEL_ARGUMENT } from "../cli/flags/arguments.js";
import { inCamelCase, REPEATABLE } from "../cli/flags/flag-types.js";
import { MERGE_FLAG, MODEL_FLAGS, OUTPUT_FLAGS, SEARCH_FLAGS } from "../cli/flags/shared-flags.js";
import { loadFromFlags, requireMarket } from "../cli/load/model.js";
import { callInterruptibly } from "../cli/threads/interruptible.js";
import type { Solution } from "../model/solution.js";

export default class Compare extends OligoCommand {
  static override summary = "Solve a market before and after a merger or any other change.";
  static override description =
    "Here --set changes only the market after, unless it is to an observation or an assumption.";

  static override examples = [
    { description: "A merger", command: "oligo compare models/sodas.json --merge Fizz --merge Spark" },
    {
      description: "A merger with a cost saving and a divested plant",
      command:
        "oligo compare models/power.json --merge Ridge --merge Valley --set 'Ridge.marginal_cost*=0.95' --set 'Valley Coal.firm=Entrant'",
    },
    {
      description: "A merger, from a table of shares",
      command:
        "oligo compare data/beer-observed.csv --demand logit --outside-share 0.3 --merge Hopworks --merge Maltings",
    },
    { description: "A tax rise", command: "oligo compare models/power.json --set tax.rate=40 --out tax.html" },
  ];

  static override args = MODEL_ARGUMENT;

  static override flags = {
    ...MERGE_FLAG,
    ...OUTPUT_FLAGS,
    ...MODEL_FLAGS,
    demand: Flags.string({
      ...REPEATABLE,
      helpValue: "TYPE",
      description:
        "for observations, also compare under this form of demand; repeatable; a table alone is fitted to the first",
    }),
    ...SEARCH_FLAGS,
  };

  protected override unfittedResult(solution: Solution): object {
    return unsolved(solution);
  }

  async run(): Promise<number> {
    const { args, flags: given } = await this.parse(Compare);
    const { merge, demand: forms, set = [], ...flags } = inCamelCase(given);
    const loaded = await loadFromFlags(args.model, { ...flags, forms, typed: this.typed }, set);
    // One form for a table alone is its own, and there is nothing to set beside it.
    const demand = loaded.observedKeys && forms?.length === 1 ? [] : forms;
    const market = requireMarket(loaded.model, args.model, "compare");
    const call = {
      verb: "compare",
      model: market,
      intervention: { merge, set, demand },
      options: loaded.options,
    } as const;
    const { comparison: result, ...sides } = await callInterruptibly(call, loaded.locate);
    await this.present({ kind: "compare", ...sides, result }, flags, loaded);
    const exitCodeBefore = exitCodeOf(result.before.status);
    return exitCodeBefore === EXIT.done ? exitCodeOf(result.after.status) : exitCodeBefore;
  }
}
