/** The formats that a report can be written in. */
import type { Export, FileData } from "../export.js";

interface Format {
  render(source: Export): FileData | Promise<FileData>;
}

/** By extension. Each is loaded only when asked for, since some stand on large libraries. */
export const FORMATS: ReadonlyMap<string, () => Promise<Format>> = new Map<string, () => Promise<Format>>([
  [".csv", () => import("./csv.js")],
  [".json", () => import("./json.js")],
  [".md", () => import("./markdown.js")],
  [".html", () => import("./html.js")],
  [".xlsx", () => import("./xlsx.js")],
]);
