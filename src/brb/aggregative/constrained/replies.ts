/** The reply to a given S under linear constraints, which is the solution of one convex program. */

import type { Block, BlockMvi } from "../../../mvi/aggregative.js";
import { isConvex, type Piecewise, plusQuadratic, quadraticPiece, rangeOf } from "../../../mvi/pieces/piece.js";
import { envelopeRamps } from "../../../mvi/pieces/response.js";
import { ConvexProgram, type Ramp } from "../../../numeric/convex/convex-program.js";
import type { Interval } from "../../../numeric/interval.js";
import { formAt, formSize, type LinearConstraint, sumEquation } from "../../../numeric/linear/linear-constraint.js";
import { COMPOUNDED, FEW_OPERATIONS, ROUNDING, SLIVER } from "../../../numeric/tolerances.js";
import { least, sum } from "../../../numeric/vectors.js";

/** The solution of the MVI with S held fixed. */
export interface Reply {
  readonly total: number;
  readonly point: number[];
  /** `Σ x − S`. */
  readonly excess: number;
  /** Which ramp or corner each variable is on, and which constraints bind. */
  readonly pattern: string;
  readonly multipliers: readonly number[];
  readonly converged: boolean;
}

/** With S fixed, a block's part of the program is `coupling × S X + ownCoupling × X² / 2` and its terms. */
function heldTerm(term: Piecewise, { variables, ownCoupling }: Block): Piecewise {
  return variables.length === 1 ? plusQuadratic(term, 0, 0, ownCoupling / 2) : term;
}

/** The least curvature of that part in the block's sum. */
function stiffness({ terms }: BlockMvi, { variables, ownCoupling }: Block): number {
  return ownCoupling + (variables.length === 1 ? 2 * least(terms[variables[0]].map((piece) => piece.quadratic)) : 0);
}

function isStiff(mvi: BlockMvi, block: Block): boolean {
  return stiffness(mvi, block) > SLIVER * block.coupling;
}

function hasOneCoupling({ blocks }: BlockMvi): boolean {
  return blocks.every(({ coupling }) => coupling === blocks[0].coupling);
}

/**
 * Whether every S has just one reply, as `Replies` needs. Under a potential, blocks with no own coupling may be flat:
 * their joint sum is still fixed, and solutions that differ only in how they share it count as one, provided that they
 * see one price.
 */
export function hasUniqueReplies(mvi: BlockMvi): boolean {
  const flat = mvi.blocks.filter((block) => !isStiff(mvi, block));
  const allowsFlat = hasOneCoupling(mvi) && flat.every(({ intercept }) => intercept === flat[0].intercept);
  return mvi.blocks.every(
    (block) =>
      (isStiff(mvi, block) || (allowsFlat && block.ownCoupling === 0)) &&
      block.variables.every((j) => isConvex(heldTerm(mvi.terms[j], block))),
  );
}

export class Replies {
  readonly lower: number[];
  readonly upper: number[];
  /** Bounds on the slope of the excess. */
  readonly slopes: Interval;
  /**
   * With one coupling for all, the MVI minimises a convex potential, which has `coupling × S² / 2` for its part in S.
   * Then S need not be held, and every reply is the one solution.
   */
  readonly hasPotential: boolean;
  private readonly mvi: BlockMvi;
  private readonly ramps: Ramp[][];
  private readonly couplings: number[];
  private readonly program: ConvexProgram;

  constructor(mvi: BlockMvi) {
    this.mvi = mvi;
    this.lower = mvi.terms.map((term) => rangeOf(term).lo);
    this.upper = mvi.terms.map((term) => rangeOf(term).hi);
    this.slopes = excessSlopes(mvi);
    this.ramps = mvi.terms.map(() => []);
    this.couplings = mvi.terms.map(() => 0);
    this.hasPotential = hasOneCoupling(mvi);
    const sums: LinearConstraint[] = [];
    const addSum = (variables: readonly number[], coupling: number): number => {
      const [lo, hi] = [this.lower, this.upper].map((ends) => sum(variables.map((j) => ends[j])));
      sums.push(sumEquation(variables, this.ramps.length));
      this.ramps.push(envelopeRamps([quadraticPiece({ lo: 2 * lo - hi, hi: 2 * hi - lo }, 0, 0, coupling / 2)]));
      return this.ramps.length - 1;
    };
    for (const block of mvi.blocks) {
      const { variables, coupling, ownCoupling } = block;
      for (const j of variables) this.ramps[j] = envelopeRamps(heldTerm(mvi.terms[j], block));
      const blockSum = variables.length === 1 ? variables[0] : addSum(variables, ownCoupling);
      this.couplings[blockSum] = coupling;
    }
    if (this.hasPotential) addSum([...mvi.terms.keys()], mvi.blocks[0].coupling);
    this.program = new ConvexProgram(this.ramps, [...sums, ...mvi.constraints]);
  }

  /** Null if the constraints cannot be met. A reply at a nearby S speeds the solve. */
  at(held: number, nearby?: Reply): Reply | null {
    const slopes = this.hasPotential ? undefined : this.couplings.map((coupling) => coupling * held);
    const optimum = this.program.solve(slopes, nearby?.multipliers);
    if (optimum === null) return null;
    const point = optimum.point.slice(0, this.lower.length);
    const total = this.hasPotential ? sum(point) : held;
    return {
      ...optimum,
      total,
      point,
      excess: sum(point) - total,
      pattern: this.hasPotential ? "" : this.patternOf(point),
    };
  }

  private patternOf(point: readonly number[]): string {
    const positions = point.map((x, j) =>
      this.ramps[j].reduce((passed, { lo, hi }) => passed + endsPassed(x, lo, hi, ROUNDING * this.upper[j]), 0),
    );
    const sides = this.mvi.constraints.map((constraint) =>
      endsPassed(formAt(constraint, point), constraint.min, constraint.max, COMPOUNDED * formSize(constraint, point)),
    );
    return [...positions, ...sides].join();
  }
}

/** 0 for a value at or below the start of a range, 1 for one inside it, and 2 for one at or above its end. */
function endsPassed(value: number, lo: number, hi: number, slack: number): number {
  let passed = 0;
  if (value > lo + slack) passed++;
  if (value >= hi - slack) passed++;
  return passed;
}

/**
 * Two replies satisfy `Σ h ΔX² ≤ −ΔS Σ coupling ΔX`, with h the stiffness. That is an ellipsoid, whose extent along
 * `Σ ΔX` bounds the slope. If it is always below 0, the solution is unique.
 */
function excessSlopes(mvi: BlockMvi): Interval {
  let ones = 0;
  let mixed = 0;
  let squares = 0;
  for (const block of mvi.blocks) {
    const ease = 1 / stiffness(mvi, block);
    ones += ease;
    mixed += ease * block.coupling;
    squares += ease * block.coupling ** 2;
  }
  const radius = Math.sqrt(ones * squares) * (1 + FEW_OPERATIONS);
  return { lo: (-mixed - radius) / 2 - 1, hi: (radius - mixed) / 2 - 1 };
}
