/** The lower envelope of quadratic pieces, by a sweep from left to right. */

import { COMPOUNDED, ROUNDING } from "../../numeric/tolerances.js";
import { type Piece, slopeAt, valueAt, valueSlack } from "./piece.js";

/** The part of a candidate that is lowest. */
export interface Lowest<Candidate> {
  readonly candidate: Candidate;
  readonly lo: number;
  hi: number;
}

/** The pointwise least of overlapping quadratic pieces, from left to right. Ends that differ by rounding are one. */
export function lowerEnvelope<Candidate extends { readonly piece: Piece }>(
  candidates: readonly Candidate[],
): Lowest<Candidate>[] {
  const byStart = candidates.toSorted((a, b) => a.piece.lo - b.piece.lo);
  const ends = Float64Array.from(candidates.flatMap(({ piece }) => [piece.lo, piece.hi])).sort();
  const slackAt = (x: number): number => ROUNDING * Math.abs(x);
  const knots = ends.filter((x, k) => k === 0 || x - ends[k - 1] > slackAt(x));

  const envelope: Lowest<Candidate>[] = [];
  const extend = (candidate: Candidate, lo: number, hi: number): void => {
    const last = envelope.at(-1);
    if (last?.candidate === candidate && last.hi === lo) last.hi = hi;
    else envelope.push({ candidate, lo, hi });
  };
  let active: Candidate[] = [];
  let started = 0;
  knots.forEach((x, k) => {
    const next = k + 1 < knots.length ? knots[k + 1] : Infinity;
    while (started < byStart.length && byStart[started].piece.lo < next) active.push(byStart[started++]);
    const before = envelope.at(-1)?.hi === x ? envelope.at(-1)?.candidate : undefined;
    const here = lowestAt(active, x, before);
    active = active.filter(({ piece }) => piece.hi >= next);
    if (here !== before && active.every((other) => isBelow(here, other, x))) extend(here, x, x);
    if (active.length === 0) return;
    const cuts = [x, ...crossings(active, x, next), next];
    for (let c = 1; c < cuts.length; c++) {
      const incumbent = envelope.at(-1)?.candidate;
      const favoured = incumbent && active.includes(incumbent) ? incumbent : undefined;
      extend(lowestAt(active, (cuts[c - 1] + cuts[c]) / 2, favoured), cuts[c - 1], cuts[c]);
    }
  });
  return envelope;
}

function isBelow(a: { piece: Piece }, b: { piece: Piece }, x: number): boolean {
  return valueAt(a.piece, x) < valueAt(b.piece, x) - valueSlack(b.piece, x);
}

/** A tie goes to the favoured candidate, which keeps the pieces few. */
function lowestAt<Candidate extends { piece: Piece }>(active: Candidate[], x: number, favoured?: Candidate): Candidate {
  return active.reduce((best, candidate) => (isBelow(candidate, best, x) ? candidate : best), favoured ?? active[0]);
}

/** Where any two of the pieces cross, strictly between two points. */
function crossings(active: readonly { piece: Piece }[], from: number, to: number): number[] {
  const found: number[] = [];
  const margin = COMPOUNDED * (to - from) + ROUNDING * Math.abs(to);
  active.forEach(({ piece: a }, k) => {
    for (let other = 0; other < k; other++) {
      const b = active[other].piece;
      const gap = valueAt(a, from) - valueAt(b, from);
      const slope = slopeAt(a, from) - slopeAt(b, from);
      const bend = a.quadratic - b.quadratic;
      // The form of the quadratic formula that loses no digits, and holds for bend = 0.
      const half = -slope / 2 - (slope < 0 ? -1 : 1) * Math.sqrt((slope / 2) ** 2 - bend * gap);
      for (const run of [gap / half, half / bend]) if (run > margin && run < to - from - margin) found.push(from + run);
    }
  });
  return [...new Set(found)].sort((a, b) => a - b);
}
