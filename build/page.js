/** Builds the page of `oligo explore`, with no model in it yet. */
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build, transform } from "esbuild";
import { evaluated } from "./evaluate.js";
import { noticesFor } from "./notices.js";

/** linkedom would load the native `canvas` package wherever it found one. No chart needs it. */
export const NO_CANVAS = { canvas: "./node_modules/linkedom/commonjs/canvas-shim.cjs" };

const FOR_BROWSER = {
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  format: "iife",
  target: "es2023",
  logLevel: "warning",
  alias: {
    ...NO_CANVAS,
    // The builds for Node use `Buffer`, which a browser lacks.
    "csv-parse/sync": "csv-parse/browser/esm/sync",
    "csv-stringify/sync": "csv-stringify/browser/esm/sync",
  },
};

/** Returns the builds, for their licences. */
export async function buildPage(define) {
  const builds = await Promise.all(
    ["worker.ts", "page/main.tsx"].map((entry) =>
      build({ ...FOR_BROWSER, define, entryPoints: [`src/explore/${entry}`] }),
    ),
  );
  const [worker, script] = builds.map(({ outputFiles }) => outputFiles[0].text);
  const { STYLE } = await evaluated("src/report/formats/html-style.ts");
  const { code: style } = await transform(STYLE + readFileSync("src/explore/page/style.css", "utf8"), {
    loader: "css",
    minify: true,
  });

  // Only the page's own script may run, and a worker made from the page's own bytes. Nothing may be fetched or sent.
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  const notices = noticesFor(builds).replaceAll("<", "(").replaceAll(">", ")");
  writeFileSync(
    "dist/explore.html",
    `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Oligo</title>
<style>${style}</style>
</head>
<body>
<noscript>This page solves markets in your browser, and needs JavaScript for that.</noscript>
<div id="app"></div>
<script type="application/json" id="models"></script>
<script type="application/gzip" id="solver">${gzipSync(worker).toString("base64")}</script>
<script>${script}</script>
<script type="text/plain" id="licences">${readFileSync("LICENSE", "utf8")}\n${notices}</script>
</body>
</html>
`,
  );
  return builds;
}
