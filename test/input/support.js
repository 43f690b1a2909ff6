import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { diskFiles } from "../../src/cli/files/read-file.js";
import * as models from "../../src/input/load-model.js";
import * as observations from "../../src/input/load-observed.js";
import * as points from "../../src/input/load-point.js";
import * as scenarios from "../../src/input/load-scenario.js";
import { InputError } from "../../src/model/errors/input-error.js";
import { folderWith } from "../support/cli.js";

const fromDisk =
  (load) =>
  (...args) =>
    load(diskFiles(), ...args);

let witness = null;

/** From now on `loadModel` first hands its path and options to `other`, which reads the same files in its own way. */
export function alsoLoadWith(other) {
  witness = other;
}

export async function loadModel(path, options) {
  await witness?.(path, options);
  return models.loadModel(diskFiles(), path, options);
}

export const loadPoint = fromDisk(points.loadPoint);
export const loadScenario = fromDisk(scenarios.loadScenario);
export const isScenarioFile = fromDisk(scenarios.isScenarioFile);

export async function loadObserved(game, path, assumptions) {
  const { observed, locate } = await observations.loadObserved(diskFiles(), path, { game, ...assumptions });
  return { rows: observed.firms, diversions: observed.diversions, locate };
}

export const DEMAND = { intercept: 100, slope: 1 };

/** Loads a Cournot firms table given alone. */
export function loadTable(content, options = {}) {
  return loadModel(join(folderWith({ "firms.csv": content }), "firms.csv"), { ...DEMAND, ...options });
}

/** Loads `model.json` from a folder of files. */
export function loadFolder(files, options = {}) {
  return loadModel(join(folderWith(files), "model.json"), options);
}

export const cournotFile = (more = {}) => ({ game: "cournot", firms: "firms.csv", demand: DEMAND, ...more });

/** The message of the input error that `work` ends in, with paths cut down to file names. */
export async function refusal(work) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.replace(/[^\s"]*oligo-\w+[\\/]/g, "");
  }
  throw new Error("The input was accepted.");
}

export const codesOf = ({ notes }) => notes.map(({ code }) => code);

export const utf16 = (text) => Buffer.from(text, "utf16le");

/** A cell is a number, text, null for a blank, or `{ xml }` for what follows its address. */
function cellXml(cell, address) {
  if (cell === null) return "";
  if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === "string") return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return `<c r="${address}"${cell.xml}</c>`;
}

export function sheetXml(rows, after = "") {
  const rowXml = (cells, i) => cells.map((cell, j) => cellXml(cell, `${"ABCDEFGH"[j]}${i + 1}`)).join("");
  const data = rows.map((cells, i) => `<row r="${i + 1}">${rowXml(cells, i)}</row>`).join("");
  return `<worksheet><sheetData>${data}</sheetData>${after}</worksheet>`;
}

/** A workbook put together by hand, to hold what no writer would. Sheets are rows, or XML. Style 1 is a date. */
export function workbook(sheets, parts = {}) {
  const names = Object.keys(sheets);
  const each = (xml) => names.map(xml).join("");
  const files = {
    "xl/workbook.xml": `<workbook><sheets>${each((name, i) => `<sheet name="${name}" r:id="r${i}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="x/worksheet" Target="s${i}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...parts,
  };
  Object.values(sheets).forEach((rows, i) => (files[`xl/s${i}.xml`] = Array.isArray(rows) ? sheetXml(rows) : rows));
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)]))));
}
