/** The file that `solve --trace` writes. */

import type { TracedBox } from "../../model/options.js";
import { csvLines } from "../../report/formats/csv.js";
import { AtomicFile } from "./write-file.js";

/** Runs a search while writing each of its boxes to a CSV file: its number, fate and bound, then its two corners. */
export function traced<Result>(
  path: string,
  inputs: readonly string[],
  search: (onBox: (box: TracedBox) => void) => Result,
): Result {
  const file = new AtomicFile(path, inputs);
  let count = 0;
  const writeHeader = (corner: readonly number[]): void => {
    const names = ["lower", "upper"].flatMap((end) => corner.map((_, i) => `${end}_${i + 1}`));
    file.write(csvLines([["box", "fate", "bound", ...names]]));
  };
  try {
    const result = search(({ lower, upper, bound, fate }) => {
      if (count === 0) writeHeader(lower);
      count++;
      file.write(csvLines([[count, fate, bound, ...lower, ...upper]]));
    });
    if (count === 0) writeHeader([]);
    file.commit();
    return result;
  } finally {
    file.discard();
  }
}
