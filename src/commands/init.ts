import { join } from "node:path";
import { Args } from "@oclif/core";
import { OligoCommand } from "../cli/command.js";

export default class Init extends OligoCommand {
  static override summary = "Write a working model, firms table and scenario to edit.";
  static override description = "Existing files are never overwritten.";
  static override examples = ["oligo init cournot my-market", "oligo init bertrand my-brands"];

  static override args = {
    game: Args.string({
      description: "whether firms choose outputs or prices",
      options: ["cournot", "bertrand"],
      required: true,
    }),
    dir: Args.string({ description: "the folder to write to, made if need be", required: true }),
  };

  async run(): Promise<void> {
    const { args } = await this.parse(Init);
    const { writeStarter } = await import("../cli/starter.js");
    for (const path of await writeStarter(args.game === "cournot" ? "cournot" : "bertrand", args.dir)) {
      this.log(`Wrote ${path}`);
    }
    const path = (name: string): string => join(args.dir, name).replace(/^.*\s.*$/, '"$&"');
    this.log(`\nEdit them, then run:\n  oligo solve ${path("model.json")}\n  oligo sweep ${path("scenario.json")}`);
  }
}
