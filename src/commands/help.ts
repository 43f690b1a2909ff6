import { Args, Help as HelpPages } from "@oclif/core";
import { OligoCommand } from "../cli/command.js";
import { InputError } from "../model/input-error.js";
import { suggestion } from "../model/suggest.js";

export default class Help extends OligoCommand {
  static override summary = "Show a command's arguments, flags and examples.";
  static override examples = ["oligo help", "oligo help solve"];
  static override args = { command: Args.string({ description: "the command to explain" }) };

  async run(): Promise<void> {
    const { command } = (await this.parse(Help)).args;
    const known = this.config.commandIDs;
    if (command !== undefined && !known.includes(command)) {
      throw new InputError({ column: command, cause: "There is no such command.", remedy: suggestion(command, known) });
    }
    await new HelpPages(this.config).showHelp(command === undefined ? [] : [command]);
  }
}
