import { InputError } from "../../model/input-error.js";
import { LIMITS, pastLimit } from "../../model/limits.js";
import type { Owner } from "../../model/rows.js";
import { totalOver } from "../../model/rows.js";
import type { Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import { isQuadratic, snap } from "../../mvi/pieces/piece.js";
import { Budget } from "../../numeric/budget.js";
import { ROUNDING } from "../../numeric/tolerances.js";
import { maxNorm, sum } from "../../numeric/vectors.js";
import type { SharedConstraint } from "../constraints.js";
import type { Accounts, Formulation, Game, Objectives, Ties } from "../game.js";
import type { Lemma } from "../lemma.js";
import { repliesJump } from "../warnings.js";
import { CournotAccounts } from "./accounts.js";
import { isConvexCost } from "./cost.js";
import { cournotFormulas } from "./formulas.js";
import { formulateCournot } from "./formulation.js";
import type { Industry } from "./industry.js";
import { lemma10 } from "./lemma.js";
import type { CournotMarket } from "./market.js";
import { CournotObjectives } from "./objectives.js";
import { tiedDispatches } from "./tied-dispatch.js";
import { shareTies } from "./ties.js";
import { cournotWarnings } from "./warnings.js";

export class CournotGame implements Game {
  readonly industry: Industry;
  readonly market: CournotMarket;
  readonly owners: readonly Owner[];
  readonly names: readonly string[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];
  readonly objectives: Objectives;
  readonly accounts: Accounts;
  readonly needsMonotonic?: string;

  constructor(industry: Industry) {
    this.industry = industry;
    ({ market: this.market, owners: this.owners, names: this.names } = industry);
    ({ lower: this.lower, upper: this.upper, constraints: this.constraints } = industry);
    this.objectives = new CournotObjectives(industry);
    this.accounts = new CournotAccounts(industry);
    if (!industry.hasStakes) return;
    if (industry.costs.length > LIMITS.matrixSize) {
      throw new InputError({
        column: "stakes",
        cause: pastLimit(industry.costs.length, "rows under stakes", LIMITS.matrixSize),
        remedy: "Group the smallest firms together.",
      });
    }
    if (!industry.commonDemand?.line || !industry.costs.every(isQuadratic))
      this.needsMonotonic = "A stake beside isoelastic demand or a cost formula";
  }

  formulate(budget: Budget): Formulation | null {
    return formulateCournot(this.industry, budget);
  }

  formulas(): Formulas {
    return cournotFormulas(this.industry);
  }

  lemma(): Lemma {
    return lemma10(this, this.industry);
  }

  nearestAllowed(point: Point): number[] {
    const rounding = ROUNDING * maxNorm(point);
    return point.map((output, row) => snap(this.industry.costs[row], output, rounding));
  }

  representative(point: Point): Point {
    return shareTies(this.industry, point);
  }

  identity(point: Point): Point {
    return this.owners.length === point.length ? point : this.owners.map((owner) => totalOver(owner, point));
  }

  tiedWith(point: Point, budget: Budget): Ties {
    return tiedDispatches(this.industry, point, budget);
  }

  whyNone(): string | null {
    const { commonDemand, owners, costs, lower, upper } = this.industry;
    const sellers = owners.filter((owner) => totalOver(owner, upper) > 0);
    const ofDemand =
      sum(lower) === 0 && !this.industry.hasStakes && sellers.length > 0
        ? commonDemand?.whyNoEquilibrium(sellers.length)
        : null;
    const lumpy = sellers.filter(({ rows }) => rows.some((row) => !isConvexCost(costs[row]))).map(({ name }) => name);
    return (
      ofDemand ?? repliesJump(lumpy, "fixed costs, minimum outputs or economies of scale", commonDemand?.line !== null)
    );
  }

  warnings(points: readonly Point[]): Warning[] {
    return cournotWarnings(this.industry, points);
  }
}
