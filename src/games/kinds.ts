/** The kinds of market. The rest of the program reaches a game through this list, and never by its name. */

import { changedMarket } from "../model/changes/apply.js";
import type { Change } from "../model/changes/change.js";
import { refuse } from "../model/changes/change.js";
import { valueAt } from "../model/declarations/by-name.js";
import type { RowOf } from "../model/declarations/columns.js";
import type { Setting } from "../model/declarations/format.js";
import type { InputProblem } from "../model/errors/input-error.js";
import { InputError } from "../model/errors/input-error.js";
import { Problems, quote } from "../model/errors/problems.js";
import { suggestion } from "../model/errors/suggest.js";
import { conceptOf, namesOfRows } from "../model/rows.js";
import type { Concept } from "../model/solution.js";
import { checkMarket } from "../model/validation/market.js";
import { isRecord } from "../model/validation/values.js";
import type { Point } from "../mvi/general/field.js";
import type { FormulaMvi } from "./bare-mvi/model.js";
import { checkBareMvi } from "./bare-mvi/validate.js";
import type { ObservedPricing } from "./bertrand/analyses/observations.js";
import type { DemandSystemMarket } from "./bertrand/data/market.js";
import { ces } from "./bertrand/demand/ces/form.js";
import type { BertrandObservations } from "./bertrand/demand/linear/analyses/calibrate.js";
import type { BertrandMarket } from "./bertrand/demand/linear/data/market.js";
import { linearBertrand } from "./bertrand/demand/linear/kind.js";
import { logit } from "./bertrand/demand/logit/form.js";
import { mixedLogit } from "./bertrand/demand/mixed-logit/form.js";
import { nestedLogit } from "./bertrand/demand/nested-logit/form.js";
import { pcaids } from "./bertrand/demand/pcaids/form.js";
import { bertrandWith } from "./bertrand/kind.js";
import type { CournotEvidence, CournotObservations } from "./cournot/analyses/calibrate.js";
import type { AnyCournotMarket, CournotMarket } from "./cournot/data/market.js";
import { curveDemand } from "./cournot/demand/curve/form.js";
import { isoelasticDemand } from "./cournot/demand/isoelastic/form.js";
import { linearDemand } from "./cournot/demand/linear/form.js";
import { cournotWith } from "./cournot/kind.js";
import type { LinkedMarket } from "./linked/data/market.js";
import { linkedMarkets } from "./linked/kind.js";
import type { Calibrator } from "./roles/calibrator.js";
import type { Game } from "./roles/game.js";
import type { Kind } from "./roles/kind.js";
import { callsForRefit, changedObservations } from "./shared/analyses/observed-changes.js";
import type { ObservedModel } from "./shared/analyses/observed-model.js";
import { fittedMarket, isObserved, originOf } from "./shared/analyses/observed-model.js";

export type Market = AnyCournotMarket | LinkedMarket | BertrandMarket | DemandSystemMarket;
/** The kinds that the library's `Market` has always meant, and that programs may tell apart by `game` alone. */
export type BasicMarket = CournotMarket | BertrandMarket;
export type BasicModel = BasicMarket | FormulaMvi;
export type BasicObservations = CournotObservations | BertrandObservations;
export type Row = RowOf<Market>;
export type Observations = CournotEvidence | ObservedPricing;
/** Whatever a model file can describe. */
export type Model = Market | FormulaMvi;

/** The first of each game is its default. */
export const KINDS: readonly Kind<Market>[] = [
  cournotWith(linearDemand),
  cournotWith(isoelasticDemand),
  cournotWith(curveDemand),
  linkedMarkets,
  linearBertrand,
  bertrandWith(logit),
  bertrandWith(nestedLogit),
  bertrandWith(ces),
  bertrandWith(pcaids),
  bertrandWith(mixedLogit),
];

export const GAMES: readonly Market["game"][] = [...new Set(KINDS.map(({ game }) => game))];

export function kindsOfGame(game: string): Kind<Market>[] {
  return KINDS.filter((kind) => kind.game === game);
}

export function demandTypesOf(game: string): string[] {
  return [...new Set(kindsOfGame(game).map(({ demand }) => demand.type))];
}

