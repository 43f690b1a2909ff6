/** A market as files that `loadModel` reads back exactly. */
import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import { FORMAT_VERSION, schemaUrl } from "../input/document/schema.js";
import { referencesTo } from "../input/market/row-references.js";
import type { Cell } from "../input/table/grid.js";
import { withTextMark } from "../input/table/text.js";
import { COLUMNS } from "../model/columns.js";
import { InputError } from "../model/input-error.js";
import type { CournotMarket, Market, Row } from "../model/market.js";
import { rowNames } from "../model/rows.js";
import { checkWritable, writeFileAtomically } from "../report/write-file.js";

/** Contents by file name. */
export type Files = Readonly<Record<string, string>>;

/** The schemas are copied here, so that `$schema` resolves offline and wherever the folder is sent. */
const SCHEMA_FOLDER = ".oligo";

/** Writes `model.json` and its tables, never over one of the `inputs`. Returns their paths. */
export function writeModelFolder(
  folder: string,
  market: Market,
  { inputs }: { readonly inputs: readonly string[] },
): Promise<string[]> {
  return writeFolder(folder, modelFiles(market), inputs);
}

export async function writeFolder(folder: string, files: Files, inputs: readonly string[]): Promise<string[]> {
  await makeFolder(folder);
  const paths = Object.keys(files).map((name) => join(folder, name));
  for (const path of paths) checkWritable(path, inputs);
  Object.values(files).forEach((content, index) => writeFileAtomically(paths[index], content, inputs));
  await makeFolder(join(folder, SCHEMA_FOLDER));
  for (const kind of ["model", "scenario"] as const) {
    writeFileAtomically(join(folder, schemaCopy(kind)), await readFile(schemaUrl(kind)), inputs);
  }
  return paths;
}

async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError({ file: folder, cause: `The folder cannot be made (${code}).`, remedy: "Choose another." });
  });
}

export function modelFiles(market: Market): Files {
  const { firms, game, title, description, ...others } = market;
  const model: Record<string, unknown> = { game, title, description, firms: "firms.csv", ...others };
  const tables: Record<string, string> = { "firms.csv": firmsTable(firms, game) };
  if (market.game === "cournot" && market.firms.some((row) => row.cost_curve)) {
    tables[(model.costCurves = "curves.csv")] = curvesTable(market);
  }
  if (market.game === "bertrand" && typeof market.crossPrice === "object") {
    tables[(model.crossPrice = "cross.csv")] = crossTable(market.crossPrice, referencesTo(market).finder.labels());
  }
  return { "model.json": documentText("model", model), ...tables };
}

export function documentText(kind: "model" | "scenario", content: object): string {
  return `${JSON.stringify({ $schema: `./${schemaCopy(kind)}`, version: FORMAT_VERSION, ...content }, null, 2)}\n`;
}

function schemaCopy(kind: "model" | "scenario"): string {
  return `${SCHEMA_FOLDER}/${kind}.schema.json`;
}

function firmsTable(rows: readonly Row[], game: Market["game"]): string {
  const records = rows.map((row): Record<string, unknown> => ({ ...row.extra, ...row }));
  const further = rows.flatMap((row) => Object.keys(row.extra ?? {}));
  const all = new Set([...COLUMNS[game].map(({ name }) => name), ...further]);
  const columns = [...all].filter((name) => records.some((record) => record[name] !== undefined));
  return csv([columns, ...records.map((record) => columns.map((name) => (record[name] ?? "") as Cell))]);
}

function curvesTable(market: CournotMarket): string {
  const names = rowNames(market);
  const points = market.firms.flatMap(({ firm, cost_curve = [] }, row) =>
    cost_curve.map(({ output, cost }) => [firm, names[row], output, cost]),
  );
  return csv([["firm", "plant", "output", "cost"], ...points]);
}

function crossTable(matrix: readonly (readonly number[])[], products: readonly string[]): string {
  return csv([["product", ...products], ...matrix.map((effects, row) => [products[row], ...effects])]);
}

/** With commas between the cells, a dot can only be a decimal point. The mark tells Excel that this is UTF-8. */
function csv(rows: Cell[][]): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? withTextMark(cell) : cell)));
  const text = stringify(cells);
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
