/** Checks a document's shape against the schemas that ship in the package. */
import { readFile } from "node:fs/promises";
import type { ErrorObject, SchemaObject } from "ajv";
import { InputError, type InputProblem } from "../../model/input-error.js";
import { Problems, quote } from "../../model/problems.js";
import { suggestion } from "../../model/suggest.js";
import { unknownKey } from "../../model/validation/values.js";
import type { Document } from "./document.js";

/** Of the model and scenario formats. */
export const FORMAT_VERSION = 1;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text in quotes",
  number: "a number without quotes",
  array: "a list in [ ]",
  object: "an object in { }",
  null: "null",
};

export function schemaUrl(kind: "model" | "scenario"): URL {
  return new URL(`../../../schemas/${kind}.schema.json`, import.meta.url);
}

export async function checkSchema(document: Document, kind: "model" | "scenario"): Promise<void> {
  checkVersion(document);
  const [{ Ajv }, text] = await Promise.all([import("ajv"), readFile(schemaUrl(kind), "utf8")]);
  // Compiling is most of the cost, so only this game's part is compiled, unoptimised. Tests check the schemas.
  const options = { allErrors: true, verbose: true, strict: false, meta: false, validateSchema: false };
  const ajv = new Ajv({ ...options, messages: false, code: { optimize: false } });
  const validate = ajv.compile(partFor(JSON.parse(text), document.value.game));
  if (validate(document.value)) return;
  const problems = new Problems();
  for (const error of validate.errors ?? []) problems.add(document.locate(explain(error)));
  problems.throwIfAny();
}

function checkVersion(document: Document): void {
  const { version } = document.value;
  if (typeof version !== "number" || version <= FORMAT_VERSION) return;
  const cause = `The file is in format version ${version}, and this Oligo reads version ${FORMAT_VERSION}.`;
  throw new InputError(document.locate({ column: "version", cause, remedy: "Update oligo-equilibrium." }));
}

function partFor(schema: SchemaObject, game: unknown): SchemaObject {
  const { definitions, properties } = schema;
  return properties.game?.enum.includes(game) ? { ...definitions[String(game)], definitions } : schema;
}

function explain({ keyword, instancePath, params, parentSchema, data }: ErrorObject): InputProblem {
  const path = instancePath
    .replace(/\/(\d+)(?=\/|$)/g, "[$1]")
    .replaceAll("/", ".")
    .slice(1);
  const at = (key: string): string => (path ? `${path}.${key}` : key);
  const column = path || undefined;
  const shown = typeof data === "string" ? quote(data) : JSON.stringify(data).slice(0, 60);
  if (keyword === "additionalProperties") {
    const key = String(params.additionalProperty);
    return { column: at(key), ...unknownKey(key, Object.keys(parentSchema?.properties)) };
  }
  if (keyword === "required") {
    const key = String(params.missingProperty);
    const description = parentSchema?.properties?.[key]?.description ?? "";
    return { column: at(key), cause: "The key is missing.", remedy: `Add it. ${description}`.trim() };
  }
  if (keyword === "enum") {
    return { column, cause: `${shown} is not allowed.`, remedy: suggestion(shown, params.allowedValues.map(String)) };
  }
  if (keyword === "type") {
    const wanted = [params.type].flat().map((type: string) => TYPE_NAMES[type]);
    return { column, cause: `${shown} is the wrong kind of value.`, remedy: `Give ${wanted.join(" or ")}.` };
  }
  if (keyword === "const") return { column, cause: `${shown} is not allowed.`, remedy: `Give ${params.allowedValue}.` };
  return { column, cause: "It is empty.", remedy: "Give it a value." };
}
