/** What a report needs of a sweep, gathered point by point in memory that does not grow with their number. */

import { isMeanPaid, purchasesOf } from "../../analysis/compare/price-index.js";
import { isInvalid } from "../../analysis/solve/invalid.js";
import type { SweepPoint } from "../../analysis/studies.js";
import { coordinatesOf, type Plan, shapeOf } from "../../analysis/sweep/plan.js";
import type { Market } from "../../games/kinds.js";
import { type Owner, ownersOf } from "../../model/rows.js";
import type { Equilibrium, LinkOutcome, Solution, Status, Warning } from "../../model/solution.js";
import { clamp } from "../../numeric/vectors.js";
import { formatCount } from "../../words/numbers.js";
import { allOrEnds } from "../selection.js";
import type { Measures } from "../shared/fields.js";
import { hasOwnPrices } from "../shared/fields.js";
import type { Effect } from "../shared/merger-effect.js";
import { effectOf } from "../shared/merger-effect.js";
import type { Standards } from "../solve/benchmarks.js";
import { standardsOf } from "../solve/benchmarks.js";
import type { Field } from "../table.js";
import { variedLinks } from "./varied-links.js";

/** The points that tables and charts draw on: fewer in a large market, where each takes more memory. */
const SAMPLES = { most: 3_000, fewest: 100, rows: 2e6 };
/** Of more equilibria than this at one point, only the first and the last are followed firm by firm. */
export const MOST_BRANCHES = 5;

/** In place of an index: the market was solved beside a threshold, and is no point of the plan. */
export const EDGE = -1;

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
export interface Digest
  extends Omit<SweepPoint, "result" | "comparison">,
    Pick<Solution, "complete" | "priceRange" | "warnings"> {
  /** Its place in the plan, or `EDGE`. */
  readonly index: number;
  readonly status: Status | "invalid";
  readonly isSample: boolean;
  /** In a sweep of a merger. */
  readonly effect?: Effect;
  /** If benchmarks were asked for. */
  readonly standards?: Standards;
  readonly outcomes: readonly Outcome[];
}

/** Tells which points are samples: all, or an even lattice that takes in both ends of every axis. */
function samplerOf(plan: Plan): (index: number) => boolean {
  if (plan.sample) return () => false;
  const shape = shapeOf(plan);
  const most = clamp(SAMPLES.rows / plan.market.firms.length, SAMPLES.fewest, SAMPLES.most);
  const strides = shape.map(() => 1);
  const kept = (): number[] => shape.map((length, k) => Math.ceil((length - 1) / strides[k]) + 1);
  for (let counts = kept(); counts.reduce((a, b) => a * b) > most && Math.max(...counts) > 2; counts = kept()) {
    strides[counts.indexOf(Math.max(...counts))]++;
  }
  return (index) => coordinatesOf(index, shape).every((place, k) => place % strides[k] === 0 || place === shape[k] - 1);
}

function outcomeOf(
  equilibrium: Equilibrium,
  owners: readonly Owner[] | null,
  links: readonly { place: number }[],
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
    links: links.map(({ place }) => equilibrium.links![place]),
    prices: bought.map((each) => each.price),
    sales: bought.map((each) => each.quantity),
  };
}

export function digesterFor(plan: Plan): (point: SweepPoint, index: number) => Digest {
  const owners = ownersOf(plan.market.firms);
  const [isSampled, links] = [samplerOf(plan), variedLinks(plan)];
  return ({ label, values, result, comparison }, index) => {
    const { equilibria, complete, priceRange } = result;
    // A comparison's warnings are those of both its sides.
    const { warnings } = comparison ?? result;
    const isSample = index === EDGE || isSampled(index);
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
      standards: result.benchmarks && standardsOf(result.benchmarks),
      effect: comparison ? effectOf(comparison) : undefined,
    };
  };
}

export function valuesOf(field: Field<Measures>, { outcomes }: Digest): number[] {
  return outcomes.map(field.read).filter((value) => typeof value === "number");
}

interface Extreme {
  readonly price: number;
  readonly label: string;
}

export class SweepSummary {
  readonly samples: Digest[] = [];
  readonly statuses = new Map<Digest["status"], number>();
  count = 0;
  /** Points with several equilibria, of which not all are listed. */
  incomplete = 0;
  lowest: Extreme | null = null;
  highest: Extreme | null = null;
  /** Of every listed equilibrium's price. */
  priceSum = 0;
  maxGain = 0;
  gap = 0;
  /** The size of the sums of money, which tells a gain from rounding noise. */
  turnover = 0;
  private readonly firstWarnings = new Map<string, { message: string; label: string; count: number; same: number }>();

  /** Whether a price is a mean over firms' own. If none was paid it is a plain one, which cannot be set beside the others. */
  private readonly isMean: boolean;
  plainMeans = 0;

  constructor(market: Market) {
    this.isMean = hasOwnPrices(market);
  }

  add(digest: Digest): void {
    const { label, status } = digest;
    this.count++;
    this.statuses.set(status, (this.statuses.get(status) ?? 0) + 1);
    if (status === "multiple" && !digest.complete) this.incomplete++;
    if (digest.isSample) this.samples.push(digest);
    for (const { price, totalOutput, hhi, maxGain, gap } of digest.outcomes) {
      const isPlain = this.isMean && !isMeanPaid({ hhi });
      this.plainMeans += Number(isPlain);
      if (!isPlain && price < (this.lowest?.price ?? Infinity)) this.lowest = { price, label };
      if (!isPlain && price > (this.highest?.price ?? -Infinity)) this.highest = { price, label };
      this.priceSum += price;
      this.maxGain = Math.max(this.maxGain, maxGain);
      this.gap = Math.max(this.gap, gap);
      this.turnover = Math.max(this.turnover, Math.abs(price * totalOutput));
    }
    for (const [code, message] of new Map(digest.warnings.map((warning) => [warning.code, warning.message]))) {
      const seen = this.firstWarnings.get(code) ?? { message, label, count: 0, same: 0 };
      seen.count++;
      if (message === seen.message) seen.same++;
      this.firstWarnings.set(code, seen);
    }
  }

  /** Each kind of warning once, with where it arose. */
  get warnings(): Warning[] {
    return Array.from(this.firstWarnings, ([code, { message, label, count, same }]) => {
      if (same === this.count) return { code, message };
      const extent = count === this.count ? "every point" : `${formatCount(count)} points`;
      return { code, message: `At ${count === 1 ? label : `${extent}, first at ${label}`}: ${message}` };
    });
  }
}
