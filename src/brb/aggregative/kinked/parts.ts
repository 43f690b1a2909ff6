/**
 * The `response` parts for a price with kinks. The first split is into its stretches and its kinks. Each is then
 * searched by parts of its own, for the points that meet the first-order conditions there.
 *
 * It assumes a price that is continuous and never rises, terms that are quadratic in pieces, and no shared constraints.
 * A market that breaks any of these is refused when it is validated.
 */

import type { SmoothMvi } from "../../../mvi/aggregative.js";
import type { KinkedMvi } from "../../../mvi/kinked.js";
import { rangeOf } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import type { Interval } from "../../../numeric/interval.js";
import { ROUNDING } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import type { EnumeratingParts, Finding } from "../../enumerate.js";
import type { Corners } from "../../loop.js";
import { cornersOfRanges } from "../../loop.js";
import { alongCurve } from "./curved.js";
import type { Regime } from "./regimes.js";
import { regimesOf } from "./regimes.js";
import type { PartsForResponses } from "./straight.js";
import { StraightRegimes } from "./straight.js";

/** The parts for one regime. */
interface InnerParts {
  readonly straight: PartsForResponses;
  readonly curved: (mvi: SmoothMvi) => EnumeratingParts<unknown>;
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
  private readonly budget: Budget;
  private readonly bounds: Corners;
  private readonly reach: Interval;
  private readonly regimes: readonly Regime[];
  private readonly straight: StraightRegimes;

  constructor(mvi: KinkedMvi, inner: InnerParts, budget: Budget) {
    this.inner = inner;
    this.mvi = mvi;
    this.budget = budget;
    this.bounds = cornersOfRanges(mvi.terms.map(rangeOf));
    this.reach = { lo: sum(this.bounds.lower) * (1 - ROUNDING), hi: sum(this.bounds.upper) * (1 + ROUNDING) };
    this.regimes = regimesOf(mvi.price, this.reach);
    this.straight = new StraightRegimes(mvi, this.regimes, inner.straight, budget);
  }

  /** Once the budget is spent no box is examined, so a regime is left as it is. */
  reduce(outer: KinkedBox): KinkedBox | null {
    const { regime, within } = outer;
    if (!regime || (!within && this.budget.isSpent())) return outer;
    const parts = within?.parts ?? this.open(regime);
    const box = parts?.reduce(within ? within.box : parts.root);
    return parts && box ? { regime, within: { parts, box } } : null;
  }

  examine({ within }: KinkedBox): Finding {
    return within?.parts.examine(within.box) ?? "split";
  }

  branch({ regime, within }: KinkedBox, wantsNarrower: () => boolean): KinkedBox[] {
    if (!within) return this.regimes.map((each) => ({ regime: each }));
    return within.parts.branch(within.box, wantsNarrower).map((box) => ({ regime, within: { ...within, box } }));
  }

  corners({ within }: KinkedBox): Corners {
    return within?.parts.corners(within.box) ?? this.bounds;
  }

  total({ regime, within }: KinkedBox): Interval {
    return within?.parts.total(within.box) ?? regime?.range ?? this.reach;
  }

  private open(regime: Regime): EnumeratingParts<unknown> | null {
    return regime.shape === "curve" ? this.inner.curved(alongCurve(this.mvi, regime)) : this.straight.open(regime);
  }
}
