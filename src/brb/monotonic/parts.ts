/** The `monotonic` parts: Algorithm 1 of the paper, corrected. It stops at its first solution. */

import type { Branching } from "../../model/options.js";
import { feasibleNear } from "../../mvi/general/feasible.js";
import { boxOf, isMet, type Point } from "../../mvi/general/field.js";
import { allowedGap, hiddenGain } from "../../mvi/general/gap.js";
import { type Approach, stationaryNear } from "../../mvi/general/polish.js";
import type { GeneralMvi, Monotonicity } from "../../mvi/general/problem.js";
import type { Budget } from "../../numeric/budget.js";
import { contains, type Interval, midpoint, width } from "../../numeric/interval.js";
import { PRECISION_OF_ALLOWED, ROUGH_REPLY_PRECISION, ROUNDING, SAFE_MARGIN } from "../../numeric/tolerances.js";
import { least } from "../../numeric/vectors.js";
import type { Corners, Parts, Verdict } from "../loop.js";
import { type Box, reduceBox } from "./reduce.js";
import { Reformulation } from "./reformulation.js";
import { longestEdge, subdivide } from "./subdivide.js";

export interface MonotonicSettings {
  /** The gap accepted, as a fraction of the size of the problem's values. */
  readonly tolerance: number;
  readonly branching: Branching;
  readonly polish: boolean;
  readonly budget: Budget;
  /** Has the last word on a point whose gap is small enough. */
  readonly accept: (point: Point, gap: number) => boolean;
}

const POOL_SIZE = 200;
/** So many boxes are all polished, and after them one in every so many. */
const POLISH = { atFirst: 32, period: 128 };
/** The effort for a best reply that serves only as a start for polishing. */
const ROUGH_REPLY_NODES = 200;

/** How often a point is tried again with its small variables moved to their best reply. */
const MOST_CORRECTIONS = 2;

export class MonotonicParts implements Parts<Box> {
  readonly root: Box;
  private readonly mvi: GeneralMvi;
  private readonly problem: Reformulation;
  private readonly settings: MonotonicSettings;
  /** The latest minimisers of (16). Solving it inside every evaluation of f would be far too slow. */
  private readonly pool: Point[] = [];
  private inspected = 0;

  constructor(mvi: GeneralMvi, monotonicity: Monotonicity, settings: MonotonicSettings) {
    this.mvi = mvi;
    this.problem = new Reformulation(mvi, monotonicity);
    this.settings = settings;
    this.root = { p: this.problem.a, q: this.problem.b, replies: [] };
  }

  reduce(box: Box): Box | null {
    return reduceBox({ ...box, replies: this.bestReplies(box) }, this.problem);
  }

  /** `μ = f(q)`. */
  bound({ q, replies }: Box): number | null {
    const value = this.problem.f(q, replies);
    if (!this.problem.reaches(value)) return null;
    return Number.isFinite(value) ? value : Number.MAX_VALUE;
  }

  /** Step 2(iii). A box that yields no feasible point is kept. */
  inspect(box: Box): Verdict {
    const { share } = longestEdge(box, this.mvi.box);
    for (const point of this.candidates(box)) {
      if (point && (this.solves(point, box) || this.solvesAtZero(point, box))) return "finished";
    }
    return share < ROUNDING ? "undecided" : "split";
  }

  branch(box: Box): Box[] {
    return subdivide(box, longestEdge(box, this.mvi.box).index, this.settings.branching, this.problem);
  }

  corners({ p, q }: Box): Corners {
    return { lower: this.problem.variables(p), upper: this.problem.variables(q) };
  }

