/** The few figures of the competitive and cartel benchmarks that a sweep follows from point to point. */

import type { Benchmarks } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import { least } from "../../numeric/vectors.js";
import type { Field } from "../table.js";
import { spanField, spanOver } from "./spans.js";

export interface BenchmarkFigures {
  readonly competitivePrice: Span | null;
  readonly cartelPrice: Span | null;
  readonly markup: Span | null;
  readonly deadweightLoss: Span | null;
  /** The least of the firms' residual supply indices. */
  readonly leastSupply: Span | null;
}

export function benchmarkFigures({
  competitive,
  cartel,
  markup,
  deadweightLoss,
  residualSupply,
}: Benchmarks): BenchmarkFigures {
  return {
    competitivePrice: spanOver(competitive, ({ price }) => price),
    cartelPrice: spanOver(cartel, ({ price }) => price),
    markup,
    deadweightLoss,
    leastSupply: spanOf([least(residualSupply.map(({ index }) => index ?? Infinity))]),
  };
}

export const BENCHMARK_FIELDS: readonly Field<BenchmarkFigures | undefined>[] = [
  spanField("Competitive price", "amount", (each) => each?.competitivePrice ?? null),
  spanField("Cartel price", "amount", (each) => each?.cartelPrice ?? null),
  spanField("Markup", "percent", (each) => each?.markup ?? null),
  spanField("Deadweight loss", "amount", (each) => each?.deadweightLoss ?? null),
  spanField("Least residual supply", "figure", (each) => each?.leastSupply ?? null),
];
