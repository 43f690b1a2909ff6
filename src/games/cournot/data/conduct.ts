/** How each firm sees the market: its conduct, its contracts, the part of the price that it keeps, and whether it leads. */

import type { Change } from "../../../model/changes/change.js";
import { changedNumber } from "../../../model/changes/change.js";
import { numberIn } from "../../../model/declarations/columns.js";
import type { Owner } from "../../../model/rows.js";
import { ownersOf, taxShares } from "../../../model/rows.js";
import type { Perception } from "../../../mvi/aggregative.js";
import { given } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import { CONDUCT, LEADER } from "./columns.js";
import type { AnyCournotMarket } from "./market.js";

export interface Behaviour extends Perception {
  /** Whether it moves first. */
  readonly leads: boolean;
}

const COURNOT: Behaviour = { keep: 1, conduct: 1, forward: 0, leads: false };

export const COVER = { cover: "The fraction of its competitive output that each strategic firm has sold forward." };

export const COVER_SETTING = {
  section: "cover",
  changed: <Market extends AnyCournotMarket>(market: Market, change: Change): Market => ({
    ...market,
    cover: changedNumber(market.cover ?? 0, change),
  }),
};

/** By row. A firm that has nothing to set it apart gets one shared object. If all firms lead, none does. */
export function behavioursOf(market: AnyCournotMarket, owners: readonly Owner[]): Behaviour[] {
  const { firms } = market;
  const shares = taxShares(market);
  const behaviours = firms.map(() => COURNOT);
  if (!shares && firms.every((row) => (row.conduct ?? row.forward ?? row.leader) === undefined)) return behaviours;
  for (const { rows } of owners) {
    let { conduct, forward, leads } = COURNOT;
    for (const row of rows) {
      conduct = numberIn(firms[row], CONDUCT) ?? conduct;
      forward += firms[row].forward ?? 0;
      leads ||= numberIn(firms[row], LEADER) === 1;
    }
    const keep = 1 - (shares?.[rows[0]] ?? 0);
    // A contract changes nothing for a firm that takes the price as given.
    const behaviour = isCournot({ keep, conduct, forward, leads })
      ? COURNOT
      : { keep, conduct, forward: conduct > 0 ? forward : 0, leads };
    for (const row of rows) behaviours[row] = behaviour;
  }
  return behaviours.every(({ leads }) => leads)
    ? behaviours.map((behaviour) => ({ ...behaviour, leads: false }))
    : behaviours;
}

/** Whether nothing sets a firm apart from the textbook's. */
export function isCournot({ keep, conduct, forward, leads }: Behaviour): boolean {
  return keep === 1 && conduct === 1 && forward === 0 && !leads;
}

export function hasLeaders(market: AnyCournotMarket): boolean {
  return (
    market.firms.some((row) => row.leader) && behavioursOf(market, ownersOf(market.firms)).some(({ leads }) => leads)
  );
}

export function conductInWords(market: AnyCournotMarket): string[] {
  const owners = ownersOf(market.firms);
  const behaviours = behavioursOf(market, owners);
  const sentence = (heading: string, holds: (behaviour: Behaviour) => boolean): string[] => {
    const names = owners.filter(({ rows }) => holds(behaviours[rows[0]])).map(({ name }) => name);
    return names.length > 0 ? [`${heading}: ${listed(names)}.`] : [];
  };
  const { cover, demand } = market;
  return [
    ...((demand?.cap ?? Infinity) < Infinity ? [`Price cap: ${given(demand!.cap!)}.`] : []),
    ...sentence("Moving first, and foreseeing the others", ({ leads }) => leads),
    ...sentence("Taking the price as given", ({ conduct }) => conduct === 0),
    ...sentence("Reckoning with part of their effect on the price", ({ conduct }) => conduct > 0 && conduct < 1),
    ...sentence("With output sold forward", ({ forward }) => forward !== 0),
    ...(cover ? [`Cover: each strategic firm has sold forward ${given(cover)} of its competitive output.`] : []),
  ];
}
