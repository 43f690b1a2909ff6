import { OligoCommand } from "../cli/command.js";
import { modelArgument, modelFlags, outputFlags } from "../cli/flags.js";

export default class Check extends OligoCommand {
  static override summary = "Validate a model, and show how it was read and the MVI that it becomes.";
  static override examples = ["oligo check models/refiners.json", "oligo check models/sodas.json --json"];
  static override args = { model: modelArgument };
  static override flags = { json: outputFlags.json, out: outputFlags.out, ...modelFlags };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Check);
    const [{ loadFromFlags }, { located }, { check }] = await Promise.all([
      import("../cli/load.js"),
      import("../input/market/locate.js"),
      import("../analysis/check.js"),
    ]);
    const loaded = await loadFromFlags(args.model, flags);
    const { model, columns } = loaded;
    await this.present(
      { kind: "check", model, columns, result: await located(loaded.locate, () => check(model)) },
      flags,
      loaded,
    );
  }
}
