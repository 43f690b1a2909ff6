/** The search within a slope of a kinked price, or at one level of it. */

import type { KinkedMvi } from "../../../mvi/kinked.js";
import { isConvex } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import type { EnumeratingParts } from "../../enumerate.js";
import type { GivenResponses, Segment } from "../backward-reply/arc-table.js";
import type { Band } from "./bands.js";
import { BandParts } from "./bands.js";
import { along, Dominance, WHOLE } from "./dominance.js";
import type { Level, Regime, Slope } from "./regimes.js";
import type { Response } from "./responses.js";
import { Responder } from "./responses.js";

export type PartsForResponses = (responses: GivenResponses) => EnumeratingParts<unknown>;

/** The parts of a variable's response that are to be searched, as fractions of it. */
type Trimming = (variable: number, response: Response, isFree: boolean) => readonly Interval[];

export class StraightRegimes {
  private readonly responders: readonly Responder[];
  private readonly dominance: Dominance;
  private readonly searching: PartsForResponses;
  private readonly isConvex: boolean;

  constructor(mvi: KinkedMvi, regimes: readonly Regime[], searching: PartsForResponses, budget: Budget) {
    this.searching = searching;
    this.responders = mvi.terms.map((_, j) => new Responder(mvi, j));
    this.dominance = new Dominance(mvi, regimes, this.responders, budget);
    this.isConvex = mvi.terms.every(isConvex);
  }

  /** Null if the regime holds no solution. Each test is dearer than the one before, and few regimes reach the last. */
  open(regime: Slope | Level): EnumeratingParts<unknown> | null {
    const responses = this.responders.map((responder) => responder.within(regime));
    const untrimmed = this.partsFor(regime, responses, () => WHOLE);
    // Convex terms leave a slope one candidate, which the certificate may as well judge.
    if (!untrimmed || (regime.shape === "slope" && this.isConvex) || responses.every(isOnePoint)) return untrimmed;
    const { dominance } = this;
    const likely = responses.map((own, j) => own.filter((response) => !dominance.isPlainlyBeaten(j, response)));
    if (!this.partsFor(regime, likely, () => WHOLE)) return null;
    return this.partsFor(regime, likely, (j, response, isFree) => dominance.bestParts(j, response, isFree));
  }

  private partsFor(regime: Slope | Level, responses: Response[][], trim: Trimming): EnumeratingParts<unknown> | null {
    const { range } = regime;
    const isFlat = regime.shape === "level" && range.lo < range.hi;
    if (isFlat && responses.some((own) => own.some(({ start, end }) => start !== end))) {
      const bands = responses.map((own, j) => own.flatMap((response) => this.bandsOf(j, response, trim)));
      return unlessEmpty(new BandParts({ range, bands }));
    }
    const segments: Segment[][] = [];
    for (const [j, own] of responses.entries()) {
      const kept = own.flatMap((response) => segmentsOf(j, response, trim));
      if (kept.length === 0) return null;
      segments.push(range.lo === range.hi ? touchingJoined(kept) : kept);
    }
    const scale = regime.shape === "slope" ? Math.abs(regime.line.intercept / regime.line.slope) : range.hi;
    return unlessEmpty(this.searching({ range, segments, scale }));
  }

  private bandsOf(variable: number, response: Response, trim: Trimming): Band[] {
    const { start, end, firstRest, lastRest } = response;
    return trim(variable, response, true).map(({ lo, hi }) => ({
      values: { lo: end, hi: start },
      rests: { lo: along(firstRest, lastRest, lo), hi: along(firstRest, lastRest, hi) },
      conduct: this.responders[variable].conduct,
    }));
  }
}

function isOnePoint(own: readonly Response[]): boolean {
  return own.every(({ start, end }) => start === own[0].start && end === start);
}

function segmentsOf(variable: number, response: Response, trim: Trimming): Segment[] {
  const { from, to, start, end } = response;
  return trim(variable, response, from === to).map(({ lo, hi }) => ({
    from: along(from, to, lo),
    to: along(from, to, hi),
    start: along(start, end, lo),
    end: along(start, end, hi),
  }));
}

/** At one S, ranges of x that touch are one choice and not several. */
function touchingJoined(segments: readonly Segment[]): Segment[] {
  const ranges = segments.map(({ start, end }) => ({ lo: Math.min(start, end), hi: Math.max(start, end) }));
  const [{ from, to }] = segments;
  const joined: Segment[] = [];
  for (const { lo, hi } of ranges.sort((a, b) => b.hi - a.hi)) {
    const above = joined.at(-1);
    if (above && above.end - hi <= ROUNDING * hi)
      joined[joined.length - 1] = { ...above, end: Math.min(above.end, lo) };
    else joined.push({ from, to, start: hi, end: lo });
  }
  return joined;
}

function unlessEmpty<Box>(parts: EnumeratingParts<Box>): EnumeratingParts<Box> | null {
  return parts.reduce(parts.root) ? parts : null;
}
