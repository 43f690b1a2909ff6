/** The few figures of the competitive and cartel benchmarks that a sweep follows from point to point. */

import type { Benchmarks } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import { least } from "../../numeric/vectors.js";
import type { Field } from "../table.js";
import { spanField, spanOver } from "./spans.js";

/** The few figures of the benchmarks that a sweep follows. */
export type BenchmarkFigures = Record<
  "competitive" | "cartel" | "markup" | "deadweightLoss" | "leastSupply",
  Span | null
>;

export function benchmarkFigures({
  competitive,
  cartel,
  markup,
  deadweightLoss,
  residualSupply: supply,
}: Benchmarks): BenchmarkFigures {
  const [low, high] = [competitive, cartel].map((solution) => spanOver(solution, ({ price }) => price));
  return {
    competitive: low,
    cartel: high,
    markup,
    deadweightLoss,
    leastSupply: spanOf([least(supply.map(({ index }) => index ?? Infinity))]),
  };
}

export const BENCHMARK_FIELDS: readonly Field<BenchmarkFigures | undefined>[] = [
  spanField("Competitive price", "amount", (each) => each?.competitive ?? null),
  spanField("Cartel price", "amount", (each) => each?.cartel ?? null),
  spanField("Markup", "percent", (each) => each?.markup ?? null),
  spanField("Deadweight loss", "amount", (each) => each?.deadweightLoss ?? null),
  spanField("Least residual supply", "figure", (each) => each?.leastSupply ?? null),
];
