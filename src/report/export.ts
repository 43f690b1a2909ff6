import type { Content, Export } from "./document.js";

interface Format {
  render(source: Export): Content | Promise<Content>;
}

/** By extension. Each is loaded only when asked for, since some stand on large libraries. */
export const FORMATS: ReadonlyMap<string, () => Promise<Format>> = new Map<string, () => Promise<Format>>([
  [".csv", () => import("./formats/csv.js")],
  [".json", () => import("./formats/json.js")],
  [".md", () => import("./formats/markdown.js")],
  [".html", () => import("./formats/html.js")],
  [".xlsx", () => import("./formats/xlsx.js")],
]);
