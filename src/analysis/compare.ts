/** The verb `compare`: a market before and after a merger or another change. */

import type { Market } from "../games/kinds.js";
import { applyChanges, fitted, kindOf, validateModel, withDemandType } from "../games/kinds.js";
import { callsForRefit } from "../games/shared/analyses/observed-changes.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import { checkMembers, membersIn, merged, mergedName } from "../games/shared/data/merge.js";
import type { Change } from "../model/changes/change.js";
import { parseChange } from "../model/changes/parse.js";
import { InputError } from "../model/errors/input-error.js";
import type { SolveOptions } from "../model/options.js";
import { conceptOf, groupedBy } from "../model/rows.js";
import type { Solution, Warning } from "../model/solution.js";
import { doubtsFit, hasCode, warningOf } from "../model/warnings.js";
import { allOf } from "../words/phrases.js";
import { differences } from "./compare/differences.js";
import { screenMerger } from "./compare/merger-screens.js";
import { priceIndex } from "./compare/price-index.js";
import type { Side } from "./compare/side.js";
import { blamedOn } from "./refusals.js";
import type { Comparison, MeasureChange } from "./results.js";
import { settingsOf } from "./solve/checked-options.js";
import { withPartOfTimeLeft, withTimeLeft } from "./solve/clock.js";
import { solve, unstarted } from "./solve.js";

/** What happens to a market. */
export interface Intervention {
  /** Two or more firms that become one. */
  readonly merge?: readonly string[];
  /** Changes such as `A.marginal_cost*=0.9` or `PLANT.firm=NAME`. They may name the members or the merged firm. */
  readonly set?: readonly string[];
  /** For an observed model: forms of demand under which to make the comparison as well. */
  readonly demand?: readonly string[];
}

const ALONG_PATH = "Their changes are measured along the straight path from the old prices to the new.";

/** Solves a market before and after a merger or other change, and takes the differences. */
export function compare(model: Market | ObservedModel, whole: Intervention, options: SolveOptions = {}): Comparison {
  const settings = settingsOf(options);
  const clock = settings.budget;
  const start = clock.attempt(() => startingPoint(model, whole));
  if (!start) return unsolved(unstarted(conceptOf(model), settings));
  const { market, intervention, types } = start;
  const timed = (done: number): SolveOptions =>
    done < types.length ? withPartOfTimeLeft(options, clock) : withTimeLeft(options, clock);
  const own = compareOnce(market, intervention, timed(0));
  const byDemand = types.map((type, k) => {
    const comparison = underDemand(type, () => {
      const refitted = clock.attempt(() => withDemandType(market, type));
      return refitted
        ? compareOnce(refitted, intervention, timed(k + 1))
        : unsolved(unstarted(conceptOf(market), settings));
    });
    return { type, comparison };
  });
  return {
    ...own,
    byDemand,
    warnings: [...own.warnings, ...byDemand.flatMap(withoutFigure), ...doubtsOnForms(byDemand, own)],
  };
}

/** Under one form of demand. */
function compareOnce(market: Market, intervention: Intervention, options: SolveOptions): Comparison {
  const clock = settingsOf(options).budget;
  const { merge = [] } = intervention;
  const changed = marketAfter(market, intervention);
  const before = { market, solution: solve(market, withPartOfTimeLeft(options, clock)) };
  const timed = merge.length > 0 ? withPartOfTimeLeft : withTimeLeft;
  const after = { market: changed, solution: solveChanged(market, changed, intervention, timed(options, clock)) };
  return comparisonOf(before, after, merge, withTimeLeft(options, clock));
}

/** Where the work was stopped before demand had been fitted. */
export function unsolved(side: Solution): Comparison {
  const warnings = warningsOn(side, side, []);
  return { before: side, after: side, priceIndex: null, changes: [], merger: null, byDemand: [], warnings };
}

/** Each doubt on a fit that only the other forms of demand raise, once, with the forms that raise it. */
function doubtsOnForms(forms: Comparison["byDemand"], own: Comparison): Warning[] {
  const isNew = ({ message }: Warning): boolean => own.warnings.every((told) => told.message !== message);
  const doubts = forms.flatMap(({ type, comparison }) =>
    comparison.warnings
      .filter((warning) => doubtsFit(warning) && isNew(warning))
      .map((warning) => ({ ...warning, type })),
  );
  return Array.from(
    groupedBy(doubts, ({ message }) => message),
    ([message, alike]) => ({
      code: alike[0].code,
      message: `Under ${allOf(alike.map(({ type }) => type))} demand: ${message}`,
    }),
  );
}

/** A range over the forms of demand cannot count one that gives no change in prices. */
function withoutFigure({ type, comparison }: Comparison["byDemand"][number]): Warning[] {
  if (comparison.priceIndex) return [];
  const side = (["before", "after"] as const).find((when) => comparison[when].equilibria.length === 0);
  const reason = side
    ? `the status ${side} the change is "${comparison[side].status}"`
    : "what was bought before has no cost to compare";
  return [warningOf("form-left-out", `Under ${type} demand there is no change in prices to show: ${reason}.`)];
}

