/** Convex relaxations of the terms of a separable program, for its branch and bound. */

import type { Ramp } from "../../numeric/convex/convex-program.js";
import { SAFE_MARGIN } from "../../numeric/tolerances.js";
import { isQuadratic, type Piece, type Piecewise, pointPiece, valueAt } from "../pieces/piece.js";
import { envelopeRamps } from "../pieces/response.js";
import { type Least, minimisePieces } from "./one-variable.js";

/**
 * A quadratic term has its exact envelope. A formula has that of the points met so far, which improves where the search
 * looks.
 */
export class Relaxations {
  private readonly exact = new WeakMap<Piecewise, Ramp[]>();
  private readonly samples = new Map<number, number[]>();

  of(index: number, term: Piecewise): Ramp[] {
    if (!isQuadratic(term)) return envelopeRamps(this.sampled(index, term));
    if (!this.exact.has(term)) this.exact.set(term, envelopeRamps(term));
    return this.exact.get(term)!;
  }

  learn(index: number, term: Piecewise, y: number): void {
    if (isQuadratic(term)) return;
    const known = this.samples.get(index) ?? [];
    if (known.every((other) => Math.abs(other - y) > SAFE_MARGIN * Math.abs(y))) known.push(y);
    known.sort((a, b) => a - b);
    this.samples.set(index, known);
  }

  /** How far the relaxation's minimum lies above the term's, at a given slope. */
  error(index: number, term: Piecewise, slope: number, least: Least): number {
    return isQuadratic(term) ? 0 : Math.max(0, minimisePieces(this.sampled(index, term), slope).value - least.value);
  }

  private sampled(index: number, term: Piecewise): Piece[] {
    return term.flatMap((piece) => {
      if (!piece.smooth) return [piece];
      const inside = (this.samples.get(index) ?? []).filter((y) => piece.lo < y && y < piece.hi);
      return [piece.lo, ...inside, piece.hi].map((y) => pointPiece(y, valueAt(piece, y)));
    });
  }
}