/** A demand of no known type gets the game's default, whose validation reports it. */
export function kindOf(model: { readonly game: string; readonly demand?: { readonly type?: string } }): Kind<Market> {
  const kinds = kindsOfGame(model.game);
  const marked = kinds.find(({ marker }) => marker && valueAt(model, marker) !== undefined);
  return marked ?? kinds.find((kind) => kind.demand.type === model.demand?.type) ?? kinds[0];
}

export function isMarket<Other extends { readonly game: string }>(
  model: Other,
): model is Exclude<Other, { game: "mvi" }> {
  return model?.game !== "mvi";
}

/** Any bound derived for an unlimited row will also hold the point `covering`. */
export function gameOf(market: Market, covering?: Point): Game {
  return kindOf(market).gameOf(market, covering);
}

export function conceptIn(market: Market): Concept {
  return kindOf(market).conceptOf?.(market) ?? conceptOf(market);
}

/** Each row's plant or product name. */
export function rowNames(market: Market): string[] {
  return namesOfRows(market.firms, kindOf(market).rowName.name);
}

/** Throws an `InputError` that lists what is wrong with a model. */
export function validateModel(model: Model): void {
  const problems = new Problems();
  if (!isMarket(model)) checkBareMvi(problems, model);
  else if (isRecord(model) && GAMES.includes(model.game)) {
    checkMarket(problems, model, kindOf(model), demandTypesOf(model.game));
  } else problems.add(unknownGame());
  problems.throwIfAny();
}

function unknownGame(): InputProblem {
  const remedy = `Give an object whose game is ${GAMES.map((game) => quote(game)).join(", ")} or "mvi".`;
  return { column: "game", cause: "The model names no known game.", remedy };
}

export function calibratorOf({ game, demand }: Parameters<typeof kindOf>[0]): Calibrator<Market> {
  const kinds = kindsOfGame(game).filter(({ calibrator }) => calibrator);
  const types = kinds.map((kind) => kind.demand.type);
  const { type = types[0] } = demand ?? {};
  if (types.includes(type)) return kinds[types.indexOf(type)].calibrator!;
  throw new InputError({
    column: "demand",
    cause: `No demand that can be calibrated is called ${quote(type)}.`,
    remedy: suggestion(type, types),
  });
}

/** An observed model is calibrated. Any other is returned as it is. */
export function fitted<Other>(model: Other | ObservedModel): Other | Market {
  if (!isObserved(model)) return model;
  if (!GAMES.includes(model.game)) throw new InputError(unknownGame());
  return fittedMarket(model, calibratorOf(model));
}

const CHANGEABLE = new Map(
  KINDS.map((kind) => [kind, { ...kind, settings: [...kind.settings, ...foreignSettings(kind)] }]),
);

/** Throws an `InputError` for a change that means nothing here. The result is not validated. */
export function applyChanges(market: Market, changes: readonly Change[]): Market {
  const kind = kindOf(market);
  const origin = originOf(market);
  const afresh = changes.filter((change) => callsForRefit(market, change));
  if (origin && afresh.length > 0) {
    const refitted = fitted<Market>(changedObservations(origin.model, afresh, kind));
    const afterwards = changes.filter((change) => !afresh.includes(change));
    return applyChanges(refitted, [...origin.changes, ...afterwards]);
  }
  const changed = changedMarket(market, changes, CHANGEABLE.get(kind)!);
  return origin ? { ...changed, fittedTo: { ...origin, changes: [...origin.changes, ...changes] } } : changed;
}

/** A market that was fitted to observations, fitted to them again with another form of demand. */
export function withDemandType(market: Market, type: string): Market {
  const origin = originOf(market);

  if (!origin)
    throw new InputError({
      column: "demand",
      cause: "Only a model of observations can be given another form of demand.",
      remedy: 'Give it "observed" in place of "firms".',
    });
  return applyChanges(fitted<Market>({ ...origin.model, demand: { ...origin.model.demand, type } }), origin.changes);
}

/** A target of another kind of market is refused as such, and not as the name of a firm that does not exist. */
function foreignSettings({ name, settings }: Kind<Market>): Setting<Market>[] {
  const remedy = `Change ${settings.map(({ section }) => section).join(", ")} or a column, as in *.marginal_cost.`;
  return KINDS.flatMap((kind) => kind.settings).map(({ section }) => ({
    section,
    changed: (_, change) => refuse(change, { cause: `This ${name} market has no ${section} to change.`, remedy }),
  }));
}
