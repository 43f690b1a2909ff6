/**
 * The `response` parts for a flat stretch of the price on which some variable's cost ties with it. S does not pin that
 * variable, but only bounds it, since its rest decides whether a move off the stretch would pay. So each variable lies in
 * one of some bands in the plane of S and x, and with one band each the solutions are a polytope.
 */

import { snap } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { exactly, hull, intersect, widen, width } from "../../../numeric/interval.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { clamp, greatest, sum } from "../../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../../enumerate.js";
import type { Corners } from "../../loop.js";
import { cornersOfRanges } from "../../loop.js";
import { MOST_ORDERS } from "../backward-reply/solve-for-total.js";
import { canBalance } from "../subset-sum.js";
import { whereNotNegative } from "./responses.js";

/** The points whose x is among the `values`, and whose `S − conduct × x` is among the `rests`. */
export interface Band {
  readonly values: Interval;
  readonly rests: Interval;
  readonly conduct: number;
}

/** A range of S, and each variable's bands that may reach it. */
export interface BandBox {
  readonly range: Interval;
  readonly bands: readonly (readonly Band[])[];
}

export class BandParts implements EnumeratingParts<BandBox> {
  readonly root: BandBox;
  readonly standing = "candidate";
  private readonly slack: number;

  constructor(root: BandBox) {
    this.root = root;
    this.slack = ROUNDING * root.range.hi;
  }

  reduce(box: BandBox): BandBox | null {
    const { slack } = this;
    let { range } = box;
    const bands: Band[][] = [];
    for (const own of box.bands) {
      const reaching = own.filter((band) => intersect(widen(totalsOf(band), slack), range));
      if (reaching.length === 0) return null;
      const { lo, hi } = reaching.map(totalsOf).reduce(hull);
      range = { lo: clamp(lo, range.lo, range.hi), hi: clamp(hi, range.lo, range.hi) };
      bands.push(reaching);
    }
    const choices = bands.map((own) => {
      const options = own.map((band) => valuesOf(band, range));
      return { options, jump: width(options.reduce(hull)) - greatest(options.map(width)) };
    });
    const sums = choices.map(({ options }) => options.reduce(hull));
    const reached = { lo: sum(sums.map(({ lo }) => lo)), hi: sum(sums.map(({ hi }) => hi)) };
    const left = intersect(widen(reached, slack), range);
    return left && canBalance(choices, { lo: -range.hi, hi: -range.lo }, slack) ? { range, bands } : null;
  }

  /** The polytope is shown by its faces of least and greatest S. */
  examine({ range, bands }: BandBox): Finding {
    if (bands.some((own) => own.length > 1)) return "split";
    const chosen = bands.flat();
    const totals = balancedTotals(chosen, range, this.slack);
    return { vertices: totals ? [totals.lo, totals.hi].flatMap((total) => verticesAt(chosen, total, this.slack)) : [] };
  }

  branch({ range, bands }: BandBox): BandBox[] {
    const spreads = bands.map((own) => (own.length > 1 ? width(spanOf(own, range)) : -Infinity));
    const widest = spreads.indexOf(greatest(spreads));
    return bands[widest].map((band) => ({ range, bands: bands.with(widest, [band]) }));
  }

  corners({ range, bands }: BandBox): Corners {
    return cornersOfRanges(bands.map((own) => spanOf(own, range)));
  }

  total({ range }: BandBox): Interval {
    return range;
  }
}

function totalsOf({ values, rests, conduct }: Band): Interval {
  return { lo: rests.lo + conduct * values.lo, hi: rests.hi + conduct * values.hi };
}

/** For S in a range that the band reaches. */
function valuesOf({ values, rests, conduct }: Band, range: Interval): Interval {
  if (conduct === 0) return values;
  return {
    lo: clamp((range.lo - rests.hi) / conduct, values.lo, values.hi),
    hi: clamp((range.hi - rests.lo) / conduct, values.lo, values.hi),
  };
}

function spanOf(bands: readonly Band[], range: Interval): Interval {
  return bands.map((band) => valuesOf(band, range)).reduce(hull);
}

/** The S to which the variables can add up. Their least and greatest sums are straight between the bands' corners. */
function balancedTotals(bands: readonly Band[], range: Interval, slack: number): Interval | null {
  const corners = bands
    .flatMap(({ values, rests, conduct }) => [rests.hi + conduct * values.lo, rests.lo + conduct * values.hi])
    .filter((total) => range.lo < total && total < range.hi);
  const knots = [range.lo, ...new Set(corners.sort((a, b) => a - b)), range.hi].map((total) => {
    const values = bands.map((band) => valuesOf(band, exactly(total)));
    return { total, room: total - sum(values.map(({ lo }) => lo)), spare: sum(values.map(({ hi }) => hi)) - total };
  });
  const found = knots.slice(1).flatMap((to, k) => {
    const from = knots[k];
    const between = { lo: from.total, hi: to.total };
    const fits = whereNotNegative(between, from.room, to.room, slack);
    const fills = whereNotNegative(between, from.spare, to.spare, slack);
    if (!fits || !fills) return [];
    const lo = Math.max(fits.lo, fills.lo);
    const hi = Math.min(fits.hi, fills.hi);
    return lo - hi > slack ? [] : { lo, hi: Math.max(lo, hi) };
  });
  return found.length > 0 ? found.reduce(hull) : null;
}

/** Fills the variables in turn, in several orders, up to an S that they can reach. */
function verticesAt(bands: readonly Band[], total: number, slack: number): number[][] {
  const values = bands.map((band) => valuesOf(band, exactly(total)));
  // A shift between price-takers is no new equilibrium, so the others must be among those that get a first turn.
  const movable = [...values.keys()].filter((j) => width(values[j]) > 0);
  movable.sort((a, b) => bands[b].conduct - bands[a].conduct);
  return Array.from({ length: clamp(movable.length, 1, MOST_ORDERS) }, (_, first) => {
    const point = values.map(({ lo }) => lo);
    let missing = total - sum(point);
    for (const j of [...movable.slice(first), ...movable.slice(0, first)]) {
      point[j] = clamp(values[j].lo + missing, values[j].lo, values[j].hi);
      missing -= point[j] - values[j].lo;
    }
    return point.map((x, j) => snap([bands[j].values], x, slack));
  });
}
