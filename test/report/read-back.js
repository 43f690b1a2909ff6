/** Reads reports back with libraries that had no part in writing them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import readWorkbook from "read-excel-file/node";
import { exportReports } from "../../src/cli/files/reports.js";
import { folderWith } from "../support/cli.js";

export const PROVENANCE = { version: "9.8.7", command: "oligo solve market.json", files: [], notes: [] };

/** Writes one report, and returns its path. */
export async function exported(subject, extension, { rows = "firms" } = {}) {
  const path = join(folderWith(), `report.${extension}`);
  await exportReports(subject, [path], PROVENANCE, rows);
  return path;
}

export const readText = (path) => readFileSync(path, "utf8");

export const readCsv = (path) => parse(readText(path), { columns: true, cast: true });

export const readPage = (path) => parseHTML(readText(path)).document;

export const textsOf = (root, selector) => [...root.querySelectorAll(selector)].map((node) => node.textContent);

/** Each sheet's rows, by its name. */
export async function readSheets(path) {
  return Object.fromEntries((await readWorkbook(path)).map(({ sheet, data }) => [sheet, data]));
}

export function columnOf([header, ...rows], name) {
  return rows.map((row) => row[header.indexOf(name)]);
}
