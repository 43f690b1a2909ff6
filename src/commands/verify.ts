/** `oligo verify`: whether a claimed point is an equilibrium. */

import { unverified } from "../analysis/verify.js";
import { OligoCommand } from "../cli/command.js";
import { EXIT } from "../cli/exit-codes.js";
import { diskFiles } from "../cli/files/read-file.js";
import { MODEL_ARGUMENT, word } from "../cli/flags/arguments.js";
import { inCamelCase } from "../cli/flags/flag-types.js";
import { LIMIT_FLAGS, MODEL_FLAGS, REPORT_FLAGS } from "../cli/flags/shared-flags.js";
import { loadFromFlags } from "../cli/load/model.js";
import { callInterruptibly } from "../cli/threads/interruptible.js";
import { loadPoint } from "../input/load-point.js";
import type { Solution } from "../model/solution.js";
import { joinSources } from "../model/sources.js";
import { hasWarning } from "../model/warnings.js";

export default class Verify extends OligoCommand {
  static override summary = "Test a claimed point against every firm's best deviation.";
  static override description = "A point given to few digits needs a --tolerance to match, such as 1e-6.";

  static override examples = ["oligo verify models/refiners.json data/refiners-claimed.csv --tolerance 1e-6"];

  static override args = {
    ...MODEL_ARGUMENT,
    point: word({ description: "a table of firm, plant or product, and quantity or price", required: true }),
  };

  static override flags = { ...REPORT_FLAGS, ...MODEL_FLAGS, ...LIMIT_FLAGS };

  protected override unfittedResult(solution: Solution): object {
    return unverified(solution.concept);
  }

  async run(): Promise<number> {
    const { args, flags: given } = await this.parse(Verify);
    const flags = inCamelCase(given);
    const loaded = await loadFromFlags(args.model, { ...flags, typed: this.typed });
    const { model, locate } = loaded;
    const { point, ...claimed } = await loadPoint(diskFiles(), args.point, model, flags);
    const result = await callInterruptibly({ verb: "verify", model, point, options: loaded.options }, locate);
    await this.present({ kind: "verify", model, point, result }, flags, joinSources(loaded, claimed));
    if (result.equilibrium) return EXIT.done;
    return hasWarning(result.warnings, "undecided") ? EXIT.undecided : EXIT.provenNone;
  }
}
