/**
 * The inner problem (16) for a separable objective under linear constraints, by branch and bound
 * (Falk and Soland 1969).
 *
 * Convex envelopes propose a point and multipliers. The bound itself is Lagrangian, and is taken from the terms as
 * given: it holds for any multipliers, so an error in an envelope can slow the proof but cannot falsify it.
 */
import { noteWork, WORK_OF_A_SOLUTION } from "../../numeric/budget.js";
import { ConvexProgram, type Optimum } from "../../numeric/convex/convex-program.js";
import { magnitude, midpoint, width } from "../../numeric/interval.js";
import { narrowToForm } from "../../numeric/interval-methods/propagate.js";
import { combine, formAt, formSize, type LinearConstraint } from "../../numeric/linear/linear-constraint.js";
import { LAST_DIGITS, PRECISION_OF_ALLOWED, ROUNDING, VANISHING } from "../../numeric/tolerances.js";
import { greatest, maxNorm, sum, zeros } from "../../numeric/vectors.js";
import { withForcedValues } from "../pieces/forced-values.js";
import { isConvex, isQuadratic, type Piecewise, rangeOf, restrict, snap, valueIn } from "../pieces/piece.js";
import { stationaryPoints } from "./faces.js";
import type { Goal, Minimum } from "./minimum.js";
import { type Least, minimisePieces } from "./one-variable.js";
import { Relaxations } from "./relaxations.js";

export interface SeparableProgram {
  readonly terms: readonly Piecewise[];
  readonly constraints: readonly LinearConstraint[];
  /** Variables from this index on are defined as sums of the others, each by a `sumEquation`. */
  readonly definedFrom?: number;
  /** A guess at the multipliers. If it proves the start optimal, nothing more is computed. */
  readonly multipliers?: readonly number[];
}

type Terms = readonly Piecewise[];

/** After this many nodes, a small program is finished face by face. */
const PATIENCE = 300;
/** How often a node's envelopes of formulas may be given more samples. */
const MOST_REFINEMENTS = 100;
/** A range more than so many times the point's own size says nothing of the point's rounding. */
const REACH = 100;
/** A piece is split at a point only if that is more than this part of it from each end. @heuristic */
const NEAREST_CUT = 0.001;
/** A formula is lopsided if its upper half has only this part of its size at these points near its start. @heuristic */
const LOPSIDED = { ratio: 1e-6, origin: 0, nearest: 1e-25, nearer: 1e-12, near: 1e-6 };

export function minimiseSeparable(program: SeparableProgram, goal: Goal): Minimum {
  const { terms, constraints, multipliers } = program;
  const value = goal.start ? objective(terms, goal.start) : Infinity;
  if (goal.start && multipliers && lagrangian(terms, constraints, multipliers).bound >= value - goal.precision) {
    return { point: goal.start, value, proven: true };
  }
  return new Search(withForcedValues(program), goal, value).run();
}

export function objective(terms: Terms, point: readonly number[]): number {
  return terms.reduce((total, term, j) => total + valueIn(term, point[j]), 0);
}

interface Lagrangian {
  readonly bound: number;
  readonly slopes: Float64Array;
  readonly minima: readonly Least[];
}

function lagrangian(terms: Terms, constraints: readonly LinearConstraint[], guess: readonly number[]): Lagrangian {
  const limits = constraints.map(({ min, max }, k) => (guess[k] > 0 ? max : min));
  const multipliers = guess.map((value, k) => (Number.isFinite(limits[k] * value) ? value : 0));
  const slopes = combine(constraints, multipliers, terms.length);
  const minima = terms.map((term, j) => minimisePieces(term, slopes[j]));
  const rent = sum(multipliers.map((value, k) => (value === 0 ? 0 : value * limits[k])));
  return { bound: sum(minima.map((least) => least.bound)) - rent, slopes, minima };
}

class Search {
  private readonly program: SeparableProgram;
  private readonly goal: Goal;
  private readonly relaxations = new Relaxations();
  private point: readonly number[] | null;
  private value: number;
  private proven = true;
  /** For each constraint, the most that a unit of room was worth at any node. */
  private readonly roomPrices: number[];

  constructor(program: SeparableProgram, goal: Goal, value: number) {
    this.program = program;
    this.goal = goal;
    this.point = goal.start ?? null;
    this.value = value;
    this.roomPrices = zeros(program.constraints.length);
    goal.start?.forEach((y, j) => this.relaxations.learn(j, program.terms[j], y));
  }

