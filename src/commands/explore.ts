import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { command } from "../cli/command.js";
import { attempt, writeFileAtomically } from "../cli/files/write-file.js";
import { anyText, flag, MODEL_ARGUMENT, MODEL_FLAGS } from "../cli/flags.js";
import type { ModelFlagValues } from "../cli/load.js";
import { print } from "../cli/output.js";
import { InputError } from "../model/input-error.js";
import { fileName } from "../words/paths.js";
import { allOf, printable } from "../words/phrases.js";

export const exploreCommand = command<Omit<ModelFlagValues, "out"> & { readonly out?: string }>("explore", {
  summary: "Write a page on which the market moves as you drag, and open it.",
  details:
    "The page is one HTML file with the solver inside. It needs no server, and can make no request. With a model it holds that model's files, whole, and opens on its result. Without one it offers the examples, and takes your files by drag and drop.",
  examples: [
    "A page to send to a colleague",
    "oligo explore models/power.json --out power.html",
    "A page with no data of yours",
    "oligo explore --out oligo.html",
  ],
  args: { "[MODEL]": MODEL_ARGUMENT.MODEL },
  flags: [flag("--out <FILE.html>", "write the page here, and do not open it", anyText), ...MODEL_FLAGS],
  async run([path], { out, ...flags }) {
    const { openInBrowser, packedExamples, packedModel, pageWith } = await import("../cli/explore.js");
    if (out !== undefined && !/\.html?$/i.test(out))
      throw new InputError({ file: out, cause: "The page is an HTML file.", remedy: "End the name with .html." });
    if (path === undefined && Object.keys(flags).length > 0)
      throw new InputError({
        cause: "These flags are for a model, and none is named.",
        remedy: "Name one, or leave them out.",
      });
    const own = path === undefined ? null : await packedModel(path, flags);
    const page = pageWith({ opens: own !== null, models: own ? [own.model] : await packedExamples() });

    // Only its owner can read a temporary folder.
    const file =
      out ??
      join(
        attempt(tmpdir(), () => mkdtempSync(join(tmpdir(), "oligo-"))),
        "explore.html",
      );
    writeFileAtomically(file, page, own?.inputs ?? []);
    const isOpened = out === undefined && (await openInBrowser(file));
    await print(`Wrote ${file}. ${isOpened ? "If it does not appear, open" : "Open"} it in a browser.\n`);
    if (own)
      await print(
        `It holds the data of ${allOf(own.inputs.map((input) => printable(fileName(input))))}, whole. Whoever has the page can read them.\n`,
      );
  },
});
