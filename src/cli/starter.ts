/** The files that `init` writes. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Market } from "../games/kinds.js";
import { kindOf } from "../games/kinds.js";
import { InputError } from "../model/input-error.js";
import { documentText, modelFiles, writeFolder } from "./write-model.js";

const DESCRIPTION = "Illustrative figures. Replace them with your own, and say here where those come from.";

/** Writes nothing if any of the files exists. Returns their paths. */
export function writeStarter(game: Market["game"], folder: string): Promise<string[]> {
  const { market, scenario } = kindOf({ game }).starter!;
  const files = {
    ...modelFiles({ ...market, description: DESCRIPTION }),
    "scenario.json": documentText("scenario", { title: scenario.title, model: "model.json", vary: scenario.vary }),
  };
  const taken = Object.keys(files)
    .map((name) => join(folder, name))
    .filter(existsSync);
  if (taken.length === 0) return writeFolder(folder, files, []);
  const remedy = "Choose another folder, or move it away.";
  throw new InputError(taken.map((file) => ({ file, cause: "The file exists, so nothing was written.", remedy })));
}
