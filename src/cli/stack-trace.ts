/** Turns lines of the bundles into lines of `src/`. Node can do so too, but would read the source maps at every start. */
import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";

/** A frame is "at FILE:LINE:COLUMN", or "at NAME (FILE:LINE:COLUMN)". */
const FRAME = /^( +at (?:async )?(?:.*? \((?=.*\)$))?)(.+):(\d+):(\d+)/gm;

export function mappedToSource(stack: string): string {
  return stack.replace(FRAME, (frame, opening: string, file: string, line: string, column: string) => {
    // A trace counts lines and columns from 1, and a map from 0.
    const entry = mapOf(file)?.findEntry(Number(line) - 1, Number(column) - 1);
    if (!entry || !("originalSource" in entry)) return frame;
    const source = posix.join("dist", entry.originalSource);
    return `${opening}${source}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
}

const maps = new Map<string, SourceMap>();

function mapOf(file: string): SourceMap | undefined {
  const path = `${file.startsWith("file:") ? fileURLToPath(file) : file}.map`;
  if (!maps.has(path) && existsSync(path)) maps.set(path, new SourceMap(JSON.parse(readFileSync(path, "utf8"))));
  return maps.get(path);
}
