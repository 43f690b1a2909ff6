import { Args } from "@oclif/core";
import { EXIT, OligoCommand } from "../cli/command.js";
import { limitFlags, modelArgument, modelFlags, outputFlags, solveOptionsFrom } from "../cli/flags.js";
import { joinSources } from "../model/sources.js";

export default class Verify extends OligoCommand {
  static override summary = "Test a claimed point against every firm's best deviation.";
  static override description = "A point given to few digits needs a --tolerance to match, such as 1e-6.";
  static override examples = ["oligo verify models/refiners.json data/refiners-claimed.csv --tolerance 1e-6"];

  static override args = {
    model: modelArgument,
    point: Args.string({ required: true, description: "a table of firm, plant or product, and quantity or price" }),
  };

  static override flags = { json: outputFlags.json, out: outputFlags.out, ...modelFlags, ...limitFlags };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Verify);
    const runner = new (await import("../cli/job/runner.js")).Runner();
    const [{ loadFromFlags }, { loadPoint }] = await Promise.all([
      import("../cli/load.js"),
      import("../input/load-point.js"),
    ]);
    const loaded = await loadFromFlags(args.model, flags);
    const { model, locate } = loaded;
    const { point, ...claimed } = await loadPoint(args.point, model, flags);
    const result = await runner.run({ verb: "verify", model, point, options: solveOptionsFrom(flags) }, locate);
    const isOpen = result.warnings.some(({ code }) => code === "undecided");
    process.exitCode = result.equilibrium ? EXIT.done : isOpen ? EXIT.undecided : EXIT.provenNone;
    await this.present({ kind: "verify", model, point, result }, flags, joinSources(loaded, claimed));
  }
}