/** Of two markets that have been solved. */
export function comparisonOf(before: Side, after: Side, members: readonly string[], options: SolveOptions): Comparison {
  const changes = differences(before, after, members);
  const screened =
    members.length > 0 ? screenMerger(before.market, before.solution, members, { ...options, onBox: undefined }) : null;
  return {
    before: before.solution,
    after: after.solution,
    priceIndex: priceIndex(before, after),
    changes,
    merger: screened?.screen ?? null,
    byDemand: [],
    warnings: [
      ...(kindOf(before.market).comparing.caveats?.(before.market, after.market) ?? []),
      ...warningsOn(before.solution, after.solution, changes),
      ...(screened?.warnings ?? []),
    ],
  };
}

/** A change to an observation or an assumption is no event in the market. It holds before as well as after. */
export function startingPoint(
  model: Market | ObservedModel,
  whole: Intervention,
): { market: Market; intervention: Intervention; types: readonly string[] } {
  const market = fitted<Market>(model);
  const { demand = [], ...written } = whole;
  const intervention = withMembersSpelled(market, written);
  if (!areNames(demand))
    throw new InputError({
      column: "demand",
      cause: "It is not a list of names.",
      remedy: 'Give one like ["logit", "ces"].',
    });
  if (!market?.fittedTo || !areNames(intervention.set)) return { market, intervention, types: demand };
  const holdsOnBothSides = (text: string): boolean => callsForRefit(market, parseChange(text));
  const refitted = applyChanges(market, intervention.set.filter(holdsOnBothSides).map(parseChange));
  const set = intervention.set.filter((text) => !holdsOnBothSides(text));
  return { market: refitted, intervention: { ...intervention, set }, types: demand };
}

function withMembersSpelled(market: Market, intervention: Intervention): Intervention {
  if (!areNames(intervention.merge)) return intervention;
  validateModel(market);
  return { ...intervention, merge: membersIn(market, intervention.merge) };
}

function areNames(list: unknown): list is readonly string[] {
  return Array.isArray(list) && list.every((item) => typeof item === "string");
}

function underDemand(type: string, work: () => Comparison): Comparison {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map((each) => ({
        ...each,
        after: allOf([`the change to ${type} demand`, ...(each.after ? [each.after] : [])]),
      })),
    );
  }
}

/** The merger and each change, in words. */
export function causesOf({ merge = [], set = [] }: Intervention): string[] {
  return [...(merge.length > 0 ? [`the merger of ${allOf(merge)}`] : []), ...set];
}

function solveChanged(market: Market, changed: Market, intervention: Intervention, options: SolveOptions): Solution {
  try {
    return solve(changed, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { merge = [], set = [] } = intervention;
    const others = [
      ...(merge.length > 0 ? [{ set }] : []),
      ...set.map((_, k) => ({ merge, set: set.toSpliced(k, 1) })),
    ];
    const causes = causesOf(intervention).map((words, k) => ({ words, without: () => marketAfter(market, others[k]) }));
    throw blamedOn(causes, error, market, options);
  }
}

export function marketAfter(market: Market, intervention: Intervention): Market {
  validateModel(market);
  const { merge = [], set = [], ...others } = intervention;

  if (!areNames(merge) || !areNames(set) || Object.keys(others).length > 0 || merge.length + set.length === 0) {
    throw new InputError({
      cause: "There is nothing to compare.",
      remedy: "Name firms to merge, or changes to set, or both.",
    });
  }
  const changes = set.map(parseChange);
  if (merge.length === 0) return applyChanges(market, changes);
  checkMembers(market, merge);
  // A change to the merged firm has to wait for the merger, and so does any later one that may reach the same rows.
  const isToMerged = ({ target }: Change): boolean => target.startsWith(`${mergedName(merge)}.`);
  const first = changes.findIndex(isToMerged);
  const late = changes.filter(
    (change, k) =>
      isToMerged(change) ||
      (first >= 0 && k > first && /^[*[]/.test(change.target) && typeof change.value === "number"),
  );
  const early = changes.filter((change) => !late.includes(change));
  return applyChanges(merged(applyChanges(market, early), merge, kindOf(market)), late);
}

function warningsOn(before: Solution, after: Solution, changes: readonly MeasureChange[]): Warning[] {
  const sides = [before, after];
  const warnings: Warning[] = [];
  if (sides.some(({ equilibria }) => equilibria.length === 0)) {
    warnings.push(
      warningOf("no-comparison", "One side has no equilibrium to show, so there are no changes to report."),
    );
  } else if (sides.some(({ complete }) => !complete)) {
    const message =
      "Not every equilibrium is listed, so the changes, other than in a bounded price, span only those that are.";
    warnings.push(warningOf("partial-ranges", message));
  }
  const isShared = ({ message }: Warning): boolean =>
    sides.every((side) => side.warnings.some((other) => other.message === message));
  const only = (side: Solution, when: string): Warning[] =>
    side.warnings
      .filter((warning) => !isShared(warning))
      .map(({ code, message }) => ({ code, message: `${when}: ${message}` }));
  const inherited = [...before.warnings.filter(isShared), ...only(before, "Before"), ...only(after, "After")];
  const hasChange = changes.some(({ measure }) => measure === "consumerSurplus");
  const withPath = (warning: Warning): Warning =>
    hasCode(warning, "surplus-undefined") && hasChange
      ? { ...warning, message: `${warning.message} ${ALONG_PATH}` }
      : warning;
  return [...inherited.map(withPath), ...warnings];
}
