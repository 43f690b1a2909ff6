import { Args, Flags } from "@oclif/core";
import { exitCodeOf, OligoCommand } from "../cli/command.js";
import { anyNumber, jsonFlag, positiveNumber, readFlags } from "../cli/flags.js";

const cournot = { helpGroup: "COURNOT", helpValue: "NUMBER" };
const bertrand = { helpGroup: "BERTRAND" };

export default class Calibrate extends OligoCommand {
  static override summary = "Write a model that reproduces an observed market.";

  static override description =
    "For cournot the table has firm and quantity. For bertrand it has firm, product, price, quantity and margin.";

  static override examples = [
    "oligo calibrate cournot data/cement-observed.csv --price 110 --elasticity 0.9 --out cement",
    "oligo calibrate bertrand data/beer-observed.csv --outside-share 0.3 --out beer",
  ];

  static override args = {
    game: Args.string({
      required: true,
      options: ["cournot", "bertrand"],
      description: "the game that the firms play",
    }),
    observed: Args.string({ required: true, description: "the table of observations" }),
  };

  static override flags = {
    out: Flags.string({
      required: true,
      description: "the folder to write to; its model.json, firms.csv and cross.csv are replaced",
      helpValue: "DIR",
    }),
    ...jsonFlag,
    price: positiveNumber({ ...cournot, description: "the market price" }),
    elasticity: anyNumber({ ...cournot, description: "the elasticity of market demand at that price" }),
    diversions: Flags.string({ ...bertrand, description: "a square table: row from, column to", helpValue: "FILE" }),
    "outside-share": anyNumber({
      ...bertrand,
      description: "without diversions, the share of buying nothing (default 0)",
      helpValue: "FRACTION",
    }),
    ...readFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Calibrate);
    const runner = new (await import("../cli/job/runner.js")).Runner();
    const [{ loadObservations }, { writeModelFolder }] = await Promise.all([
      import("../cli/observations.js"),
      import("../cli/write-model.js"),
    ]);
    const loaded = await loadObservations(args.game === "cournot" ? "cournot" : "bertrand", args.observed, flags);
    const result = await runner.run({ verb: "calibrate", observed: loaded.observed, options: {} }, loaded.locate);
    const written = await writeModelFolder(flags.out, result.market, { inputs: loaded.files });
    process.exitCode = exitCodeOf(result.baseline.status);
    await this.present({ kind: "calibrate", result, written }, { json: flags.json }, loaded);
  }
}
