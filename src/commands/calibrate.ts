/** `oligo calibrate`: from observations to a model. */

import * as Flags from "@oclif/core/flags";
import { OligoCommand } from "../cli/command.js";
import { exitCodeOf } from "../cli/exit-codes.js";
import { ABOUT_GAME, gameNamed, word } from "../cli/flags/arguments.js";
import { anyNumber, inCamelCase, positiveNumber } from "../cli/flags/flag-types.js";
import {
  DIVERSIONS_FLAG,
  FITTING,
  JSON_FLAG,
  LIMIT_FLAGS,
  READ_FLAGS,
  SHARES_FLAGS,
} from "../cli/flags/shared-flags.js";
import { loadObservations } from "../cli/load/observations.js";
import { warn } from "../cli/standard-streams.js";
import { callInterruptibly } from "../cli/threads/interruptible.js";
import { allOf } from "../words/phrases.js";

const { game: _game, demand, ...assumptions } = SHARES_FLAGS;

export default class Calibrate extends OligoCommand {
  static override summary = "Write a model that reproduces an observed market.";
  static override description =
    "For cournot the table has firm and quantity. For bertrand it has firm, product, price, quantity and at least one margin. A share may stand for each quantity.";

  static override examples = [
    "oligo calibrate cournot data/cement-observed.csv --price 110 --elasticity 0.9 --out cement",
    "oligo calibrate bertrand data/beer-observed.csv --outside-share 0.3 --out beer",
  ];

  static override args = {
    game: word({ description: ABOUT_GAME, required: true }),
    observed: word({ description: "the table of observations", required: true }),
  };

  static override flags = {
    out: Flags.string({
      helpValue: "DIR",
      description: "the folder to write to; a different model there is kept as .bak files",
      required: true,
    }),
    ...JSON_FLAG,
    demand,
    price: positiveNumber({ ...FITTING, helpValue: "NUMBER", description: "for cournot, the market price" }),
    elasticity: anyNumber({
      ...FITTING,
      helpValue: "NUMBER",
      description: "the elasticity of the whole market's demand",
    }),
    ...assumptions,
    ...DIVERSIONS_FLAG,
    ...READ_FLAGS,
    "time-limit": LIMIT_FLAGS["time-limit"],
  };

  async run(): Promise<number> {
    const { args, flags: given } = await this.parse(Calibrate);
    const flags = inCamelCase(given);
    const loaded = await loadObservations(gameNamed(args.game), args.observed, flags);
    const result = await callInterruptibly(
      { verb: "calibrate", model: loaded.observed, options: { timeLimit: flags.timeLimit } },
      loaded.locate,
    );
    const { modelFiles } = await import("../report/formats/model-files.js");
    const { writeFolder } = await import("../cli/files/write-folder.js");
    const { written, kept } = await writeFolder(flags.out, modelFiles(result.market), loaded.files);
    if (kept.length > 0) warn(`Note: ${flags.out} held a different model. Its files are kept as ${allOf(kept)}.`);
    await this.present({ kind: "calibrate", result, written }, { json: flags.json }, loaded);
    return exitCodeOf(result.baseline.status);
  }
}
