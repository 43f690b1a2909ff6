/** Writes the JSON Schemas from the games' declarations, and compiles their validators, which is slow at run time. */
import { readFileSync, writeFileSync } from "node:fs";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import { build } from "esbuild";
import { evaluated } from "./evaluate.js";

/** A module that exports a validator for each schema, under its key. */
function compiled(schemas, options) {
  const ajv = new Ajv({
    ...options,
    schemas,
    strict: false,
    messages: false,
    inlineRefs: false,
    code: { source: true, esm: true },
  });
  return standaloneCode(ajv, Object.fromEntries(Object.keys(schemas).map((name) => [name, name])));
}

export async function writeSchemas() {
  const { SCHEMAS, MODEL_SCHEMAS, SHARED_DEFINITIONS } = await evaluated("src/input/json/schemas.ts");
  const released = {};
  for (const [kind, schema] of Object.entries(SCHEMAS)) {
    writeFileSync(`schemas/${kind}.schema.json`, `${JSON.stringify(schema, null, 2)}\n`);
    released[kind] = JSON.parse(readFileSync(`schemas/version-1/${kind}.schema.json`, "utf8"));
  }
  // A model is checked against its own game's part, so that errors speak of that alone. The whole only names the games.
  const { allOf: _parts, definitions: _definitions, ...model } = SCHEMAS.model;
  const parts = Object.entries(MODEL_SCHEMAS).map(([game, part]) => [
    game,
    { ...part, definitions: SHARED_DEFINITIONS },
  ]);
  const modules = {
    current: compiled(
      { ...Object.fromEntries(parts), model, scenario: SCHEMAS.scenario },
      { allErrors: true, verbose: true },
    ),
    version1: compiled(released, {}),
  };
  const generated = {
    name: "generated",
    setup(builder) {
      builder.onResolve({ filter: /^(current|version1)$/ }, ({ path }) => ({ path, namespace: "generated" }));
      builder.onLoad({ filter: /./, namespace: "generated" }, ({ path }) => ({
        contents: modules[path],
        resolveDir: ".",
      }));
    },
  };
  const contents = Object.keys(modules)
    .map((name) => `export * as ${name} from "${name}";`)
    .join("\n");
  return build({
    stdin: { contents },
    plugins: [generated],
    bundle: true,
    format: "esm",
    minify: true,
    metafile: true,
    outfile: "dist/validators.js",
  });
}
