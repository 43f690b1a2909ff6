/** One point of a sweep, cut down to what a report shows of it. It is made on the thread that solved the point. */

import { purchasesOf } from "../../analysis/compare/price-index.js";
import type { SweepPoint } from "../../analysis/results.js";
import { isInvalid } from "../../analysis/solve/invalid.js";
import type { Plan } from "../../analysis/sweep/plan.js";
import { coordinatesOf, shapeOf } from "../../analysis/sweep/plan.js";
import type { Owner } from "../../model/rows.js";
import { ownersOf } from "../../model/rows.js";
import type { Equilibrium, LinkOutcome, Solution, Status } from "../../model/solution.js";
import { clamp } from "../../numeric/vectors.js";
import { allOrEnds } from "../selection.js";
import type { BenchmarkFigures } from "../shared/benchmark-figures.js";
import { benchmarkFigures } from "../shared/benchmark-figures.js";
import type { Measures } from "../shared/fields.js";
import type { Effect } from "../shared/merger-effect.js";
import { effectOf } from "../shared/merger-effect.js";
import type { Field } from "../table.js";
import { variedLinks } from "./varied-links.js";

/** The points that tables and charts draw on: fewer in a large market, where each takes more memory. */
const SAMPLES = { most: 3_000, fewest: 100, rows: 2e6 };

/** Of more equilibria than this at one point, only the first and the last are followed firm by firm. */
export const MOST_BRANCHES = 5;

/** In place of an index: the market was solved beside a threshold, and is no point of the plan. */
export const BESIDE_THRESHOLD = -1;

interface Outcome extends Measures {
  /** Of the links that are varied. */
  readonly links: readonly LinkOutcome[];
  /** By firm, and prices and sales by row, or by linked market. Empty if the point is not a sample or the equilibrium is not followed. */
  readonly outputs: readonly number[];
  readonly profits: readonly number[];
  readonly prices: readonly number[];
  readonly sales: readonly number[];
  readonly maxGain: number;
  readonly gap: number;
}

/** A point, cut down to what is shown of it. */
export interface PointSummary
  extends Omit<SweepPoint, "result" | "comparison">,
    Pick<Solution, "complete" | "priceRange" | "warnings"> {
  /** Its index in the plan, or `BESIDE_THRESHOLD`. */
  readonly index: number;
  readonly status: Status | "invalid";
  readonly isSample: boolean;
  /** In a sweep of a merger. */
  readonly effect?: Effect;
  /** If benchmarks were asked for. */
  readonly benchmarks?: BenchmarkFigures;
  readonly outcomes: readonly Outcome[];
}

/** Tells which points are samples: all, or an even lattice that takes in both ends of every axis. */
function samplerOf(plan: Plan): (index: number) => boolean {
  if (plan.sample) return () => false;
  const shape = shapeOf(plan);
  const most = clamp(SAMPLES.rows / plan.market.firms.length, SAMPLES.fewest, SAMPLES.most);
  const strides = shape.map(() => 1);
  for (;;) {
    const counts = shape.map((length, k) => Math.ceil((length - 1) / strides[k]) + 1);
    const longest = Math.max(...counts);
    if (counts.reduce((a, b) => a * b) <= most || longest <= 2) break;
    strides[counts.indexOf(longest)]++;
  }
  return (index) => coordinatesOf(index, shape).every((at, k) => at % strides[k] === 0 || at === shape[k] - 1);
}

/** With no `owners`, the figures by firm and by row are left out. */
function outcomeOf(
  equilibrium: Equilibrium,
  owners: readonly Owner[] | null,
  links: readonly { index: number }[],
): Outcome {
  const { price, totalOutput, consumerSurplus, producerSurplus, taxRevenue, welfare, hhi, maxGain, gap } = equilibrium;
  // A case may move plants between owners, so firms are matched by name.
  const byName = new Map(owners ? equilibrium.firms.map((firm) => [firm.firm, firm]) : []);
  const firms = owners?.map(({ name }) => byName.get(name)) ?? [];
  const outputs = firms.map((firm) => firm?.quantity ?? 0);
  const profits = firms.map((firm) => firm?.profit ?? 0);
  const bought = owners ? purchasesOf(equilibrium) : [];
  return {
    price,
    totalOutput,
    consumerSurplus,
    producerSurplus,
    taxRevenue,
    welfare,
    hhi,
    maxGain,
    gap,
    outputs,
    profits,
    congestionRent: equilibrium.congestionRent,
    links: links.map(({ index }) => equilibrium.links![index]),
    prices: bought.map((each) => each.price),
    sales: bought.map((each) => each.quantity),
  };
}

export function pointSummariser(plan: Plan): (point: SweepPoint, index: number) => PointSummary {
  const owners = ownersOf(plan.market.firms);
  const isSampled = samplerOf(plan);
  const links = variedLinks(plan);
  return ({ label, values, result, comparison }, index) => {
    const { equilibria, complete, priceRange } = result;
    // A comparison's warnings are those of both its sides.
    const { warnings } = comparison ?? result;
    const isSample = index === BESIDE_THRESHOLD || isSampled(index);
    const followed = isSample ? allOrEnds(equilibria.length, MOST_BRANCHES) : [];
    const outcomes = equilibria.map((equilibrium, k) =>
      outcomeOf(equilibrium, followed.includes(k) ? owners : null, links),
    );
    const status = isInvalid(result) ? "invalid" : result.status;
    return {
      index,
      label,
      values,
      status,
      complete,
      priceRange,
      warnings,
      isSample,
      outcomes,
      benchmarks: result.benchmarks && benchmarkFigures(result.benchmarks),
      effect: comparison ? effectOf(comparison) : undefined,
    };
  };
}

export function valuesOf(field: Field<Measures>, { outcomes }: PointSummary): number[] {
  return outcomes.map(field.read).filter((value) => typeof value === "number");
}
