/** Puts models into the page that the build made, and shows it to the user. */
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { refusalsOf } from "../analysis/refusals.js";
import type { HeldFile, PageData } from "../explore/protocol.js";
import { textFile, withTablesNamed } from "../explore/workspace.js";
import type { Market, Model } from "../games/kinds.js";
import { applyChanges, isMarket, kindOf } from "../games/kinds.js";
import { asDocument } from "../input/json/document.js";
import { LoadContext } from "../input/load-context.js";
import { loadModel } from "../input/load-model.js";
import type { MarketSettings } from "../input/market/assemble.js";
import { sharesFlagsIn } from "../input/market/shares-alone.js";
import { hasDemandFlags } from "../input/market/table-alone.js";
import { parseChange } from "../model/changes/parse.js";
import { InputError } from "../model/errors/input-error.js";
import { LATEST_VERSION } from "../model/market.js";
import { ownersOf } from "../model/rows.js";
import { modelFiles } from "../report/formats/model-files.js";
import { titleOf } from "../report/shared/verdict.js";
import { fileName } from "../words/paths.js";
import { counted } from "../words/phrases.js";
import { diskFiles, STANDARD_INPUT } from "./files/read-file.js";
import { withFlags } from "./load/blame.js";
import type { ModelFlagValues } from "./load/model.js";
import { loadOptionsFrom, requireMarket } from "./load/model.js";

type Packed = PageData["models"][number];

const MODEL_NAME = "model.json";

/** A model and its tables, each under a name of its own with no folder, so that the page tells nothing of this machine. */
export async function packedModel(
  path: string,
  flags: ModelFlagValues,
): Promise<{ model: Packed; inputs: readonly string[] }> {
  const { set = [], encoding, sheet, decimal, modelVersion } = flags;
  const source = diskFiles();
  const context = new LoadContext(source, flags);
  const document = asDocument(await context.open(path), context);
  // A table that comes with no demand is opened as a dropped one is, with a model drafted for it.
  const options = loadOptionsFrom(flags, set);
  const isDescribed = hasDemandFlags(options) || sharesFlagsIn(options).length > 0;
  const loaded = await loadModel(source, path, options).catch((error: unknown) => {
    if (document || isDescribed || set.length > 0 || !(error instanceof InputError)) throw error;
    return null;
  });
  const inputs = loaded?.files ?? [path];
  const changed =
    loaded && set.length > 0 ? applyChanges(requireMarket(loaded.model, path, "--set"), set.map(parseChange)) : null;
  const model = changed ?? loaded?.model ?? null;
  const refusals = model ? refusalsOf(model, {}) : [];
  if (loaded && refusals.length > 0) throw withFlags(loaded, set, {})(new InputError(refusals));

  if (changed) {
    // Changes are written into the model, so that the page's table shows them and its commands start from them.
    const texts = Object.entries(modelFiles(changed, { keepsVersion: true }));
    const files = texts.map(([name, text]) => textFile(name, text));
    return { model: packed(changed, files), inputs };
  }

  const names = namesOnPage(inputs, { hasModelFile: Boolean(document) });
  const nameOf = (input: string): string => names.get(input)!;
  const files = await Promise.all(
    inputs.map(async (input) => ({ name: nameOf(input), bytes: await source.read(input) })),
  );
  if (document) files[0] = textFile(files[0].name, withTablesNamed(document, nameOf));
  else if (loaded?.observedKeys) files.unshift(textFile(MODEL_NAME, modelOfShares(loaded.observedKeys, files[0].name)));
  else if (model && isMarket(model)) files.unshift(textFile(MODEL_NAME, modelOfTable(model, inputs.map(nameOf))));
  return { model: { ...packed(model, files), options: { encoding, sheet, decimal, modelVersion } }, inputs };
}

/** For each input, a name that no other has. A table alone leaves one free for the model that is written for it. */
function namesOnPage(inputs: readonly string[], { hasModelFile }: { hasModelFile: boolean }): Map<string, string> {
  const taken = new Set(hasModelFile ? [] : [MODEL_NAME]);
  const nameOfPiped = hasModelFile ? "input.json" : "input.csv";
  return new Map(
    inputs.map((input) => [input, freeName(input === STANDARD_INPUT ? nameOfPiped : fileName(input), taken)]),
  );
}

/** The first file is the one to open. */
function packed(model: Model | null, files: readonly HeldFile[]): Packed {
  return {
    title: model ? titleOf(model) : "",
    about:
      model && isMarket(model)
        ? `${kindOf(model).name}, ${counted(ownersOf(model.firms).length, "firm")}`
        : "A bare MVI",
    entry: files[0].name,
    files: files.map(({ name, bytes }) => ({ name, bytes: Buffer.from(bytes).toString("base64") })),
  };
}

function freeName(name: string, taken: Set<string>): string {
  let free = name;
  for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${copy}-${name}`;
  taken.add(free.toLowerCase());
  return free;
}

/** What the flags said of a table alone. A second file is that of the cross effects. */
function modelOfTable({ firms: _rows, ...keys }: Market, [firms, crossPrice]: readonly string[]): string {
  return `${JSON.stringify({ ...keys, firms, ...(crossPrice && { crossPrice }) }, null, 2)}\n`;
}

function modelOfShares({ game, ...keys }: MarketSettings, observed: string): string {
  return `${JSON.stringify({ version: LATEST_VERSION, game, observed, ...keys }, null, 2)}\n`;
}

export async function packedExamples(): Promise<Packed[]> {
  const folder = join(__dirname, "..", "models");
  const all = await Promise.all(
    readdirSync(folder)
      .sort()
      .map((name) => packedModel(join(folder, name), {})),
  );
  return all.map(({ model }) => model).filter(({ files }) => files.length > 1);
}

/** In JSON a `<` may be written as an escape, which keeps any name from ending the element that holds it. */
export function pageWith(data: PageData): string {
  const template = readFileSync(join(__dirname, "explore.html"), "utf8");
  return template.replace('id="models">', (opening) => opening + JSON.stringify(data).replaceAll("<", "\\u003c"));
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

/** Resolves to whether a program could be started for it. `BROWSER` names one. */
export function openInBrowser(path: string): Promise<boolean> {
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? "xdg-open");
  return new Promise((resolve) => {
    const child = spawn(opener, [pathToFileURL(path).href], { detached: true, stdio: "ignore" });
    child
      .on("error", () => resolve(false))
      .on("spawn", () => resolve(true))
      .unref();
  });
}
