/** Builds `dist/` and `schemas/`. Node spends most of a short run on finding and compiling files, so the code is bundled. */
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesFor } from "./notices.js";
import { buildPage, NO_CANVAS } from "./page.js";
import { writeSchemas } from "./schemas.js";

const { name, version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Large libraries that few runs need. Each is a file of its own, by the name that it is imported under. */
const APART = { "@observablehq/plot": "plot", htmlparser2: "xml", fflate: "zip", "d3-force": "force", linkedom: "dom" };

const define = { PACKAGE: JSON.stringify({ name, version }) };

const COMMON = {
  bundle: true,
  target: "node20",
  outdir: "dist",
  logLevel: "warning",
  metafile: true,
  // Where `node_modules` is a link, the place that it leads to must not show in a bundle or its map.
  preserveSymlinks: true,
  alias: NO_CANVAS,
};
const FOR_NODE = {
  ...COMMON,
  platform: "node",
  mainFields: ["module", "main"],
  minifyWhitespace: true,
  lineLimit: 200,
  // The pool starts its threads from files of its own.
  external: Object.keys(dependencies),
};
const COMMON_JS = { format: "cjs", outExtension: { ".js": ".cjs" } };

/** Enough to name the file and line of each frame in a stack trace. */
const LINES_MAPPED = { sourcemap: true, sourcesContent: false };

const keepApart = {
  name: "keep-apart",
  setup(builder) {
    builder.onResolve(
      { filter: /^[^.]/ },
      ({ path }) => APART[path] && { path: `./${APART[path]}.cjs`, external: true },
    );
  },
};

rmSync("dist", { recursive: true, force: true });
const validators = await writeSchemas();
const bundles = await Promise.all([
  buildPage(define),
  build({ ...COMMON, entryPoints: ["src/index.ts"], platform: "neutral", format: "esm", sourcemap: true }),
  build({
    ...FOR_NODE,
    ...COMMON_JS,
    ...LINES_MAPPED,
    entryPoints: ["src/main.ts"],
    // oclif would load it only to run commands that are not yet compiled.
    external: [...FOR_NODE.external, "typescript"],
    plugins: [keepApart],
    define,
  }),
  // The worker imports the pool's library, which is an ES module.
  build({ ...FOR_NODE, ...LINES_MAPPED, entryPoints: ["src/cli/threads/worker.ts"], format: "esm" }),
  build({
    ...FOR_NODE,
    ...COMMON_JS,
    entryPoints: Object.entries(APART).map(([library, file]) => ({ in: library, out: file })),
  }),
]);
writeFileSync("dist/NOTICES.txt", noticesFor([validators, ...bundles.flat()]));
