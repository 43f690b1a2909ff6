/**
 * The `response` parts for a price with kinks. The first split is into its stretches and its kinks. Each is then
 * searched by parts of its own, for the points that meet the first-order conditions there.
 *
 * It assumes a price that is continuous and never rises, terms that are quadratic in pieces, and no shared constraints.
 * A market that breaks any of these is refused when it is validated.
 */

import type { PriceFunction, SmoothMvi } from "../../../mvi/aggregative.js";
import type { KinkedMvi, PriceStretch } from "../../../mvi/kinked.js";
import { PerceivedPrice } from "../../../mvi/perceived-price.js";
import { rangeOf } from "../../../mvi/pieces/piece.js";
import type { Interval } from "../../../numeric/interval.js";
import { exactly, intersect } from "../../../numeric/interval.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../../enumerate.js";
import type { Corners } from "../../loop.js";
import { cornersOfRanges } from "../../loop.js";
import type { PartsForResponses } from "./regimes.js";
import { atLevel, onSlope } from "./regimes.js";

/** The parts for one regime. */
interface InnerParts {
  readonly straight: PartsForResponses;
  readonly curved: (mvi: SmoothMvi) => EnumeratingParts<unknown>;
}

interface Regime {
  readonly range: Interval;
  readonly isLevel?: boolean;
  open(): EnumeratingParts<unknown> | null;
}

/** The whole problem, a regime, or a box of a regime's own parts. */
interface KinkedBox {
  readonly regime: Regime | null;
  readonly within?: { readonly parts: EnumeratingParts<unknown>; readonly box: unknown };
}

export class KinkedParts implements EnumeratingParts<KinkedBox> {
  readonly root: KinkedBox = { regime: null };
  readonly standing = "candidate";
  private readonly mvi: KinkedMvi;
  private readonly inner: InnerParts;
  private readonly bounds: Corners;
  private readonly reach: Interval;

  constructor(mvi: KinkedMvi, inner: InnerParts) {
    this.mvi = mvi;
    this.inner = inner;
    this.bounds = cornersOfRanges(mvi.terms.map(rangeOf));
    this.reach = { lo: sum(this.bounds.lower) * (1 - ROUNDING), hi: sum(this.bounds.upper) * (1 + ROUNDING) };
  }

  reduce(outer: KinkedBox): KinkedBox | null {
    const { regime, within } = outer;
    if (!regime) return outer;
    const parts = within?.parts ?? regime.open();
    const box = parts?.reduce(within ? within.box : parts.root);
    return parts && box ? { regime, within: { parts, box } } : null;
  }

  examine({ within }: KinkedBox): Finding {
    const finding = within?.parts.examine(within.box) ?? "split";
    return typeof finding === "object" && "vertices" in finding
      ? { vertices: finding.vertices.map((point) => this.own(point)) }
      : finding;
  }

  branch({ regime, within }: KinkedBox, wantsNarrower: () => boolean): KinkedBox[] {
    if (within)
      return within.parts.branch(within.box, wantsNarrower).map((box) => ({ regime, within: { ...within, box } }));
    return this.mvi.price.stretches
      .flatMap((stretch, k) => this.regimesOf(stretch, this.mvi.price.stretches[k + 1]))
      .map((each) => ({ regime: each }));
  }

  corners({ within }: KinkedBox): Corners {
    const { lower, upper } = within?.parts.corners(within.box) ?? this.bounds;
    return { lower: this.own(lower), upper: this.own(upper) };
  }

  total({ regime, within }: KinkedBox): Interval {
    if (!regime) return this.reach;
    // At a level, the inner parts' total counts the slack variable too.
    if (regime.isLevel || !within) return regime.range;
    return within.parts.total(within.box) ?? regime.range;
  }

  /** A stretch, and the kink at its end. */
  private regimesOf(stretch: PriceStretch, next: PriceStretch | undefined): Regime[] {
    const { mvi } = this;
    const { price, hi: end } = stretch;
    const { line } = price;
    const range = intersect(stretch, this.reach);
    if (!range) return [];
    const level = (at: Interval, fallBelow: number, fallAbove: number): Regime => ({
      range: at,
      isLevel: true,
      open: () =>
        atLevel(
          mvi,
          { price: line?.slope === 0 ? line.intercept : mvi.price.value(at.lo), fallBelow, fallAbove },
          at,
          this.inner.straight,
        ),
    });
    const open = (): EnumeratingParts<unknown> | null =>
      line ? onSlope(mvi, line, range, this.inner.straight) : this.inner.curved(this.curved(price, range));
    const inside = line?.slope === 0 ? level(range, 0, 0) : { range, open };
    return next && end <= range.hi
      ? [inside, level(exactly(end), -price.slope(end), -next.price.slope(end))]
      : [inside];
  }

  private curved(price: PriceFunction, range: Interval): SmoothMvi {
    const { terms, perceptions, price: whole } = this.mvi;
    const blocks = perceptions.map((perception, j) => ({
      variables: [j],
      price: new PerceivedPrice(price, { ...perception, keep: 1 }, whole),
    }));
    return { blocks, terms, constraints: [], leastTotal: range.lo };
  }

  /** Without any slack variable. */
  private own(point: readonly number[]): number[] {
    return point.slice(0, this.mvi.terms.length);
  }
}