  run(): Minimum {
    const { budget, enough = -Infinity } = this.goal;
    const stack = [{ terms: this.program.terms, start: this.program.multipliers }];
    let nodes = 0;
    do {
      const node = stack.pop()!;
      noteWork(WORK_OF_A_SOLUTION * node.terms.length);
      stack.push(...this.explore(node.terms, node.start));
      nodes++;
      const isStuck = nodes === PATIENCE || (stack.length === 0 && !this.proven);
      if (isStuck && this.tryEveryFace()) return { point: this.point, value: this.value, proven: true };
    } while (stack.length > 0 && !(this.value < enough) && !budget.isSpent());
    return { point: this.point, value: this.value, proven: this.proven && stack.length === 0 };
  }

  private tryEveryFace(): boolean {
    const { terms, constraints, definedFrom = terms.length } = this.program;
    const points = stationaryPoints(terms, constraints, definedFrom);
    for (const point of points ?? []) this.consider(point);
    return points !== null;
  }

  /**
   * A computed point meets the constraints only to rounding. Where weights are far apart that sliver of room is worth
   * much, and would pass for a gain; so the point is charged for it.
   */
  private consider(found: readonly number[]): void {
    const { terms, constraints } = this.program;
    const point = withExactSums(this.program, found);
    const charges = constraints.map((constraint, k) => {
      const used = formAt(constraint, point);
      const excess = Math.max(constraint.min - used, used - constraint.max) + LAST_DIGITS * formSize(constraint, point);
      return excess > 0 ? excess * Math.max(this.roomPrices[k], this.bestUseOf(constraint, point)) : 0;
    });
    const value = objective(terms, point) + sum(charges);
    if (value < this.value) {
      this.point = point;
      this.value = value;
    }
  }

  /**
   * The most that any one variable gained, in moving from the start, for each unit of a constraint's room. An equation
   * that defines a sum holds back none of its parts, however small their weights, so only the sum can gain by its room.
   */
  private bestUseOf({ indices, weights }: LinearConstraint, point: readonly number[]): number {
    const { start = point } = this.goal;
    const { terms, definedFrom = terms.length } = this.program;
    const definesSum = indices.some((j) => j >= definedFrom);
    const rates = indices.map((j, e) =>
      point[j] === start[j] || (definesSum && j < definedFrom)
        ? 0
        : (valueIn(terms[j], start[j]) - valueIn(terms[j], point[j])) / Math.abs(weights[e] * (point[j] - start[j])),
    );
    return greatest(rates.filter(Number.isFinite));
  }

  /** Bounds a node, and returns its children if that does not close it. */
  private explore(given: Terms, guess?: readonly number[]): { terms: Terms; start: readonly number[] }[] {
    const { constraints } = this.program;
    const { precision } = this.goal;
    const terms = withinReach(given, constraints);
    if (terms === null) return [];
    const lopsided = terms.findIndex((term, j) => isLopsided(term, this.program.terms[j]));
    if (lopsided >= 0) {
      if (lagrangian(terms, [], []).bound >= this.value - precision) return [];
      const halves = splitTerm(terms[lopsided], midpoint(rangeOf(terms[lopsided])));
      return halves.map((half) => ({ terms: terms.with(lopsided, half), start: zeros(constraints.length) }));
    }
    // The envelope of a formula needs many rounds to arrive at the multipliers of the start, which are known.
    const { multipliers } = this.program;
    const mayClose = multipliers && given !== this.program.terms && !terms.every(isQuadratic);
    if (mayClose && lagrangian(terms, constraints, multipliers).bound >= this.value - precision) return [];
    let start = guess;
    for (let round = 0; round < MOST_REFINEMENTS; round++) {
      const ramps = terms.map((term, j) => this.relaxations.of(j, term));
      const optimum = new ConvexProgram(ramps, constraints).solve(undefined, start);
      if (optimum === null) return [];
      start = optimum.multipliers;
      start.forEach((price, k) => (this.roomPrices[k] = Math.max(this.roomPrices[k], Math.abs(price))));
      const point = this.takePoint(optimum);
      const { bound, slopes, minima } = lagrangian(terms, constraints, optimum.multipliers);
      if (bound >= this.value - precision) return [];

      // What keeps the node open is either a point off a term's envelope, or an envelope that lacks a sample.
      const regrets = terms.map((term, j) => valueIn(term, point[j]) + slopes[j] * point[j] - minima[j].value);
      const errors = terms.map((term, j) => this.relaxations.error(j, term, slopes[j], minima[j]));
      const excess = regrets.map((regret, j) => (isConvex(terms[j]) ? 0 : regret - errors[j]));
      const worst = excess.indexOf(greatest(excess));
      if (excess[worst] > Math.max(sum(errors), (PRECISION_OF_ALLOWED * precision) / terms.length)) {
        return this.branch(terms, worst, point[worst]).map((child) => ({ terms: child, start: optimum.multipliers }));
      }
      if (!(greatest(errors) > 0)) break;
      minima.forEach((least, j) => this.relaxations.learn(j, terms[j], least.at));
    }
    this.proven = false;
    return [];
  }

