/** What a varied input is called in tables, charts and sentences. */
import type { Axis } from "../../model/changes/parse.js";

export type Target = Pick<Axis, "target" | "operator">;

const SUFFIXES = { "=": "", "*=": " (factor)", "+=": " (added)" };

export function axisName({ target, operator }: Target): string {
  return target + SUFFIXES[operator];
}
