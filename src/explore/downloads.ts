/** The files that the page hands out. */
import { zipSync } from "fflate";
import { isMarket } from "../games/kinds.js";
import { SCHEMAS } from "../input/json/schemas.js";
import { FORMATS } from "../report/formats/by-extension.js";
import { modelFiles, schemaCopy } from "../report/formats/model-files.js";
import { reportOn } from "../report/report-on.js";
import { commandLine } from "../words/command-line.js";
import type { HeldFile, Settings } from "./protocol.js";
import type { Results } from "./results.js";
import { textFile } from "./workspace.js";

/** The report that the tab's command would write. */
export async function reportFile(results: Results, settings: Settings, extension: string): Promise<HeldFile> {
  const { subject, words } = results.forTab(settings);
  const { files, notes } = results.loaded;
  const name = `${words[0]}${extension}`;
  const provenance = { version: PACKAGE.version, command: commandLine([...words, "--out", name]), files, notes };
  const format = await FORMATS.get(extension)!();
  const data = await format.render({ report: reportOn(subject), result: subject.result, provenance, rows: "firms" });
  if (data instanceof Uint8Array) return { name, bytes: data };
  return textFile(name, typeof data === "string" ? data : [...data].join(""));
}

/** The model with every change written into it, and the model as it was opened, each with its command. */
export function modelArchive(results: Results, settings: Settings): HeldFile {
  const { held, files, model } = results.loaded;
  const verb = settings.merge.length > 0 ? "compare" : "solve";
  const changed = isMarket(model)
    ? {
        ...modelFiles(results.changed(settings), { keepsVersion: true }),
        [schemaCopy("model")]: JSON.stringify(SCHEMAS.model, null, 2),
      }
    : {};
  const commands = [
    ...(isMarket(model)
      ? ["# The model with every change written into it", commandLine(["solve", "model.json"]), ""]
      : []),
    "# The same, from the files as they were opened, with any edits to the table",
    "cd start",
    commandLine(results.words(verb, settings)),
  ];
  const all = [
    ...Object.entries({ ...changed, "commands.txt": `${commands.join("\n")}\n` }).map(([name, data]) =>
      textFile(name, data),
    ),
    ...held.filter(({ name }) => files.includes(name)).map(({ name, bytes }) => ({ name: `start/${name}`, bytes })),
  ];
  return { name: "model.zip", bytes: zipSync(Object.fromEntries(all.map(({ name, bytes }) => [name, bytes]))) };
}
