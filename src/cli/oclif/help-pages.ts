/** Lays out the help, from what the commands declare. Flags keep the order in which they are declared. */
import type { Command, Config } from "@oclif/core";
import { HelpBase } from "@oclif/core/help";
import { print, standardStreams } from "../standard-streams.js";

const WIDTH_WITHOUT_TERMINAL = 80;
/** A description with less room than this is left for the terminal to wrap. */
const NARROWEST_TEXT = 40;
const GAP = "  ";

interface Entry {
  readonly heading: string;
  readonly term: string;
  readonly text?: string;
}

const HELP_FLAG: Entry = { heading: "Options", term: "-h, --help", text: "display help for command" };
const VERSION_FLAG: Entry = { heading: "Options", term: "--version", text: "output the version number" };

export class HelpPages extends HelpBase {
  constructor(config: Config) {
    super(config, { maxWidth: standardStreams().stdout.columns || WIDTH_WITHOUT_TERMINAL });
  }

  /** The page of the command that the words start with, or else the list of commands. */
  showHelp([first]: string[]): Promise<void> {
    const command = this.config.findCommand(first);
    return command ? this.showCommandHelp(command) : this.showRootHelp();
  }

  showCommandHelp(command: Command.Loadable): Promise<void> {
    const { summary, description, examples = [] } = command;
    const args = Object.values(command.args).map(({ name, description: text }) => ({
      heading: "Arguments",
      term: name.toUpperCase(),
      text,
    }));
    const flags = Object.values(command.flags).map((flag) => ({
      heading: flag.helpGroup ?? "Options",
      term: flagLabel(flag.name, flag),
      text: flag.description,
    }));
    const usages = [command.usage ?? `${command.id} [options] ${argumentsOf(command)}`].flat();
    return printParagraphs([
      `Usage: ${usages.map((usage) => `${this.config.bin} ${usage}`).join("\n       ")}`,
      this.wrapped(summary),
      this.wrapped(description),
      ...this.sections([...args, ...flags, HELP_FLAG]),
      examples.length > 0 ? `Examples:\n${examples.map(exampleText).join("\n")}` : "",
    ]);
  }

  private showRootHelp(): Promise<void> {
    // The plugin keeps the commands in the order given, which the config does not.
    const [{ commandIDs }] = this.config.getPluginsList();
    const commands = commandIDs.map((id) => {
      const command = this.config.findCommand(id, { must: true });
      const options = Object.keys(command.flags).length > 0 ? " [options]" : "";
      return { heading: "Commands", term: `${id}${options} ${argumentsOf(command)}`, text: command.summary };
    });
    return printParagraphs([
      `Usage: ${this.config.bin} [options] [command]`,
      this.wrapped(this.config.pjson.oclif.description),
      ...this.sections([VERSION_FLAG, HELP_FLAG, ...commands]),
    ]);
  }

  /** One for each heading. The descriptions of them all start in one column. */
  private sections(entries: readonly Entry[]): string[] {
    const termWidth = Math.max(...entries.map(({ term }) => term.length));
    const line = ({ term, text }: Entry): string => {
      const lead = GAP + term.padEnd(termWidth) + GAP;
      return lead + this.wrapped(text, lead.length);
    };
    return [...new Set(entries.map(({ heading }) => heading))].map((heading) =>
      [`${heading}:`, ...entries.filter((entry) => entry.heading === heading).map(line)].join("\n"),
    );
  }

  private wrapped(text = "", margin = 0): string {
    if (this.opts.maxWidth - margin < NARROWEST_TEXT) return text;
    return this.wrap(text, margin).replaceAll("\n", `\n${" ".repeat(margin)}`);
  }
}

/** As in `--out <FILE>`. */
export function flagLabel(
  name: string,
  flag: { readonly type: string; readonly helpValue?: string | string[] },
): string {
  return flag.type === "boolean" ? `--${name}` : `--${name} <${String(flag.helpValue)}>`;
}

function argumentsOf({ args }: Command.Loadable): string {
  return Object.values(args)
    .map(({ name, required }) => (required ? `<${name}>` : `[${name}]`).toUpperCase())
    .join(" ");
}

function exampleText(example: Command.Example): string {
  return typeof example === "string"
    ? `${GAP}$ ${example}`
    : `${GAP}${example.description}:\n${GAP}$ ${example.command}`;
}

function printParagraphs(paragraphs: readonly string[]): Promise<void> {
  return print(`${paragraphs.filter((paragraph) => paragraph !== "").join("\n\n")}\n`);
}
