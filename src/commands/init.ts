import { join } from "node:path";
import { command, GAME_ARGUMENT, gameNamed } from "../cli/command.js";
import { print } from "../cli/output.js";

export const initCommand = command("init", {
  summary: "Write a working model, firms table and scenario to edit.",
  details: "Existing files are never overwritten.",
  examples: ["oligo init cournot my-market", "oligo init bertrand my-brands"],
  args: { ...GAME_ARGUMENT, DIR: "the folder to write to, made if need be" },
  flags: [],

  async run([game, folder]) {
    const { writeStarter } = await import("../cli/starter.js");
    for (const path of await writeStarter(gameNamed(game), folder)) await print(`Wrote ${path}\n`);
    const path = (name: string): string => join(folder, name).replace(/^.*\s.*$/, '"$&"');
    await print(
      `\nEdit them, then run:\n  oligo solve ${path("model.json")}\n  oligo sweep ${path("scenario.json")}\n`,
    );
  },
});
