/**
 * The page reads whatever the command reads. The input tests are run once more here, and each model or table that they load
 * also goes to the page's own worker in Chromium, which must come to the same model and notes, or refuse in the same words.
 */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { refusalsOf } from "../../src/analysis/refusals.js";
import { diskFiles } from "../../src/cli/files/read-file.js";
import { isMarket } from "../../src/games/kinds.js";
import { loadModel } from "../../src/input/load-model.js";
import { InputError } from "../../src/model/errors/input-error.js";
import { modelFiles } from "../../src/report/formats/model-files.js";
import { alsoLoadWith, cournotFile } from "../input/support.js";
import { launch, visit } from "../support/browser.js";
import { oligo } from "../support/cli.js";

const folder = mkdtempSync(join(tmpdir(), "oligo-"));
const compared = { read: 0, refused: 0 };
let browser;
let page;

beforeAll(async () => {
  oligo(["explore", "--out", "page.html"], { cwd: folder });
  browser = await launch();
  ({ page } = await visit(browser, join(folder, "page.html")));
  const worker = page.workers()[0] ?? (await page.waitForEvent("worker"));
  await page.evaluate((address) => (window.reader = new Worker(address)), worker.url());
  alsoLoadWith(expectSameReading);
});

afterAll(async () => {
  alsoLoadWith(null);
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Runs in the page: opens a workspace, and downloads its model. Bytes travel in base 64. */
async function openInWorker({ files, ...workspace }) {
  const ask = (verb, about) =>
    new Promise((resolve, reject) => {
      window.reader.onmessage = ({ data }) => {
        if ("failure" in data) reject(new Error(data.failure));
        if ("answer" in data) resolve(data.answer);
      };
      window.reader.postMessage({ verb, ask: about });
    });
  const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const held = files.map(({ name, bytes }) => ({ name, bytes: bytesOf(bytes) }));
  const { problems, notes, lacksFile } = await ask("open", { ...workspace, files: held });
  if (problems.length > 0) return { problems: problems.map(({ text }) => text), lacksFile };
  const { bytes } = await ask("download", { set: [], merge: [], extension: ".zip" });
  return { problems: [], notes, archive: [...bytes] };
}

/** What the command makes of a model, and the files that it read on the way. */
async function readByCommand(path, options) {
  const disk = diskFiles();
  const files = [];
  let lacksFile = false;
  const read = async (file) => {
    lacksFile = true;
    const bytes = await disk.read(file);
    lacksFile = false;
    files.push({ name: basename(file), bytes: Buffer.from(bytes).toString("base64") });
    return bytes;
  };
  try {
    const loaded = await loadModel({ ...disk, read }, path, options);
    const refusals = refusalsOf(loaded.model, {});
    if (refusals.length > 0) throw loaded.locate(new InputError(refusals));
    return { files, loaded, faults: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { files, lacksFile, faults: error.problems.map((problem) => new InputError(problem).message) };
  }
}

/** The page has no flags for demand, so a table alone is given a model file. */
function modelFor(path) {
  if (path.endsWith(".json")) return path;
  const model = join(dirname(path), "alone.json");
  writeFileSync(model, JSON.stringify(cournotFile({ firms: basename(path) })));
  return model;
}

async function expectSameReading(given, { encoding, sheet, decimal, modelVersion } = {}) {
  const path = modelFor(given);
  const options = { encoding, sheet, decimal, modelVersion };
  const { files, loaded, faults, lacksFile } = await readByCommand(path, options);
  const shown = await page.evaluate(openInWorker, { files, entry: basename(path), options });
  if (lacksFile) return expect(shown.lacksFile).toBe(true);

  const withoutFolder = (text) => text.replaceAll(join(dirname(path), "/"), "");
  expect(shown.problems).toEqual(faults.map(withoutFolder));
  compared[loaded ? "read" : "refused"]++;
  if (!loaded) return;
  // The page lists a draft's guesses and gaps one by one.
  const notes = loaded.notes.filter(({ code }) => code !== "guesses" && code !== "gaps");
  expect(shown.notes).toEqual(expect.arrayContaining(notes.map(({ file, text }) => withoutFolder(`${file}: ${text}`))));
  const archive = unzipSync(Uint8Array.from(shown.archive));
  const written = isMarket(loaded.model) ? modelFiles(loaded.model, { keepsVersion: true }) : {};
  for (const [name, text] of Object.entries(written)) expect(strFromU8(archive[name])).toBe(text.replace("\uFEFF", ""));
}

describe.each([
  "table-forms",
  "numbers",
  "workbook",
  "real-files",
  "recipes",
  "model-file",
  "format-versions",
  "version-1",
  "version-2",
])("%s", (suite) => import(`../input/${suite}.test.js`));

test("the page was given the files of those tests", () => {
  expect(compared.read).toBeGreaterThan(150);
  expect(compared.refused).toBeGreaterThan(100);
});
