/** `oligo check`: how a model is read, with no search. */

import { check } from "../analysis/check.js";
import { OligoCommand } from "../cli/command.js";
import { EXIT } from "../cli/exit-codes.js";
import { MODEL_ARGUMENT } from "../cli/flags/arguments.js";
import { inCamelCase } from "../cli/flags/flag-types.js";
import { MODEL_FLAGS, REPORT_FLAGS } from "../cli/flags/shared-flags.js";
import { loadFromFlags } from "../cli/load/model.js";
import { located } from "../input/locate-problems.js";

export default class Check extends OligoCommand {
  static override summary = "Validate a model, and show how it was read and the MVI that it becomes.";

  static override examples = ["oligo check models/refiners.json", "oligo check models/sodas.json --json"];

  static override args = MODEL_ARGUMENT;

  static override flags = { ...REPORT_FLAGS, ...MODEL_FLAGS };

  async run(): Promise<number> {
    const { args, flags: given } = await this.parse(Check);
    const flags = inCamelCase(given);
    const loaded = await loadFromFlags(args.model, { ...flags, typed: this.typed, timeLimit: Infinity });
    const { model, columns, locate } = loaded;
    const result = await located(locate, () => check(model));
    await this.present({ kind: "check", model, columns, result }, flags, loaded);
    return EXIT.done;
  }
}
