/** Kirchhoff's voltage law, as equations of a sparse program. */

import type { ProgramBuilder, Term } from "../../../mvi/program-builder.js";
import { greatest } from "../../../numeric/vectors.js";
import type { Line } from "../data/geography.js";
import type { Loop } from "../data/loops.js";

/** Adds an equation for each loop, and gives each line's terms in those. */
export function voltageTerms(
  program: ProgramBuilder,
  lines: readonly Line[],
  loops: readonly Loop[],
): Map<number, Term[]> {
  const terms = new Map<number, Term[]>();
  for (const loop of loops) {
    const equation = program.equation();
    const largest = greatest(loop.map(({ line }) => lines[line].reactance!));
    for (const { line, sign } of loop) {
      if (!terms.has(line)) terms.set(line, []);
      terms.get(line)!.push([equation, (sign * lines[line].reactance!) / largest]);
    }
  }
  return terms;
}
