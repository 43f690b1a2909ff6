/** The manual names files of the source, which must not move from under it. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith(".md"),
);

const pathsIn = (page) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/`(src\/[^`\s]*)`/g)].map(([, path]) => ({ page, path }));

test("every path into the source that the manual gives exists", () => {
  expect(pathsIn("docs/paper.md")).not.toEqual([]);
  expect(PAGES.flatMap(pathsIn).filter(({ path }) => !existsSync(join(ROOT, path)))).toEqual([]);
});
