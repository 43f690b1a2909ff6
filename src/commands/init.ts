/** `oligo init`: the files of a first model. */

import * as Flags from "@oclif/core/flags";
import { OligoCommand } from "../cli/command.js";
import { EXIT } from "../cli/exit-codes.js";
import { ABOUT_GAME, gameNamed, word } from "../cli/flags/arguments.js";
import { inCamelCase } from "../cli/flags/flag-types.js";
import { DEMAND_FLAGS, READ_FLAGS, SHARES_FLAGS } from "../cli/flags/shared-flags.js";
import { loadOptionsFrom } from "../cli/load/model.js";
import { print } from "../cli/standard-streams.js";
import { InputError } from "../model/errors/input-error.js";

export default class Init extends OligoCommand {
  static override summary = "Write a model to start from: an example, or one for your own table.";
  static override description = "Existing files are never overwritten, and your table is never changed.";
  static override usage = ["init GAME DIR", "init --from TABLE DIR [options]"];

  static override examples = [
    { description: "Write an illustrative model, firms table and scenario", command: "oligo init cournot my-market" },
    "oligo init bertrand my-brands",
    {
      description: "Write a model for a table as it is, with its guesses marked and its gaps listed",
      command: "oligo init --from data/plant-list.csv my-plants",
    },
  ];

  static override args = {
    game: word({ description: `${ABOUT_GAME}; not with --from` }),
    dir: word({ description: "the folder to write to, made if need be" }),
  };

  static override flags = {
    from: Flags.string({ helpValue: "TABLE", description: "your own table of plants, products or shares" }),
    ...DEMAND_FLAGS,
    ...SHARES_FLAGS,
    ...READ_FLAGS,
  };

  async run(): Promise<number> {
    const { args, flags: given } = await this.parse(Init);
    const { from, ...flags } = inCamelCase(given);
    // With --from the first word is the folder, so the words are taken by position.
    const words = [args.game, args.dir].filter((each) => each !== undefined);
    const remedy = "Write oligo init GAME DIR, or oligo init --from TABLE DIR.";
    const expected = from === undefined ? ["GAME", "DIR"] : ["DIR"];
    if (words.length < expected.length)
      throw new InputError({ cause: `${expected[words.length]} is missing.`, remedy });
    if (words.length > expected.length)
      throw new InputError({ cause: "With --from, the table's columns tell the game.", remedy });
    if (from === undefined && Object.keys(flags).length > 0)
      throw new InputError({ cause: "The flags that describe a table need --from.", remedy });
    const { writeDraft, writeStarter } = await import("../cli/starter-files.js");
    const writing =
      from === undefined
        ? writeStarter(gameNamed(words[0]), words[1])
        : writeDraft(from, words[0], loadOptionsFrom(flags));
    await print(await writing);
    return EXIT.done;
  }
}
