/** `oligo help`, which oclif leaves to a plugin. */

import { OligoCommand } from "../cli/command.js";
import { EXIT } from "../cli/exit-codes.js";
import { word } from "../cli/flags/arguments.js";
import { HelpPages } from "../cli/oclif/help-pages.js";
import { unknownCommand } from "../cli/oclif/usage.js";

export default class Help extends OligoCommand {
  static override summary = "Show a command's arguments, flags and examples.";

  static override examples = ["oligo help solve"];

  static override args = { command: word({ description: "the command to explain" }) };

  async run(): Promise<number> {
    const { command } = (await this.parse(Help)).args;
    if (command !== undefined && !this.config.findCommand(command)) throw unknownCommand(command, this.config);
    await new HelpPages(this.config).showHelp(command === undefined ? [] : [command]);
    return EXIT.done;
  }
}
