/** Takes the points that a search comes upon, certifies them, and keeps the distinct equilibria. */

import type { Collector, Judgement, Region, Standing } from "../../brb/collector.js";
import type { Formulation } from "../../games/roles/formulations.js";
import type { Game } from "../../games/roles/game.js";
import { identityOf, reportedPoint } from "../../games/roles/game.js";
import type { Certified } from "../../games/shared/accounts/outcome.js";
import type { Certificate } from "../../games/shared/certificate/certify.js";
import { certify } from "../../games/shared/certificate/certify.js";
import { brokenConstraints } from "../../games/shared/certificate/feasibility.js";
import type { Point } from "../../mvi/general/field.js";
import { Budget } from "../../numeric/budget.js";
import type { Interval } from "../../numeric/interval.js";
import { contains, exactly, hull, width } from "../../numeric/interval.js";
import { leastAlong } from "../../numeric/local-methods/golden-section.js";
import { FEASIBILITY_TOLERANCE, NARROWEST_TOTAL, PRICE_PRECISION, ROUNDING } from "../../numeric/tolerances.js";
import { between, sum } from "../../numeric/vectors.js";
import { PointSet } from "./point-set.js";
import { RunningTally } from "./running.js";

/** A point that met the first-order conditions, and how it failed. */
export interface Rejected {
  readonly point: Point;
  readonly certificate: Certificate;
}

export class EquilibriumList implements Collector {
  /** At most `most` equilibria. Of a longer list it keeps the cheapest and the dearest found. */
  readonly kept: Certified[] = [];
  count = 0;
  /** Of the equilibria found. */
  prices: Interval | null = null;
  /** Which rows run, over the equilibria found and the points that were passed over because the list was full. */
  readonly running: RunningTally;
  hasContinuum = false;
  /** The firms whose best reply, at some point that was kept, is only known to be a local one. */
  readonly localFirms = new Set<string>();
  /** Whether a point that no firm would leave has no price. */
  hasUnpriced = false;
  /** Of the points refuted, one that no firm leaves alone if there is one; otherwise that with the least gain. */
  nearestMiss: Rejected | null = null;
  private readonly game: Game;
  private readonly formulation: Formulation;
  private readonly most: number;
  private readonly budget: Budget;
  private readonly seen: PointSet;

  constructor(game: Game, formulation: Formulation, most: number, budget: Budget) {
    this.game = game;
    this.formulation = formulation;
    this.most = most;
    this.budget = budget;
    this.seen = new PointSet(identityOf(game, game.upper));
    this.running = new RunningTally(game.lower.slice(0, game.names.length));
  }

  get isOverfull(): boolean {
    return this.count > this.most;
  }

  judge(variables: number[], leeway = 0): Judgement {
    const point = this.formulation.pointOf(variables);
    const judgement = this.judgeRows(point, leeway);
    if (judgement === "kept") this.noteVariants(point);
    return judgement;
  }

  areSame(one: readonly number[], other: readonly number[]): boolean {
    return this.seen.areSame(this.identityAt(one), this.identityAt(other));
  }

  noteFamily(vertices: number[][], standing: Standing): void {
    const { formulation } = this;
    // The set is convex in the variables. In the rows it need not be, since a firm's plants come in one after another.
    const identities = vertices.map((vertex) => this.identityAt(vertex));
    const corners = vertices.filter(
      (_, k) => !identities.slice(0, k).some((earlier) => this.seen.areSame(earlier, identities[k])),
    );
    const accepted = corners.filter((corner) => this.judge(corner) === "kept");
    const centre = corners[0].map((_, j) => sum(corners.map((corner) => corner[j])) / corners.length);
    const holdsInside = this.isEquilibrium(formulation.pointOf(centre));
    if (holdsInside && (accepted.length > 0 || standing === "solution")) this.hasContinuum = true;
    if (this.hasContinuum) this.judgePeaks(corners[0], corners[1]);
  }

