/** What a form of Bertrand demand provides. Each has a folder beside this file, and a line in the list of kinds. */

import type { Column, Range } from "../../../model/declarations/columns.js";
import type { TableKey } from "../../../model/declarations/format.js";
import { Problems } from "../../../model/errors/problems.js";
import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import type { Enclosures } from "../../../mvi/nonlinear.js";
import type { Interval } from "../../../numeric/interval.js";
import type { Vector } from "../../../numeric/vectors.js";
import type { ExactReply } from "../certificate/objectives.js";
import type { DemandKeys, DemandSystemMarket, DemandSystemRow } from "../data/market.js";
import type { Sellers } from "../data/sellers.js";
import type { DemandSystem } from "./demand-system.js";

export interface BertrandForm<Type extends DemandKeys["type"] = DemandKeys["type"]> {
  readonly type: Type;
  /** The numbers of the model's `demand`, with their meanings. Each is positive unless `ranges` says otherwise. */
  readonly keys: Readonly<Record<string, string>>;
  readonly ranges?: Readonly<Record<string, Range>>;
  readonly switches?: Readonly<Record<string, string>>;
  readonly columns: readonly Column[];
  readonly tables?: readonly TableKey[];
  /** The keys are known to be numbers in their ranges. */
  validate(problems: Problems, market: DemandSystemMarket<Type>): void;
  /** To follow "Demand:". */
  describe(market: DemandSystemMarket<Type>): string;
  systemOf(market: DemandSystemMarket<Type>): DemandSystem;
  theoryOf(market: DemandSystemMarket<Type>): Theory;
  /** Whether an equilibrium can jump as the market changes smoothly. */
  readonly canJump?: boolean;
  readonly fitting?: Fitting;
}

export interface Seen {
  readonly rows: readonly { readonly firm: string; readonly nest?: string }[];
  readonly prices: Point;
  readonly quantities: Point;
}

/** What is left open once prices and quantities are matched. */
export interface FitParameters {
  /** The reciprocal of the demand's sensitivity to price. Markups rise with it. */
  readonly markupScale: number;
  readonly outsideShare: number;
  readonly elasticity: number;
  readonly nesting: number;
}

export interface Fitting {
  readonly hasNests?: boolean;
  /** Whether it is in shares of spending, so that the units of a product, and so its price, do not matter. */
  readonly isBySpending?: boolean;
  /** The size of the markup scale, at a margin of 1. */
  scaleOf(this: void, seen: Seen): number;
  /** The outside share that gives the market this elasticity. A form without it takes the elasticity itself. */
  outsideShareAt?(this: void, markupScale: number, elasticity: number, seen: Seen): number;
  /** The demand that sells exactly what was seen, and each row's columns of it. */
  demandAt(parameters: FitParameters, seen: Seen): { demand: DemandKeys; columns: Partial<DemandSystemRow>[] };
}

/** What a form of demand can prove about one market, beyond each firm's best reply. */
export interface Theory {
  readonly whyNoSurplus: string | null;
  /** Bounds on every equilibrium's prices, infinite where none is known. A cap or a capacity beyond their reach is then ignored below. */
  highestPrices?(sellers: Sellers): Vector;
  /** Whether products are substitutes whose bare markups never fall as other prices rise, and rise more slowly than their own. */
  readonly hasRisingMarkups?: boolean;
  /** It must hold too if a firm of one product that cannot fit its capacity stays at its cap. */
  hasOneAtMost(sellers: Sellers, owners: readonly Owner[]): boolean;
  readonly exactReply?: ExactReply;
  /** For a search of every equilibrium: a box that holds them all, and the first-order conditions in intervals. */
  enclose?(sellers: Sellers): { box: Interval[]; enclosures: Enclosures } | undefined;
  /** What lets the market have no equilibrium. */
  readonly whyNone?: string;
}
