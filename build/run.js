/** Builds `dist/` and `schemas/`. Node spends most of a short run on finding and compiling files, so the code is bundled. */
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesFor } from "./notices.js";
import { buildPage } from "./page.js";
import { writeSchemas } from "./schemas.js";

const { name, version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Large libraries that few runs need. Each is a file of its own, by the name that it is imported under. */
const APART = { "@observablehq/plot": "plot", htmlparser2: "xml", fflate: "zip", "d3-force": "force" };

const define = { PACKAGE: JSON.stringify({ name, version }) };

const COMMON = { bundle: true, target: "node20", outdir: "dist", logLevel: "warning", metafile: true };
const FOR_NODE = {
  ...COMMON,
  platform: "node",
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  mainFields: ["module", "main"],
  minifyWhitespace: true,
  lineLimit: 200,
  // The pool starts its threads from files of its own. .
  external: Object.keys(dependencies),
};

/** The pool's library must be loaded by `import()`, which code run from bytecode cannot do. So it is kept apart too. */
const keepApart = {
  name: "keep-apart",
  setup(builder) {
    builder.onResolve({ filter: /./ }, ({ path }) => {
      const file = path.endsWith("/pool.js") ? "pool" : APART[path];
      return file && { path: `./${file}.cjs`, external: true };
    });
  },
};

rmSync("dist", { recursive: true, force: true });
const validators = await writeSchemas();
const bundles = await Promise.all([
  buildPage(define),
  build({ ...COMMON, entryPoints: ["src/index.ts"], platform: "neutral", format: "esm" }),
  build({
    ...FOR_NODE,
    entryPoints: { main: "src/main.ts" },
    plugins: [keepApart],
    define,
  }),
  build({
    ...FOR_NODE,
    entryPoints: {
      pool: "src/cli/threads/pool.ts",
      worker: "src/cli/threads/worker.ts",
      ...Object.fromEntries(Object.entries(APART).map(([library, file]) => [file, library])),
    },
  }),
]);
writeFileSync("dist/NOTICES.txt", noticesFor([validators, ...bundles.flat()]));
execFileSync(process.execPath, ["build/bytecode.js"], { stdio: "pipe" });
