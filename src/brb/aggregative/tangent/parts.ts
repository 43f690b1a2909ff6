/**
 * The `response` parts for convex terms under one isoelastic price. S is the only coordinate, however many the variables
 * and the constraints. Each reply that is worked out narrows every range of S, so few are needed.
 */

import type { ConvexAggregativeMvi } from "../../../mvi/convex-aggregative.js";
import { rangeOf } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import { type Interval, intersect, width } from "../../../numeric/interval.js";
import { HALF_THE_DIGITS, NEAR, SOLVED } from "../../../numeric/tolerances.js";
import { zeros } from "../../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../../enumerate.js";
import { type Corners, cornersOfRanges } from "../../loop.js";
import { encloserFrom, type TotalEncloser } from "./enclosure.js";
import { type Held, replyTo, solutionFrom, type TangentReply } from "./replies.js";

/** Narrowing goes on while each round leaves less than this part of a range. */
const WORTHWHILE = 0.98;
/** A range is narrowed by so many of the replies nearest to it. */
const NEAREST = 3;

/** Where the iteration starts, as a part of the greatest S. */
const FIRST_GUESS = 0.5;

export function firstGuess({ totals, blocks }: ConvexAggregativeMvi): Held {
  return { total: Math.max(totals.lo, FIRST_GUESS * totals.hi), counted: zeros(blocks.length) };
}

export function wholeBox({ terms }: ConvexAggregativeMvi): Corners {
  return cornersOfRanges(terms.map(rangeOf));
}

export class TangentParts implements EnumeratingParts<Interval> {
  readonly root: Interval;
  /** Earnings need not be concave, so the first-order conditions are only necessary. */
  readonly standing = "candidate";
  private readonly mvi: ConvexAggregativeMvi;
  private readonly budget: Budget;
  private readonly known: { reply: TangentReply; enclose: TotalEncloser }[] = [];
  private readonly solutions: TangentReply[] = [];

  constructor(mvi: ConvexAggregativeMvi, budget: Budget) {
    this.mvi = mvi;
    this.budget = budget;
    this.root = mvi.totals;
    this.solveFrom(firstGuess(mvi));
  }

  reduce(box: Interval): Interval | null {
    const nearest = this.nearestTo(box);
    let range: Interval | null = box;
    for (let before = Infinity; range && width(range) < WORTHWHILE * before; ) {
      before = width(range);
      for (const { enclose } of nearest) range &&= intersect(range, enclose(range));
    }
    return range;
  }

  /** A range that is all but at a solution counts as that point. If the iteration finds none in a tiny range, nothing is proven. */
  examine(box: Interval): Finding {
    const isAt = (total: number): boolean => Math.max(total - box.lo, box.hi - total) <= HALF_THE_DIGITS * total;
    const known = this.solutions.find(({ total }) => isAt(total));
    if (known) return { vertices: [known.point] };
    // Where one program fails, its neighbours' replies may still rule the range out.
    const mayGoOnWithout = this.known.length > 0 && width(box) > NEAR * box.hi;
    if (width(box) > SOLVED * box.hi) return this.learnFrom(box) || mayGoOnWithout ? "split" : "unresolved";
    const found = this.solveFrom(this.heldIn(box));
    return found && isAt(found.total) ? { vertices: [found.point] } : "unresolved";
  }

  branch(box: Interval): Interval[] {
    const middle = middleOf(box);
    return [
      { lo: box.lo, hi: middle },
      { lo: middle, hi: box.hi },
    ];
  }

  corners(): Corners {
    return wholeBox(this.mvi);
  }

  total(box: Interval): Interval {
    return box;
  }

  /** Whether a reply at the middle of the range was found. */
  private learnFrom(box: Interval): boolean {
    const reply = replyTo(this.mvi, this.heldIn(box), this.budget);
    if (reply) this.keep(reply);
    return reply !== null;
  }

  private solveFrom(start: Held): TangentReply | null {
    const solution = solutionFrom(this.mvi, start, this.budget);
    if (!solution) return null;
    this.solutions.push(solution);
    this.keep(solution);
    return solution;
  }

  private keep(reply: TangentReply): void {
    this.known.push({ reply, enclose: encloserFrom(this.mvi, reply) });
  }

  /** The middle of a range, with the blocks' shares as in the nearest reply. */
  private heldIn(box: Interval): Held {
    const total = middleOf(box);
    const near = this.nearestTo(box).at(0)?.reply;
    const factor = near ? total / near.held.total : 0;
    return { total, counted: this.mvi.blocks.map((_, k) => factor * (near?.counted[k] ?? 0)) };
  }

  private nearestTo(box: Interval): typeof this.known {
    const distance = ({ held }: TangentReply): number => Math.abs(Math.log(held.total / middleOf(box)));
    return this.known.toSorted((a, b) => distance(a.reply) - distance(b.reply)).slice(0, NEAREST);
  }
}

/** The price goes by the logarithm of S. */
function middleOf({ lo, hi }: Interval): number {
  return Math.sqrt(lo) * Math.sqrt(hi);
}
