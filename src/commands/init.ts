import { command, GAME_ARGUMENT, gameNamed } from "../cli/command.js";
import { anyText, DEMAND_FLAGS, flag, READ_FLAGS } from "../cli/flags.js";
import { print } from "../cli/output.js";
import type { TableFlags } from "../input/market/bare-table.js";
import type { ReadOptions } from "../input/options.js";
import { InputError } from "../model/input-error.js";

export const initCommand = command<ReadOptions & TableFlags & { readonly from?: string }>("init", {
  summary: "Write a model to start from: an example, or one for your own table.",
  details: "Existing files are never overwritten, and your table is never changed.",
  examples: [
    "Write an illustrative model, firms table and scenario",
    "oligo init cournot my-market",
    "oligo init bertrand my-brands",
    "Write a model for a table as it is, with its guesses marked and its gaps listed",
    "oligo init --from data/plant-list.csv my-plants",
  ],
  args: { "[GAME]": `${GAME_ARGUMENT.GAME}; not with --from`, "[DIR]": "the folder to write to, made if need be" },
  flags: [flag("--from <TABLE>", "your own table of plants or products", anyText), ...DEMAND_FLAGS, ...READ_FLAGS],

  async run(args, { from, ...flags }) {
    const remedy = "Write oligo init GAME DIR, or oligo init --from TABLE DIR.";
    const expected = from === undefined ? ["GAME", "DIR"] : ["DIR"];
    if (args.length < expected.length) throw new InputError({ cause: `${expected[args.length]} is missing.`, remedy });
    if (args.length > expected.length)
      throw new InputError({ cause: "With --from, the table's columns tell the game.", remedy });
    if (from === undefined && Object.keys(flags).length > 0)
      throw new InputError({ cause: "The flags that describe a table need --from.", remedy });
    const { writeDraft, writeStarter } = await import("../cli/starter.js");
    await print(
      await (from === undefined ? writeStarter(gameNamed(args[0]), args[1]) : writeDraft(from, args[0], flags)),
    );
  },
}).usage("GAME DIR\n       oligo init --from TABLE DIR [options]");
