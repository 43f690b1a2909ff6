/** A game is a market made ready to solve. It is a few small roles, and each of its users takes only those that it needs. */

import { InputError } from "../../model/errors/input-error.js";
import type { MarketBase } from "../../model/market.js";
import type { Owner } from "../../model/rows.js";
import type { Warning } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import type { SharedConstraint } from "../shared/data/constraints.js";
import type { Accounts } from "./accounts.js";
import type { Formulations, Lemma, PaperMvi } from "./formulations.js";
import type { Objectives } from "./objectives.js";
import type { Equivalence, Strategies } from "./strategies.js";

/**
 * Who decides what. A point lists decisions, and an owner's `rows` are the places in it of its own: its plan. In a single
 * market those are the rows of the firms table. The certificate does not assume so, and a plan may span periods.
 */
export interface Players {
  readonly owners: readonly Owner[];
  /** The bounds on each decision. An unlimited one is replaced by one that cannot bind, where the search needs that. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly constraints: readonly SharedConstraint[];
}

/** All that decides whether a point is an equilibrium. */
export interface StrategicForm extends Players {
  readonly objectives: Objectives;
  /** Only a constraint that is not linear calls for this. */
  readonly formulations: Pick<Formulations, "monotonic">;
}

/** What a reader should be told of a result. */
export interface Commentary {
  /** About the model, given the points reported. */
  warnings(points: readonly Point[]): Warning[];
  /** What in the model lets it have no equilibrium, as a sentence. Null if nothing is known. */
  whyNone?(): string | null;
}

export interface Game extends StrategicForm {
  readonly market: MarketBase;
  /** Each row's plant or product name. */
  readonly names: readonly string[];
  readonly strategies: Strategies;
  readonly equivalence?: Equivalence;
  readonly formulations: Formulations;
  readonly accounts: Accounts;
  readonly commentary: Commentary;
}

/** The point to certify and report for one that a search found. */
export function reportedPoint({ strategies, equivalence }: Game, found: Point): Point {
  const allowed = strategies.nearestAllowed(found);
  return equivalence?.representative?.(allowed) ?? allowed;
}

export function identityOf({ equivalence }: Game, point: Point): Point {
  return equivalence?.identity(point) ?? point;
}

/** Throws an `InputError` for a game that is outside the paper. */
export function paperMviOf({ formulations }: Pick<StrategicForm, "formulations">): PaperMvi {
  const mvi = formulations.monotonic();
  if ("refusal" in mvi) throw new InputError({ column: "method", cause: mvi.refusal, remedy: "Leave the method out." });
  return mvi;
}

export function lemmaOf({ formulations }: Game): Lemma {
  const mvi = formulations.monotonic();
  return "refusal" in mvi ? { terms: null } : mvi.lemma();
}
