/** In a sweep of a merger each point is a comparison. This says which side of it each change falls on. */

import type { Market } from "../../games/kinds.js";
import { applyChanges, kindOf } from "../../games/kinds.js";
import { callsForRefit } from "../../games/shared/analyses/observed-changes.js";
import type { Change } from "../../model/changes/change.js";
import { splitTarget } from "../../model/changes/change.js";
import { columnCalled } from "../../model/declarations/columns.js";
import { foldKey } from "../../model/names/folding.js";
import type { Intervention } from "../compare.js";
import { marketAfter } from "../compare.js";

export interface Merger {
  /** The market with no change made. */
  readonly base: Market;
  readonly members: readonly string[];
  /** Those of the scenario's `set`, which come before each point's own. */
  readonly changes: readonly Change[];
}

/** Whether a change is to the setting of a merger, such as demand, and not something that comes with it. */
export function holdsOnBothSides(base: Market, change: Pick<Change, "target">): boolean {
  const isSetting = ({ section }: { section: string }): boolean =>
    foldKey(section) === foldKey(change.target.split(".")[0]);
  const { settings, columns } = kindOf(base);
  return (
    callsForRefit(base, change) ||
    settings.some(isSetting) ||
    columnCalled(splitTarget(change.target)[1], columns)?.ofDemand === true
  );
}

/** The targets that a sweep of a merger changes only after it, so that their effect is counted with the merger's. */
export function afterMergerOnly({ merger, targets }: { merger?: Merger; targets: readonly string[] }): string[] {
  if (!merger) return [];
  const all = new Set([...merger.changes.map(({ target }) => target), ...targets]);
  return [...all].filter((target) => !holdsOnBothSides(merger.base, { target }));
}

export function marketBeforeMerger({ base, changes }: Merger, ofPoint: readonly Change[]): Market {
  const onBothSides = [...changes, ...ofPoint].filter((change) => holdsOnBothSides(base, change));
  return applyChanges(base, onBothSides);
}

/** The merger, and the changes that come with it. */
export function interventionOf({ base, members, changes }: Merger, ofPoint: readonly Change[]): Intervention {
  const set = [...changes, ...ofPoint]
    .filter((change) => !holdsOnBothSides(base, change))
    .map(({ target, operator, value }) => `${target}${operator}${value}`);
  return { merge: members, set };
}

export function marketAfterMerger(merger: Merger, ofPoint: readonly Change[]): Market {
  return marketAfter(marketBeforeMerger(merger, ofPoint), interventionOf(merger, ofPoint));
}
