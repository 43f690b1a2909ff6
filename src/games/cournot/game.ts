import { InputError } from "../../model/errors/input-error.js";
import type { Owner } from "../../model/rows.js";
import { totalOver } from "../../model/rows.js";
import { LIMITS, pastLimit } from "../../model/size-limits.js";
import type { Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import { isContinuous, isQuadratic, snap } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { maxNorm, sum } from "../../numeric/vectors.js";
import { listed } from "../../words/phrases.js";
import type { SharedConstraint } from "../constraints.js";
import type { Accounts, Formulation, Game, Objectives, Ties } from "../game.js";
import type { Lemma } from "../lemma.js";
import { repliesJump } from "../warnings.js";
import { CournotAccounts } from "./accounts.js";
import { isConvexCost } from "./cost.js";
import { cournotFormulas } from "./formulas.js";
import { formulateCournot } from "./formulation.js";
import type { Industry } from "./industry.js";
import type { Foresight } from "./leaders/foresight.js";
import { foresightOf } from "./leaders/foresight.js";
import { lemma10 } from "./lemma.js";
import type { AnyCournotMarket } from "./market.js";
import { CournotObjectives } from "./objectives.js";
import { isCournot } from "./stances.js";
import { tiedDispatches } from "./tied-dispatch.js";
import { shareTies } from "./ties.js";
import { cournotWarnings } from "./warnings.js";

export class CournotGame implements Game {
  readonly industry: Industry;
  readonly market: AnyCournotMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];
  readonly objectives: Objectives;
  readonly accounts: Accounts;
  readonly needsMonotonic?: string;
  private readonly foresight: Foresight | null;

  constructor(industry: Industry) {
    this.industry = industry;
    ({ market: this.market, owners: this.owners, names: this.names } = industry);
    ({ lower: this.lower, upper: this.upper, constraints: this.constraints } = industry);
    this.foresight = foresightOf(industry);
    this.objectives = new CournotObjectives(industry, this.foresight);
    this.accounts = new CournotAccounts(industry);
    if (!industry.hasStakes) return;
    if (industry.costs.length > LIMITS.matrixSize) {
      throw new InputError({
        column: "stakes",
        cause: pastLimit(industry.costs.length, "rows under stakes", LIMITS.matrixSize),
        remedy: "Group the smallest firms together.",
      });
    }
    if (industry.commonDemand?.line && industry.costs.every(isQuadratic)) return;
    this.needsMonotonic = "A stake beside isoelastic demand or a cost formula";
    const row = industry.costs.findIndex((cost) => !isContinuous(cost));
    if (row < 0) return;
    const cause = `${this.needsMonotonic} cannot be combined with a cost that jumps as a plant starts up, as this one does.`;
    throw new InputError({ row, cause, remedy: "Use linear demand and no formulas, or leave out the stakes." });
  }

  formulate(budget: Budget): Formulation | null {
    return formulateCournot(this.industry, this.foresight, budget);
  }

  formulas(): Formulas {
    return cournotFormulas(this.industry);
  }

  lemma(): Lemma {
    return lemma10(this.industry);
  }

  nearestAllowed(point: Point): number[] {
    const rounding = ROUNDING * maxNorm(point);
    const { lower, upper, costs } = this.industry;
    const allowed = point.slice();
    for (let row = 0; row < point.length; row++) {
      // Most plants are exactly at a bound.
      if (point[row] !== lower[row] && point[row] !== upper[row]) allowed[row] = snap(costs[row], point[row], rounding);
    }
    return allowed;
  }

  representative(point: Point): Point {
    return shareTies(this.industry, point);
  }

  identity(point: Point): Point {
    const { players } = this.industry;
    return players.length === point.length ? point : players.map((owner) => totalOver(owner, point));
  }

  tiedWith(point: Point, budget: Budget): Ties {
    return tiedDispatches(this.industry, point, budget);
  }

  whyNone(): string | null {
    const { commonDemand, owners, stances, costs, lower, upper, hasStakes } = this.industry;
    const sellers = owners.filter((owner) => totalOver(owner, upper) > 0);
    const faced = this.foresight?.residual ?? commonDemand;
    const areFree = sum(lower) === 0 && !hasStakes && sellers.length > 0 && stances.every(isCournot);
    const ofDemand = areFree || faced?.stretches ? faced?.whyNoEquilibrium(sellers.length) : null;
    const lumpy = sellers.filter(({ rows }) => rows.some((row) => !isConvexCost(costs[row])));
    const takers = lumpy.filter(({ rows }) => stances[rows[0]].conduct === 0).map(({ name }) => name);
    const ofTakers =
      takers.length > 0
        ? `A price-taker whose cost is not convex, as is that of ${listed(takers)}, may want to start a plant at the price without it, and to stop it at the price with it.`
        : null;
    return (
      ofTakers ??
      ofDemand ??
      repliesJump(
        lumpy.map(({ name }) => name),
        "fixed costs, minimum outputs or economies of scale",
        faced?.line !== null,
      )
    );
  }

  warnings(points: readonly Point[]): Warning[] {
    return cournotWarnings(this.industry, points);
  }
}
