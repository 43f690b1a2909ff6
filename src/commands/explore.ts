/** `oligo explore`: a page with the solver inside. */

import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as Flags from "@oclif/core/flags";
import { OligoCommand } from "../cli/command.js";
import { EXIT } from "../cli/exit-codes.js";
import { attempt, writeFileAtomically } from "../cli/files/write-file.js";
import { ABOUT_MODEL, word } from "../cli/flags/arguments.js";
import { inCamelCase } from "../cli/flags/flag-types.js";
import { MODEL_FLAGS } from "../cli/flags/shared-flags.js";
import { print } from "../cli/standard-streams.js";
import { InputError } from "../model/errors/input-error.js";
import { fileName } from "../words/paths.js";
import { allOf, printable } from "../words/phrases.js";

const { diversions: _diversions, ...FLAGS_OF_A_MODEL_FILE } = MODEL_FLAGS;

export default class Explore extends OligoCommand {
  static override summary = "Write a page on which the market moves as you drag, and open it.";
  static override description =
    "The page is one HTML file with the solver inside. It needs no server, and can make no request. With a model it holds that model's files, whole, and opens on its result. Without one it offers the examples, and takes your files by drag and drop.";

  static override examples = [
    { description: "A page to send to a colleague", command: "oligo explore models/power.json --out power.html" },
    { description: "A page with no data of yours", command: "oligo explore --out oligo.html" },
  ];

  static override args = { model: word({ description: ABOUT_MODEL }) };

  static override flags = {
    out: Flags.string({ helpValue: "FILE.html", description: "write the page here, and do not open it" }),
    ...FLAGS_OF_A_MODEL_FILE,
  };

  async run(): Promise<number> {
    const { args, flags: given } = await this.parse(Explore);
    const { out, ...flags } = inCamelCase(given);
    const { openInBrowser, packedExamples, packedModel, pageWith } = await import("../cli/explore-page.js");
    if (out !== undefined && !/\.html?$/i.test(out))
      throw new InputError({ file: out, cause: "The page is an HTML file.", remedy: "End the name with .html." });
    if (args.model === undefined && Object.keys(flags).length > 0)
      throw new InputError({
        cause: "These flags are for a model, and none is named.",
        remedy: "Name one, or leave them out.",
      });
    const own = args.model === undefined ? null : await packedModel(args.model, { ...flags, typed: this.typed });
    const page = pageWith({ opens: own !== null, models: own ? [own.model] : await packedExamples() });

    const file = out ?? join(privateFolder(), "explore.html");
    writeFileAtomically(file, page, own?.inputs ?? []);
    const isOpened = out === undefined && (await openInBrowser(file));
    await print(`Wrote ${file}. ${isOpened ? "If it does not appear, open" : "Open"} it in a browser.\n`);
    if (own)
      await print(
        `It holds the data of ${allOf(own.inputs.map((input) => printable(fileName(input))))}, whole. Whoever has the page can read them.\n`,
      );
    return EXIT.done;
  }
}

/** A temporary folder, which only its owner can read. */
function privateFolder(): string {
  return attempt(tmpdir(), () => mkdtempSync(join(tmpdir(), "oligo-")));
}
