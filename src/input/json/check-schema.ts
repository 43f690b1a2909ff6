/**
 * Checks a model or scenario file against the schemas that ship in the package, and puts their errors in plain words.
 */

import type { ErrorObject } from "ajv";
import { current, version1 } from "#validators";
import { InputError, type InputProblem } from "../../model/errors/input-error.js";
import { Problems, quote } from "../../model/errors/problems.js";
import { suggestion } from "../../model/errors/suggest.js";
import { type FormatVersion, LATEST_VERSION } from "../../model/market.js";
import { unknownKey } from "../../model/validation/values.js";
import type { Document } from "./document.js";
import type { DocumentKind } from "./schemas.js";

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text in quotes",
  number: "a number without quotes",
  array: "a list in [ ]",
  object: "an object in { }",
  null: "null",
  boolean: "true or false",
};

/** Returns the file's format version. It is 1 only if version 1 could have read it, whatever it says of itself. */
export function checkSchema(document: Document, kind: DocumentKind): FormatVersion {
  const { value } = document;

  const game = String(value.game);
  if (version1[kind](value)) return 1;
  checkVersion(document);
  // The schema of any model checks only its `game`, and that game's own checks the rest.
  const isKnownGame = kind === "model" && current.model(value);
  const validate = current[isKnownGame ? game : kind];
  const problems = new Problems();
  const errors = validate(value) ? [] : (validate.errors ?? []);
  for (const error of errors) if (error.keyword !== "if") problems.add(document.locate(explain(error)));
  problems.throwIfAny();
  return LATEST_VERSION;
}

function checkVersion(document: Document): void {
  const { version } = document.value;
  if (typeof version !== "number" || version <= LATEST_VERSION) return;
  const cause = `The file is in format version ${version}, and this Oligo reads versions up to ${LATEST_VERSION}.`;
  throw new InputError(document.locate({ column: "version", cause, remedy: "Update oligo-equilibrium." }));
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
