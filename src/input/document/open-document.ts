import { markedEncoding } from "../decode.js";
import type { OpenedFile, Reading } from "../reading.js";
import type { Document } from "./document.js";

/** The file as JSON, or `undefined` if it is a table. A table alone never loads the JSON parser. */
export async function asDocument(opened: OpenedFile, reading: Reading): Promise<Document | undefined> {
  const start = new TextDecoder(markedEncoding(opened.bytes)).decode(opened.bytes.subarray(0, 1024));
  if (!/\.jsonc?$/i.test(opened.file) && !start.trimStart().startsWith("{")) return undefined;
  const { Document } = await import("./document.js");
  return new Document(opened, reading);
}

export function isScenario({ value }: Document): boolean {
  return !("game" in value || "firms" in value) && ["model", "vary", "cases"].some((key) => key in value);
}
