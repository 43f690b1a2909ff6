/**
 * Every tolerance, from finest to coarsest. Each is a fraction of the size of the numbers at hand, so
 * that units never change an answer. The order matters: a later one must swallow the errors that the earlier ones
 * allow.
 *
 * A small number that only steers a method, such as a step or the point at which to split, is no tolerance. It stands
 * beside its method, and its comment is tagged as a heuristic.
 */

// What rounding can do.

/** One operation, or one call of `Math.pow`, `exp` or `log`. Interval arithmetic rounds outward by this. */
export const ONE_OPERATION = 2 * Number.EPSILON;

/** A short sum, or the typing of decimal data. No method can be asked to do better. */
export const LAST_DIGITS = 2 * ONE_OPERATION;

/** A residual that no further step of Newton's method could lessen. */
export const EXACT = 4e-15;

/** A formula of a few steps. */
export const FEW_OPERATIONS = 1e-14;

/** A few dozen steps. Costs that agree this far are a tie, and a decision this near a limit is at it. */
export const ROUNDING = 2e-13;

/** Results that were themselves computed to `ROUNDING`, and then combined. A pivot this small is zero. */
export const COMPOUNDED = 1e-12;

// What counts as an answer.

/** How well a solved system meets its equations and constraints, and how narrow a box is that stands for one point. */
export const SOLVED = 1e-11;

/**
 * The gain that the certificate allows a firm, as a fraction of its own revenue and cost. It is strict because real
 * data have near misses: in the IEEE PES pglib-uc RTS units there are points from which a firm gains 4e-9 of its
 * revenue.
 */
export const CERTIFIED_TOLERANCE = 1e-10;

/**
 * A best reply is sought to within this part of the gain that is allowed, so that the two errors together stay near it.
 */
export const PRECISION_OF_ALLOWED = 0.25;

/** How far past a bound or constraint a point may lie, and how near to a constraint it must be for that to bind. */
export const FEASIBILITY_TOLERANCE = 1e-9;

/** The least curvature lent to a straight cost: with less, its minimum would be lost in rounding. */
export const LEAST_CURVATURE = 1e-10;

/**
 * The interior-point method hands over once its gap is this part of what it was: at first, and at the least, if it has not
 * yet told which bounds bind.
 */
export const INTERIOR_GAP = { first: 1e-9, least: 1e-14 };

/** The curvature that the active-set step lends to every cost: at first, and at the least, if progress is slow. */
export const PROXIMAL = { first: 1e-7, least: 1e-12 };

/** A box around a regular solution shrinks past this at once. One that does not is at a singular solution. */
export const STUCK = 1e-9;

/** Slack on the safe side of a test where being generous costs only a little speed. */
export const SAFE_MARGIN = 1e-9;

/** A firm's gain that is this part of the joint gap is rounding noise, and not why a point is refuted. */
export const NEGLIGIBLE_GAIN = 1e-9;

/** The end of an axis or a slider that misses a round step by this part of one is on it. */
export const ON_A_STEP = 1e-9;

/** How narrow a part of its range a golden-section search leaves. */
export const GOLDEN_SECTION_PRECISION = 1e-9;

/** Enough for a figure that is shown, or whose error is squared. */
export const HALF_THE_DIGITS = 1e-8;

/** Points that agree this far are one equilibrium. */
export const SAME_POINT = 1e-7;

/** Of a sweep's thresholds: one digit more than is promised. */
export const THRESHOLD_PRECISION = 1e-7;

/** Zero has no significant digits, so a threshold there is located to this part of the sweep's step. */
export const THRESHOLD_AT_ZERO = 1e-9;

/** The gap that the `monotonic` method accepts by default. It converges too slowly for more. */
export const MONOTONIC_TOLERANCE = 1e-6;

/** Under shared constraints, no firm's gain is resolved more coarsely than this part of its own turnover. */
export const COARSEST_GAIN = 1e-5;

/**
 * The part of a sloping response that may be left untrimmed, since the certificate judges the one point that is left on
 * it.
 */
export const TRIMMING_PRECISION = 1e-5;

/** Where firms have their own prices, a range of total output this narrow is not what keeps their mean uncertain. */
export const NARROWEST_TOTAL = 1e-5;

/**
 * The room by which a shadow price is measured, in steps of the heaviest row: so little that its best use has not run
 * out.
 */
export const SHADOW_PRICE_ROOM = 1e-5;

/** Of a best reply that serves only as the start of a local method. */
export const ROUGH_REPLY_PRECISION = 1e-4;

/** A smaller move is not told from a continuous one, nor two singular points from each other. */
export const SMALLEST_JUMP = 1e-4;

/** On a very fine grid, thresholds are still told apart to this part of the sweep's step. */
export const THRESHOLD_IN_STEP = 1e-3;

/** A miss by more than this is plain, and needs no bound on its error. */
export const NEAR = 1e-3;

/** Short steps of the iteration on markups are accelerated only once they are this near their end. */
export const MIXING_WITHIN = { careful: 1e-3, slow: 1e-4 };

/** A variable whose terms are less than this part of the largest one's is judged again, at its own size. */
export const SMALL_VARIABLE = 1e-3;

/** How far a total in a spreadsheet may be from the sum of its column, since it is shown rounded. */
export const DISPLAY_ROUNDING = 1e-3;

/** Once the list of equilibria is full, the search only refines the ends of the price range, to within this. */
export const PRICE_PRECISION = 4e-3;

// Sizes to measure against, where the natural one is 0.

/** A number near 0 is the difference of larger ones, so it is measured against at least this part of them. */
export const SCALE_FLOOR = 1e-3;

/** Stands in for a size that is exactly 0, such as an idle firm's output, or for one too small to divide by. */
export const SLIVER = 1e-6;

/** Smaller numbers are near underflow, and have lost digits. */
export const UNDERFLOW = 1e-290;

/** The charge, as a part of the price, that decides between plants that tie. */
export const TIE_BREAKING_CHARGE = 1e-7;

/** The step of a finite difference. */
export const DIFFERENCE_STEP = 1e-6;

/**
 * Isoelastic demand has no price at zero output. A lone seller is given a rival this small, the search stops well below
 * that, and the certificate looks further down still, so that it sees the seller's gain from cutting output to there.
 */
export const VANISHING = { rival: 1e-25, search: 1e-30, certificate: 1e-40 } as const;
