/** Hooks with which Node itself loads `src/`, compiling each file as it is imported. Nothing is kept, so nothing is stale. */
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";

const SOURCE = new URL("../../src/", import.meta.url).href;

/** An import names a source file as it would be once compiled, with `.js`. */
export function resolve(specifier, context, nextResolve) {
  const url = specifier.startsWith(".") ? new URL(specifier, context.parentURL).href : specifier;
  if (!url.startsWith(SOURCE)) return nextResolve(specifier, context);
  return { url: url.replace(/\.js$/, ".ts"), shortCircuit: true };
}

export async function load(url, context, nextLoad) {
  if (!url.startsWith(SOURCE)) return nextLoad(url, context);
  const path = fileURLToPath(url);
  const { code } = await transform(await readFile(path, "utf8"), {
    loader: "ts",
    target: "es2023",
    sourcefile: path,
    sourcemap: "inline",
    sourcesContent: false,
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  });
  return { format: "module", source: code, shortCircuit: true };
}