  interest(region: Region): "all" | "narrower" | "none" {
    if (!this.isOverfull) return "all";
    // Only a search that tracks total output can narrow the price cheaply.
    if (region.total === null) return "none";
    const { lo, hi } = this.prices!;
    const range = this.priceRange(region);
    if (range.lo >= lo - PRICE_PRECISION * Math.abs(lo) && range.hi <= hi + PRICE_PRECISION * Math.abs(hi))
      return "none";
    const isWide = width(range) > PRICE_PRECISION * Math.abs(range.lo);
    return isWide && width(region.total) > NARROWEST_TOTAL * region.total.hi ? "narrower" : "all";
  }

  priceRange({ total, corners }: Region): Interval {
    return this.game.accounts.priceRange({
      total: total && (this.formulation.totalOf?.(total) ?? total),
      corners: () => this.formulation.cornersOf(corners()),
    });
  }

  private identityAt(variables: readonly number[]): Point {
    return identityOf(this.game, this.formulation.pointOf([...variables]));
  }

  /** An average price can peak between two corners of a continuum. One that is the same halfway is not searched. */
  private judgePeaks(one: number[], other: number[]): void {
    const along = (fraction: number): number[] => this.formulation.pointOf(between(one, other, fraction));
    const priceAt = (fraction: number): number => this.game.accounts.priceAt(along(fraction));
    const halfway = priceAt(1 / 2);
    if ([0, 1].every((end) => Math.abs(priceAt(end) - halfway) <= ROUNDING * Math.abs(halfway))) return;
    for (const sign of [1, -1]) {
      const fraction = leastAlong((at) => sign * priceAt(at));
      if (fraction > 0 && fraction < 1) this.judgeRows(along(fraction));
    }
  }

  /** Once the list is full, `judge` lets a point pass untested if its price adds nothing. A continuum is not claimed on that. */
  private isEquilibrium(found: Point): boolean {
    if (this.judgeRows(found) !== "kept") return false;
    const { game, budget } = this;
    return (
      !this.isOverfull || certify(game, game.strategies.nearestAllowed(found), { budget }).verdict === "equilibrium"
    );
  }

  /** The points between an equilibrium and its variants are equilibria too. */
  private noteVariants(point: Point): void {
    const { game, seen } = this;
    for (const variant of this.formulation.variantsOf?.(point) ?? []) {
      if (seen.areSame(identityOf(game, point), identityOf(game, variant))) continue;
      if (this.judgeRows(variant) !== "refuted") this.hasContinuum = true;
    }
  }

  private judgeRows(found: Point, leeway = 0): Judgement {
    const { game, budget } = this;
    const point = reportedPoint(game, found);
    const identity = identityOf(game, point);
    const price = game.accounts.priceAt(point);
    if (this.seen.has(identity) || (this.isOverfull && contains(this.prices!, price))) {
      this.running.add(point);
      return "kept";
    }
    if (brokenConstraints(game.constraints, point, FEASIBILITY_TOLERANCE).length > 0) return "unknown";
    if (game.strategies.violationsAt?.(point, FEASIBILITY_TOLERANCE).length) return "unknown";
    const certificate = certify(game, point, { budget, leeway });
    if (certificate.verdict === "undecided") return "unknown";
    if (certificate.verdict === "refuted") {
      if (Number.isFinite(price)) this.noteMiss({ point, certificate });
      return "refuted";
    }
    this.hasUnpriced ||= !Number.isFinite(price);
    if (!Number.isFinite(price)) return "unknown";
    for (const firm of certificate.localFirms) this.localFirms.add(firm);
    this.seen.add(identity);
    this.running.add(point);
    this.keep({ point, price, maxGain: certificate.maxGain, gap: certificate.gap });
    return "kept";
  }

  private noteMiss(miss: Rejected): void {
    const distance = ({ certificate }: Rejected): number => (certificate.isNash ? 0 : certificate.gap);
    if (!this.nearestMiss || distance(miss) < distance(this.nearestMiss)) this.nearestMiss = miss;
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
