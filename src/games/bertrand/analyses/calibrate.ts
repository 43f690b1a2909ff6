/**
 * Prices and quantities are matched exactly, and costs follow from the first-order conditions. What is left of demand, one
 * number or two, is chosen to make the squared error of the given margins least. A single margin is then met exactly.
 * An own elasticity is fitted as one of demand. Its error is taken in its reciprocal, which is of the size of a margin.
 */

import { InputError } from "../../../model/errors/input-error.js";
import { namesOfRows } from "../../../model/rows.js";
import { LIMITS } from "../../../model/size-limits.js";
import type { Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import type { Point } from "../../../mvi/general/field.js";
import { fixedPoint } from "../../../numeric/local-methods/fixed-point.js";
import { leastAlong } from "../../../numeric/local-methods/golden-section.js";
import { DIFFERENCE_STEP, HALF_THE_DIGITS, ROUNDING, SAME_POINT, SOLVED } from "../../../numeric/tolerances.js";
import { clamp, dot, maxNorm, sum } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import type { Calibrator, Evidence } from "../../roles/calibrator.js";
import { PRODUCT } from "../data/columns.js";
import type { DemandSystemMarket } from "../data/market.js";
import type { Ownership } from "../data/sellers.js";
import { ownershipOf, recaptured } from "../data/sellers.js";
import type { Sales } from "../demand/demand-system.js";
import { ownElasticities } from "../demand/demand-system.js";
import type { BertrandForm, FitParameters, Seen } from "../demand/form.js";
import type { ObservedPricing } from "./observations.js";
import { checkObservations, heldAt, OUTSIDE_ASSUMPTIONS, observedColumns } from "./observations.js";

const MOST_STEPS = 60;
/** No step changes the logarithm of the markup scale by more than this. */
const LONGEST_STEP = 2;
/** From a scale that no demand can have, the search steps down by this at first, and then by more. @heuristic */
const FIRST_RETREAT = 0.0001;
/** A share or a nesting that is fitted is kept below this. */
const HIGHEST_FRACTION = 0.99;

export interface Fitted {
  readonly market: DemandSystemMarket;
  readonly parameters: FitParameters;
  /** Those of the first-order conditions, in which small firms count as one. */
  readonly margins: Point;
  readonly warnings: Warning[];
}

/** `byBuyers` is the form that turns an outside share into an elasticity, for one that has no outside good. */
export function calibratorFor(form: BertrandForm, byBuyers: BertrandForm): Calibrator<DemandSystemMarket> {
  const { hasNests, isBySpending, outsideShareAt } = form.fitting ?? {};
  const assumptions: Calibrator<DemandSystemMarket>["assumptions"] = {
    ...OUTSIDE_ASSUMPTIONS,
    ...(hasNests && { nesting: "optional" }),
    rest: "optional",
  };
  return {
    columns: observedColumns(isBySpending),
    assumptions,
    alternatives: Object.keys(OUTSIDE_ASSUMPTIONS),
    check: (observed: ObservedPricing) =>
      checkObservations(observed, { assumptions, mostRows: LIMITS.rows, isBySpending }),
    fit(observed) {
      const { observations, warnings: assumed } = outsideShareAt
        ? { observations: observed, warnings: [] }
        : withElasticity(observed, byBuyers);
      const { market, warnings } = fitDemand(observations, form);
      const point = observed.firms.map(({ price }) => price);
      const elasticities = ownElasticities(form.systemOf(market).at(point), point);
      return { market, point, elasticities, warnings: [...assumed, ...warnings] };
    },
  };
}

function withElasticity(observed: Evidence, byBuyers: BertrandForm): { observations: Evidence; warnings: Warning[] } {
  if (observed.elasticity !== undefined) return { observations: observed, warnings: [] };
  const share = observed.outsideShare ?? 0;
  const elasticity = share > 0 ? fitDemand({ ...observed, outsideShare: share }, byBuyers).parameters.elasticity : 1;
  const source =
    share > 0
      ? `which ${byBuyers.type} demand would have at that outside share`
      : "so that spending on the market is fixed";
  const message = `The market's elasticity is taken as ${figure(elasticity)}, ${source}.`;
  return {
    observations: { ...observed, outsideShare: undefined, elasticity },
    warnings: [warningOf("assumed-demand", message)],
  };
}

export function fitDemand(observed: Evidence, form: BertrandForm): Fitted {
  const fitter = new Fitter(observed, form);
  const { hasNests, outsideShareAt } = form.fitting!;
  const { firms, nesting, outsideShare, smallFirms } = observed;
  const elasticity = observed.elasticity && Math.abs(observed.elasticity);
  // Within a firm and a nest the markup is the same, so a second margin there tells nothing new.
  const markups = new Set(
    firms.flatMap(({ firm, nest, margin }) => (margin === undefined ? [] : `${firm}\0${hasNests ? nest : ""}`)),
  );
  const telling = markups.size + firms.filter((row) => row.elasticity !== undefined).length;
  const lacksOutside = outsideShareAt !== undefined && (outsideShare ?? elasticity) === undefined;
  const open = assumptionToFit(hasNests && nesting === undefined, lacksOutside && telling > 1);
  if (open === "nesting" && telling < 2) {
    throw new InputError({
      column: "nesting",
      cause: "One margin cannot fix both the price coefficient and the nesting.",
      remedy: "Give the nesting, or a margin from another firm or nest.",
    });
  }
  const given = { outsideShare: outsideShare ?? 0, elasticity, nesting: nesting ?? 0 };
  const withOpen = (fraction: number): Assumed => (open ? { ...given, [open]: HIGHEST_FRACTION * fraction } : given);
  const assumed = withOpen(
    open ? leastAlong((fraction) => fitter.bestFor(withOpen(fraction))?.error ?? Number.MAX_VALUE) : 0,
  );
  const best = fitter.bestFor(assumed);
  if (!best) {
    const cause = `No ${form.type} demand gives these margins${elasticity ? ` at a market elasticity of ${elasticity}` : ""}.`;
    const remedy = elasticity
      ? "The market cannot be more elastic than its firms' margins allow. Check both."
      : "A firm with the whole market needs an outside share. Check that, and the margins.";
    throw new InputError({ column: elasticity ? "elasticity" : "margin", cause, remedy });
  }
  const market = fitter.marketAt(best.parameters, best.margins);
  const names = namesOfRows(market.firms, PRODUCT.name);
  const margins = best.margins.map((margin, row) => (firms[row].firm === smallFirms ? 0 : margin));
  const negative = names.filter((_, row) => margins[row] > 1);
  const doubted = hasNests ? "the nesting" : elasticity ? "the market's elasticity" : "the outside share";
  const costless = names.filter((_, row) => margins[row] >= 1);
  if (costless.length > 0 && form.systemOf(market).needsPositivePrices) {
    throw new InputError({
      column: "margin",
      cause: `No ${form.type} demand gives these margins: it needs costs above 0, and leaves none for ${listed(costless)}.`,
      remedy: `Doubt ${doubted}, or that the margins given are typical.`,
    });
  }
  const warnings = [
    open &&
      warningOf(
        "fitted-assumption",
        `The ${open === "nesting" ? open : "outside share"} is fitted to the margins, at ${figure(assumed[open])}. Small errors in them move it far, so try other values.`,
      ),
    lacksOutside &&
      open !== "outsideShare" &&
      warningOf(
        "assumed-demand",
        "No buyer ever leaves the market, which makes a merger look its worst. State an outside share or the market's elasticity if some do.",
      ),
    negative.length > 0 &&
      warningOf(
        "negative-cost",
        `The fitted marginal cost of ${listed(negative)} is negative. Doubt ${doubted}, or that the margins given are typical: this demand gives cheap products high margins.`,
      ),
  ].flatMap((warning) => warning || []);
  return { market, parameters: best.parameters, margins: best.margins, warnings };
}

/** Margins can fix one assumption that is not given, besides the scale of markups. A nesting has no default, so it comes first. */
function assumptionToFit(lacksNesting: boolean | undefined, canFitOutside: boolean): "nesting" | "outsideShare" | null {
  if (lacksNesting) return "nesting";
  return canFitOutside ? "outsideShare" : null;
}

type Assumed = Pick<FitParameters, "outsideShare" | "nesting"> & { readonly elasticity?: number };

class Fitter {
  private readonly observed: Evidence;
  private readonly form: BertrandForm;
  private readonly seen: Seen;
  private readonly ownership: Ownership;
  /** The rows that have a margin or an own elasticity. */
  private readonly known: number[];

  constructor(observed: Evidence, form: BertrandForm) {
    const { firms } = observed;
    this.observed = observed;
    this.form = form;
    this.ownership = ownershipOf(observed);
    this.seen = {
      rows: firms,
      prices: firms.map(({ price }) => price),
      quantities: firms.map(({ quantity }) => quantity),
    };
    this.known = [...firms.keys()].filter((row) => (firms[row].margin ?? firms[row].elasticity) !== undefined);
  }

  /** Gauss–Newton in the logarithm of the markup scale. Null if the error only falls towards the edge of what is possible. */
  bestFor(assumed: Assumed): { parameters: FitParameters; margins: Point; error: number } | null {
    const { scaleOf, outsideShareAt } = this.form.fitting!;
    const { firms } = this.observed;
    const given = this.known.map((row) => firms[row].margin ?? 1 / firms[row].elasticity!);
    const hasElasticities = firms.some(({ elasticity }) => elasticity !== undefined);
    const at = (log: number): { parameters: FitParameters; margins: Point; errors: Point } | null => {
      const markupScale = Math.exp(log);
      const outsideShare =
        assumed.elasticity && outsideShareAt
          ? outsideShareAt(markupScale, assumed.elasticity, this.seen)
          : assumed.outsideShare;
      const elasticity = assumed.elasticity ?? (outsideShare * scaleOf(this.seen)) / markupScale;
      const parameters = { ...assumed, markupScale, outsideShare, elasticity };
      if (!(outsideShare >= 0 && outsideShare < 1)) return null;
      const sales = this.form.systemOf(this.marketAt(parameters)).at(this.seen.prices);
      const margins = this.marginsAt(sales);
      if (!margins) return null;
      const own = hasElasticities ? ownElasticities(sales, this.seen.prices) : [];
      const errors = this.known.map((row, k) => (firms[row].elasticity ? 1 / own[row] : margins[row]) - given[k]);
      return { parameters, margins, errors };
    };
    let log = Math.log((scaleOf(this.seen) * sum(given)) / given.length);
    for (let count = 0; count < MOST_STEPS; count++) {
      const here = at(log);
      const below = at(log - DIFFERENCE_STEP);
      if (!here || !below) {
        log -= FIRST_RETREAT * 2 ** (count / 2);
        continue;
      }
      const slopes = here.errors.map((error, k) => (error - below.errors[k]) / DIFFERENCE_STEP);
      const step = clamp(-dot(slopes, here.errors) / dot(slopes, slopes), -LONGEST_STEP, LONGEST_STEP);
      const error = dot(here.errors, here.errors);
      // Where the margins cannot all be met, the slopes' rounding limits how well the best is known.
      if (Math.abs(step) <= ROUNDING + SAME_POINT * Math.sqrt(error)) return { ...here, error };
      let length = step;
      while (length > SOLVED && !at(log + length)) length /= 2;
      log += length;
    }
    return null;
  }

  marketAt(parameters: FitParameters, margins?: Point): DemandSystemMarket {
    const { firms, stakes, smallFirms } = this.observed;
    const { demand, columns } = this.form.fitting!.demandAt(parameters, this.seen);
    const rows = firms.map(({ firm, product, price, capacity }, row) => ({
      firm,
      ...(product !== undefined && { product }),
      ...columns[row],
      marginal_cost: price * (1 - (margins?.[row] ?? 0)),
      ...(capacity !== undefined && { capacity }),
      ...(firm === smallFirms && heldAt(firms[row])),
    }));
    return { game: "bertrand", firms: rows, demand, ...(stakes && { stakes }) };
  }

  /** Those that meet the first-order conditions at the observed prices. Null if none do. */
  private marginsAt(sales: Sales): Point | null {
    const { prices } = this.seen;
    const wanted = (markups: Float64Array): Float64Array =>
      recaptured(sales, this.ownership, markups).map((value, row) => value + sales.bareMarkups[row]);
    const { image, residual } = fixedPoint(wanted, Float64Array.from(sales.bareMarkups), (markups) => markups);
    const isSound =
      maxNorm(residual) <= SOLVED &&
      image.every((markup, row) => markup > 0 && markup * HALF_THE_DIGITS < sales.bareMarkups[row]);
    return isSound ? prices.map((price, row) => image[row] / price) : null;
  }
}
