/** What all commands share: their help and their exit codes. */
import { Command, type Option } from "commander";
import type { Market } from "../games/kinds.js";
import { GAMES } from "../games/kinds.js";
import { InputError } from "../model/input-error.js";
import { quote } from "../model/problems.js";
import type { Status } from "../model/solution.js";
import { suggestion } from "../model/suggest.js";

export const EXIT = { done: 0, bug: 1, badInput: 2, provenNone: 3, undecided: 4 } as const;

export function exitCodeOf(status: Status): number {
  if (status === "none" || status === "infeasible") return EXIT.provenNone;
  return status === "undecided" ? EXIT.undecided : EXIT.done;
}

interface Definition<Flags> {
  readonly summary: string;
  readonly details?: string;
  /** Command lines, each perhaps after a line that says what it does. */
  readonly examples: readonly string[];
  /** The description of each argument, by its name. One in square brackets may be left out. */
  readonly args: Readonly<Record<string, string>>;
  readonly flags: readonly Option[];
  run(args: readonly string[], flags: Flags): Promise<void>;
}

export function command<Flags>(name: string, definition: Definition<Flags>): Command {
  const { summary, details, examples, args, flags } = definition;
  const shown = examples.map((line) => (line.startsWith("oligo ") ? `  $ ${line}` : `  ${line}:`));
  const made = new Command(name)
    .summary(summary)
    .description(details ? `${summary}\n\n${details}` : summary)
    .addHelpText("after", `\nExamples:\n${shown.join("\n")}`);
  for (const [argument, description] of Object.entries(args))
    made.argument(argument.startsWith("[") ? argument : `<${argument}>`, description);
  for (const each of flags) made.addOption(each);
  return made.action(() => definition.run(made.args, made.opts() as Flags));
}

export const GAME_ARGUMENT = { GAME: `the game that the firms play: ${GAMES.join(" or ")}` };

export function gameNamed(word: string): Market["game"] {
  const game = GAMES.find((each) => each === word);
  if (game) return game;
  throw new InputError({ cause: `There is no game ${quote(word)}.`, remedy: suggestion(word, GAMES) });
}
