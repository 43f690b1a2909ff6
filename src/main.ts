/** The `oligo` command. Bad input ends in exit 2, with no stack trace. */
import { Command, CommanderError } from "commander";
import { EXIT } from "./cli/command.js";
import { warn } from "./cli/output.js";
import { calibrateCommand } from "./commands/calibrate.js";
import { checkCommand } from "./commands/check.js";
import { compareCommand } from "./commands/compare.js";
import { exploreCommand } from "./commands/explore.js";
import { initCommand } from "./commands/init.js";
import { solveCommand } from "./commands/solve.js";
import { sweepCommand } from "./commands/sweep.js";
import { verifyCommand } from "./commands/verify.js";
import { InputError } from "./model/input-error.js";
import { quote } from "./model/problems.js";
import { suggestion } from "./model/suggest.js";
import { capitalised } from "./words/phrases.js";

const COMMANDS = [
  solveCommand,
  checkCommand,
  verifyCommand,
  sweepCommand,
  compareCommand,
  exploreCommand,
  calibrateCommand,
  initCommand,
];

function commandNamed(name: string): Command {
  const found = COMMANDS.find((each) => each.name() === name);
  if (found) return found;
  const remedy = suggestion(
    name,
    COMMANDS.map((each) => each.name()),
  );
  throw new InputError({ cause: `There is no command ${quote(name)}.`, remedy });
}

/** The parser's complaint. A missing argument is explained, since its name alone says little. */
function usageMessage(complaint: string, { registeredArguments }: Command): string {
  const missing = registeredArguments.find((argument) => complaint.includes(`required argument '${argument.name()}'`));
  return missing
    ? `Error: ${missing.name()} is missing: ${missing.description}\n`
    : capitalised(complaint.replace(/option '(\S+) .*' is invalid\./, "$1:"));
}

function program(): Command {
  const root = new Command("oligo")
    .description("Every Nash-Cournot and Bertrand equilibrium of a market, certified.")
    .version(
      `${PACKAGE.name}/${PACKAGE.version} ${process.platform}-${process.arch} node-${process.version}`,
      "--version",
    )
    .enablePositionalOptions()
    .exitOverride();
  for (const each of COMMANDS) {
    each
      .exitOverride()
      .configureOutput({ outputError: (complaint, write) => write(usageMessage(complaint, each)) })
      .showHelpAfterError(`Run "oligo ${each.name()} --help" for the arguments, flags and examples.`);
    root.addCommand(each);
  }
  root
    .command("help")
    .summary("Show a command's arguments, flags and examples.")
    .argument("[COMMAND]", "the command to explain")
    .action((name?: string) => (name === undefined ? root : commandNamed(name)).outputHelp());
  return root.on("command:*", ([name]: string[]) => commandNamed(name));
}

function exitCodeAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError) {
    for (const problem of error.problems) warn(`Error: ${new InputError(problem).message}`);
    return EXIT.badInput;
  }
  console.error(`This is a bug in Oligo, not in your input.\n${error instanceof Error ? error.stack : String(error)}`);
  return EXIT.bug;
}

export async function main(words: readonly string[]): Promise<void> {
  try {
    await program().parseAsync(words.length > 0 ? words : ["help"], { from: "user" });
  } catch (error) {
    process.exitCode = exitCodeAfter(error);
  }
}
