/** Takes the points that a search offers, certifies them, and keeps the distinct equilibria. */
import type { Collector, Region, Standing } from "../../brb/collector.js";
import { certify } from "../../games/certificate/certify.js";
import { brokenConstraints, FEASIBILITY_TOLERANCE } from "../../games/certificate/feasibility.js";
import type { Game } from "../../games/game.js";
import type { Certified } from "../../games/outcome.js";
import type { Point } from "../../mvi/general/field.js";
import type { Budget } from "../../numeric/budget.js";
import { contains, exactly, hull, type Interval, width } from "../../numeric/interval.js";
import { leastAlong } from "../../numeric/roots.js";
import { between, sum } from "../../numeric/vectors.js";
import { PointSet } from "./point-set.js";

/** Once the list is full, the search only refines the ends of the price range, to within this fraction. */
const PRICE_PRECISION = 0.004;

export class Ledger implements Collector {
  /** At most `most` equilibria. Of a longer list it keeps the cheapest and the dearest found. */
  readonly kept: Certified[] = [];
  count = 0;
  /** Of the equilibria found. */
  prices: Interval | null = null;
  /** The prices of points that could be neither certified nor ruled out. */
  readonly doubts: number[] = [];
  hasContinuum = false;
  private readonly game: Game;
  private readonly most: number;
  private readonly budget: Budget;
  private readonly seen = new PointSet();

  constructor(game: Game, most: number, budget: Budget) {
    this.game = game;
    this.most = most;
    this.budget = budget;
  }

  get isOverfull(): boolean {
    return this.count > this.most;
  }

  /** True if the point is known to be an equilibrium. */
  offer(offered: Point, standing: Standing): boolean {
    const { game } = this;
    const point = game.representative(game.nearestAllowed(offered));
    const identity = game.identity(point);
    if (this.seen.has(identity)) return true;
    const price = game.priceAt(point);
    if (this.isOverfull && contains(this.prices!, price)) return false;
    const isFeasible = brokenConstraints(game.constraints, point, FEASIBILITY_TOLERANCE).length === 0;
    const certificate = isFeasible ? certify(game, point, { budget: this.budget }) : null;
    if (certificate?.verdict === "refuted" && standing === "candidate") return false;
    if (certificate?.verdict !== "equilibrium" || !Number.isFinite(price)) {
      this.doubts.push(price);
      return false;
    }
    this.seen.add(identity);
    this.keep({ point, price, maxGain: certificate.maxGain, gap: certificate.gap });
    return true;
  }

  offerFamily(points: number[][], standing: Standing): "solved" | "open" {
    const corners = points.length > 1 ? this.distinct(points) : points;
    const accepted = corners.filter((point) => this.offer(point, standing));
    if (corners.length <= 1) return "solved";
    const centre = corners[0].map((_, row) => sum(corners.map((point) => point[row])) / corners.length);
    const holdsInside = this.offer(centre, "candidate") || this.isOverfull;
    if (holdsInside && (accepted.length > 0 || standing === "solution")) this.hasContinuum = true;
    // An average price can peak between the corners.
    for (const sign of this.hasContinuum ? [1, -1] : []) {
      const along = (fraction: number): number[] => between(corners[0], corners[1], fraction);
      const fraction = leastAlong((at) => sign * this.game.priceAt(along(at)));
      if (fraction > 0 && fraction < 1) this.offer(along(fraction), "candidate");
    }
    return "open";
  }

  interest(region: Region): "all" | "narrower" | "none" {
    if (!this.isOverfull) return "all";
    // Only a search that tracks total output can narrow the price cheaply.
    if (region.total === null) return "none";
    const { lo, hi } = this.prices!;
    const range = this.game.priceRange(region);
    if (range.lo >= lo - PRICE_PRECISION * Math.abs(lo) && range.hi <= hi + PRICE_PRECISION * Math.abs(hi))
      return "none";
    return width(range) > PRICE_PRECISION * Math.abs(range.lo) && width(region.total) > 1e-5 * region.total.hi
      ? "narrower"
      : "all";
  }

  private distinct(points: number[][]): number[][] {
    const seen = new PointSet();
    return points.filter((point) => {
      const identity = this.game.identity(point);
      return !seen.has(identity) && seen.add(identity);
    });
  }

  private keep(equilibrium: Certified): void {
    const { kept } = this;
    this.count++;
    this.prices = hull(this.prices ?? exactly(equilibrium.price), exactly(equilibrium.price));
    kept.push(equilibrium);
    if (kept.length <= this.most) return;
    kept.sort((a, b) => a.price - b.price);
    kept.splice(Math.max(1, kept.length >> 1), 1);
  }
}
