import { markedEncoding } from "../encoding.js";
import type { OpenedFile } from "../files.js";
import type { LoadContext } from "../load-context.js";
import { Document } from "./document.js";

/** The file as JSON, or `undefined` if it is a table. */
export function asDocument(opened: OpenedFile, context: LoadContext): Document | undefined {
  const start = new TextDecoder(markedEncoding(opened.bytes)).decode(opened.bytes.subarray(0, 1024));
  if (!/\.jsonc?$/i.test(opened.file) && !start.trimStart().startsWith("{")) return undefined;

  return new Document(opened, context);
}

export function isScenario({ value }: Document): boolean {
  return !("game" in value || "firms" in value) && ["model", "vary", "cases"].some((key) => key in value);
}
