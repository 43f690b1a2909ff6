/** The files that `init` writes. Each function returns what to tell the user. */
import { existsSync, realpathSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Market } from "../games/kinds.js";
import { kindOf } from "../games/kinds.js";
import { draftModel } from "../input/draft/draft-model.js";
import type { SharesFlags } from "../input/market/shares-alone.js";
import type { ReadOptions } from "../input/read-options.js";
import { InputError } from "../model/errors/input-error.js";
import { isRecord } from "../model/validation/values.js";
import type { TextFiles } from "../report/formats/model-files.js";
import { csv, documentText, modelFiles } from "../report/formats/model-files.js";
import { commandLine, pathArgument } from "../words/command-line.js";
import { printable } from "../words/phrases.js";
import { diskFiles, STANDARD_INPUT } from "./files/read-file.js";
import { inFolder, makeFolder, writeFolder } from "./files/write-folder.js";
import { warn } from "./standard-streams.js";
import { tryDraft } from "./try-draft.js";

const DESCRIPTION = "Illustrative figures. Replace them with your own, and say here where those come from.";

const HOW_TO_WRITE_A_FORMULA = `
A formula uses names that you give to headers in "columns":
  "a": "HEADER", "b": "ANOTHER HEADER", "marginal_cost": { "formula": "a + b" }
`;

export async function writeStarter(game: Market["game"], folder: string): Promise<string> {
  const { market, scenario } = kindOf({ game }).firstModel!.starter;
  const written = await writeNew(folder, {
    ...modelFiles({ ...market, description: DESCRIPTION }),
    "scenario.json": documentText("scenario", { title: scenario.title, model: "model.json", vary: scenario.vary }),
  });
  return `${written}\nEdit them, then run:\n${nextStep("solve", folder, "model.json")}${nextStep("sweep", folder, "scenario.json")}`;
}

/** The model points at the table where it lies, so that a new edition of the table needs no new model. */
export async function writeDraft(table: string, folder: string, flags: ReadOptions & SharesFlags): Promise<string> {
  if (table === STANDARD_INPUT)
    throw new InputError({ cause: "A model cannot point at what is piped in.", remedy: "Save the table as a file." });
  const disk = diskFiles();
  const { tableKey, model, tables, notes } = await draftModel(disk, table, flags);
  await makeFolder(folder);
  const { game, guesses, gaps: foreseen, ...keys } = model;
  const { sheet, encoding, decimal } = flags;
  const file = pathFrom(folder, table);
  const hasReadOptions = [sheet, encoding, decimal].some((option) => option !== undefined);
  const reference = hasReadOptions ? { file, sheet, encoding, decimal } : file;
  const references = Object.entries(keys).map(([key, value]) => [
    key,
    isRecord(value) && "file" in value ? pathFrom(folder, String(value.file)) : value,
  ]);
  const filesWith = (gaps: readonly string[]): TextFiles => ({
    "model.json": documentText("model", {
      game,
      [tableKey]: reference,
      ...Object.fromEntries(references),
      guesses,
      gaps,
    }),
    ...Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, csv(rows)])),
  });
  const trial = await tryDraft(disk, folder, filesWith(foreseen), foreseen);
  const gaps = [...foreseen, ...trial.gaps];
  const written = await writeNew(folder, filesWith(gaps));
  for (const note of notes) warn(`Note: ${note.file}: ${note.text}`);
  const guessed = Object.entries(guesses).map(([key, why]) => `${key}: ${why}`);
  return [
    written,
    list("Guesses", guessed),
    list("Gaps", gaps),
    gaps.some((gap) => gap.includes('"formula"')) ? HOW_TO_WRITE_A_FORMULA : "",
    `\n${printable(trial.outcome)}\n`,
    "\nCheck the guesses in the model. Then see how the table is understood, and solve:\n",
    nextStep("check", folder, "model.json"),
    nextStep("solve", folder, "model.json"),
  ].join("");
}

/** Writes nothing if any of the files exists. */
async function writeNew(folder: string, files: TextFiles): Promise<string> {
  const taken = Object.keys(files)
    .map((name) => inFolder(folder, name))
    .filter(existsSync);
  const remedy = "Choose another folder, or move it away.";
  if (taken.length > 0)
    throw new InputError(taken.map((file) => ({ file, cause: "The file exists, so nothing was written.", remedy })));
  const { written } = await writeFolder(folder, files, []);
  return written.map((path) => `Wrote ${path}\n`).join("");
}

/** Relative, so that the two can be moved together; but not across a link, where `..` has two meanings. */
function pathFrom(folder: string, file: string): string {
  const real = realpathSync.native(file);
  const path = relative(folder, file);
  const isPlain = !isAbsolute(path) && resolve(realpathSync.native(folder), path) === real;
  return (isPlain ? path : real).replaceAll(sep, "/");
}

function list(heading: string, items: readonly string[]): string {
  return items.length > 0 ? `\n${heading}\n${items.map((item) => `  - ${printable(item)}\n`).join("")}` : "";
}

function nextStep(verb: string, folder: string, name: string): string {
  return `  ${commandLine([verb, pathArgument(inFolder(folder, name))])}\n`;
}
