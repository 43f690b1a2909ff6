/** The files that the page hands out. */
import { zipSync } from "fflate";
import { isMarket } from "../games/kinds.js";
import { SCHEMAS } from "../input/json/schemas.js";
import { FORMATS } from "../report/formats/by-extension.js";
import { modelFiles, schemaCopy } from "../report/formats/model-files.js";
import { reportOn } from "../report/report-on.js";
import { commandLine } from "../words/paths.js";
import type { HeldFile, Settings } from "./protocol.js";
import { Study } from "./study.js";
import { textFile } from "./workspace.js";

/** The report that the tab's command would write. */
export async function reportFile(study: Study, settings: Settings, extension: string): Promise<HeldFile> {
  const { subject, words } = await study.studied(settings);
  const { files, notes } = study.loaded;
  const name = `${words[0]}${extension}`;
  const provenance = { version: PACKAGE.version, command: commandLine([...words, "--out", name]), files, notes };
  const format = await FORMATS.get(extension)!();
  const content = await format.render({ report: reportOn(subject), result: subject.result, provenance, rows: "firms" });
  return content instanceof Uint8Array
    ? { name, bytes: content }
    : textFile(name, typeof content === "string" ? content : [...content].join(""));
}

/** The model with every change written into it, and the model as it was opened, each with its command. */
export function modelArchive(study: Study, settings: Settings): HeldFile {
  const { held, files, model } = study.loaded;
  const verb = settings.merge.length > 0 ? "compare" : "solve";
  const changed = isMarket(model)
    ? {
        ...modelFiles(study.changed(settings), { keepsVersion: true }),
        [schemaCopy("model")]: JSON.stringify(SCHEMAS.model, null, 2),
      }
    : {};
  const commands = [
    ...(isMarket(model)
      ? ["# The model with every change written into it", commandLine(["solve", "model.json"]), ""]
      : []),
    "# The same, from the files as they were opened, with any edits to the table",
    "cd start",
    commandLine(study.words(verb, settings)),
  ];
  const all = [
    ...Object.entries({ ...changed, "commands.txt": `${commands.join("\n")}\n` }).map(([name, content]) =>
      textFile(name, content),
    ),
    ...held.filter(({ name }) => files.includes(name)).map(({ name, bytes }) => ({ name: `start/${name}`, bytes })),
  ];
  return { name: "model.zip", bytes: zipSync(Object.fromEntries(all.map(({ name, bytes }) => [name, bytes]))) };
}