  /** The midpoint; and under constraints the two corners, which lead to the boundary, where solutions often lie. */
  private *candidates(box: Box): Generator<Point | null> {
    const { mvi } = this;
    const { lower, upper } = this.corners(box);
    const ranges = boxOf(lower, upper);
    const middle = ranges.map(midpoint);
    const count = this.inspected++;
    // Polishing costs as much as hundreds of boxes, so it thins out; and it goes first, as it gives more digits.
    if (this.settings.polish && (count < POLISH.atFirst || count % POLISH.period === 0))
      yield* this.polished(middle, ranges);
    yield feasibleNear(middle, ranges, mvi.constraints);
    if (mvi.constraints.length === 0) return;
    yield feasibleNear(count % 2 === 0 ? lower : upper, ranges, mvi.constraints);
  }

  /** Newton's method finds stationary points, solutions or not. Restarting it from best replies favours solutions. */
  private *polished(middle: Point, ranges: readonly Interval[]): Generator<Point | null> {
    const { mvi } = this;
    const { budget } = this.settings;
    const problem = { ...mvi, budget, slope: (x: Point): number[] => mvi.objectiveAt(x).gradient(x) };
    const from = (start: Point | null, approach: Approach): Point | null =>
      start && feasibleNear(stationaryNear(start, problem, approach).point, mvi.box, mvi.constraints);
    if (this.inspected === 1) yield from(middle, "smoothed");
    yield from(feasibleNear(middle, ranges, mvi.constraints) ?? middle, "direct");
    let reply: Point | null = middle;
    for (let round = 0; reply && round < 2 && !budget.isSpent(); round++) {
      reply = mvi.solveInner(reply, {
        budget: budget.forSteps(ROUGH_REPLY_NODES),
        precision: ROUGH_REPLY_PRECISION * mvi.size(reply),
      }).point;
      yield from(reply, "downhill");
      yield from(reply, "direct");
    }
  }

  /** Tolerances are relative to the point, so near 0 nothing but 0 itself will do. */
  private solvesAtZero(x: Point, box: Box): boolean {
    const { mvi } = this;
    const rounded = x.map((part, i) =>
      contains(mvi.box[i], 0) && Math.abs(part) < SAFE_MARGIN * width(mvi.box[i]) ? 0 : part,
    );
    const differs = rounded.some((part, i) => part !== x[i]);
    return differs && mvi.constraints.every((constraint) => isMet(constraint, rounded)) && this.solves(rounded, box);
  }

  /** `f = V` never holds exactly, so the gap is held to a tolerance. Only here is (16) solved globally. */
  private solves(x: Point, box: Box, corrections = 0): boolean {
    const { mvi, pool, problem } = this;
    const { tolerance, budget, accept } = this.settings;
    const w = mvi.objective(x, x);
    const allowed = allowedGap(mvi, x, tolerance);
    if (allowed === null) return false;
    const isRefuted = (replies: readonly Point[]): boolean =>
      !(w - problem.p(x, replies) <= (1 - PRECISION_OF_ALLOWED) * allowed);
    if (isRefuted(box.replies) || isRefuted(pool)) return false;
    const reply = mvi.solveInner(x, {
      budget,
      start: x,
      precision: PRECISION_OF_ALLOWED * allowed,
      enough: w - allowed,
    });
    const gap = Math.max(0, w - reply.value);
    if (reply.proven && gap <= (1 - PRECISION_OF_ALLOWED) * allowed) {
      const hidden = hiddenGain(mvi, x, this.settings);
      if (!hidden) return accept(x, gap);
      return hidden.reply !== null && corrections < MOST_CORRECTIONS && this.solves(hidden.reply, box, corrections + 1);
    }
    if (reply.point) pool.push(reply.point);
    if (pool.length > POOL_SIZE) pool.shift();
    return false;
  }

  /** Of the replies known, those that bound p best at the box's two corners. */
  private bestReplies(box: Box): Point[] {
    const known = [...box.replies, ...this.pool];
    if (known.length === 0) return known;
    const { lower, upper } = this.corners(box);
    const best = [lower, upper].map((x) => {
      const values = known.map((y) => this.mvi.objective(x, y));
      return known[Math.max(0, values.indexOf(least(values)))];
    });
    return [...new Set(best)];
  }
}