  /** Rounds a relaxed point onto the ends of pieces that it all but touches, and keeps it if it is the best so far. */
  private takePoint({ point: relaxed, converged }: Optimum): number[] {
    const { terms } = this.program;
    const reach = REACH * maxNorm(relaxed) || Infinity;
    const point = relaxed.map((y, j) => {
      const slack = ROUNDING * Math.min(magnitude(rangeOf(terms[j])), reach);
      const nearest = snap(terms[j], y, slack);
      return Math.abs(nearest - y) <= slack ? nearest : y;
    });
    if (converged) this.consider(point);
    return point;
  }

  /**
   * Splits a term's range at y. Among identical terms, either all lie in the lower part or, as they can be swapped,
   * this one lies in the upper: so k twins cost k + 1 branches, not 2^k. The nearer child comes last, to go first.
   */
  private branch(terms: Terms, j: number, y: number): Terms[] {
    const [below, above] = splitTerm(terms[j], y);
    const signature = this.signature(terms, j);
    const range = rangeOf(terms[j]);
    const isTwin = (k: number): boolean => rangeOf(terms[k]).hi === range.hi && this.signature(terms, k) === signature;
    const children = [terms.map((term, k) => (isTwin(k) ? below : term)), terms.with(j, above)];
    return y - rangeOf(below).hi < rangeOf(above).lo - y ? children.reverse() : children;
  }

  private signature(terms: Terms, j: number): string {
    const column = this.program.constraints.map(({ indices, weights }) => weights[indices.indexOf(j)]);
    return JSON.stringify([terms[j], column]);
  }
}

/**
 * The terms, with each formula cut down to the values that the constraints leave it. Null if they leave none. A formula
 * may be astronomically large where no feasible point goes, and the rounding of that would drown its envelope
 * everywhere else.
 */
function withinReach(terms: Terms, constraints: readonly LinearConstraint[]): Terms | null {
  if (terms.every(isQuadratic)) return terms;
  const lower = Float64Array.from(terms, (term) => rangeOf(term).lo);
  const upper = Float64Array.from(terms, (term) => rangeOf(term).hi);
  // The sums come first in the list, and should hear of the other constraints too.
  for (const form of [...constraints, ...constraints])
    if (!narrowToForm(form, { lo: form.min, hi: form.max }, lower, upper)) return null;
  const narrowed = terms.map((term, j) => (isQuadratic(term) ? term : restrict(term, { lo: lower[j], hi: upper[j] })));
  return narrowed.some((term) => term.length === 0) ? null : narrowed;
}

/**
 * Whether a formula is so much larger near its start than in its upper half that no one envelope can resolve both. It
 * is then halved first.
 */
function isLopsided(term: Piecewise, whole: Piecewise): boolean {
  const { lo, hi } = rangeOf(term);
  if (isQuadratic(term) || hi - lo <= VANISHING.certificate * width(rangeOf(whole))) return false;
  const sizeAt = (parts: readonly number[]): number =>
    maxNorm(parts.map((part) => valueIn(term, snap(term, lo + part * (hi - lo), 0))));
  const { ratio, origin, nearest, nearer, near } = LOPSIDED;
  return ratio * sizeAt([origin, nearest, nearer, near]) > sizeAt([0.5, 1]);
}

/**
 * A formula of a sum may be steep beyond any charge for rounding, so it is valued at what the point's parts really add
 * up to.
 */
function withExactSums(
  { terms, constraints, definedFrom = terms.length }: SeparableProgram,
  found: readonly number[],
): number[] {
  const point = [...found];
  for (const equation of constraints) {
    const result = equation.indices[equation.indices.length - 1];
    if (!(result >= definedFrom) || isQuadratic(terms[result])) continue;
    point[result] = 0;
    point[result] = formAt(equation, point);
  }
  return point;
}

/** Parts several pieces at the joint nearest to y, and one piece at y itself unless that is too near an end. */
function splitTerm(term: Piecewise, y: number): [Piecewise, Piecewise] {
  if (term.length > 1) {
    const distances = term.slice(1).map((piece, k) => -Math.max(term[k].hi - y, y - piece.lo, 0));
    const joint = distances.indexOf(greatest(distances)) + 1;
    return [term.slice(0, joint), term.slice(joint)];
  }
  const { lo, hi } = term[0];
  const cut = Math.min(y - lo, hi - y) > NEAREST_CUT * (hi - lo) ? y : (lo + hi) / 2;
  return [restrict(term, { lo, hi: cut }), restrict(term, { lo: cut, hi })];
}
