import { Flags } from "@oclif/core";
import { exitCodeOf, OligoCommand } from "../cli/command.js";
import { modelArgument, modelFlags, outputFlags, searchFlags, solveOptionsFrom } from "../cli/flags.js";
import { withFlags } from "../cli/locate.js";

export default class Compare extends OligoCommand {
  static override summary = "Solve a market before and after a merger or any other change.";
  static override description = "Here --set changes only the market after.";

  static override examples = [
    { description: "A merger", command: "oligo compare models/sodas.json --merge Fizz --merge Spark" },
    {
      description: "A merger with a cost saving and a divested plant",
      command:
        "oligo compare models/power.json --merge Ridge --merge Valley --set 'Ridge.marginal_cost*=0.95' --set 'Valley Coal.firm=Entrant'",
    },
    { description: "A tax rise", command: "oligo compare models/power.json --set tax.rate=40 --out tax.html" },
  ];

  static override args = { model: modelArgument };

  static override flags = {
    merge: Flags.string({
      description: "a firm that merges; give two or more",
      helpValue: "FIRM",
      multiple: true,
      multipleNonGreedy: true,
    }),
    ...outputFlags,
    ...modelFlags,
    ...searchFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Compare);
    const { merge, set = [], ...others } = flags;
    const runner = new (await import("../cli/job/runner.js")).Runner();
    const { loadFromFlags, requireMarket } = await import("../cli/load.js");
    const loaded = await loadFromFlags(args.model, others);
    const market = requireMarket(loaded.model, args.model, "compare");
    const job = { verb: "compare", market, intervention: { merge, set }, options: solveOptionsFrom(flags) } as const;
    const { after, comparison: result } = await runner.run(job, withFlags(loaded.locate, set));
    process.exitCode = exitCodeOf(result.before.status) || exitCodeOf(result.after.status);
    await this.present({ kind: "compare", before: market, after, changes: set, result }, flags, loaded);
  }
}
