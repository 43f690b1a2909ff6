/** How each firm sees the market: its conduct, its contracts, the part of the price that it keeps, and whether it leads. */

import type { Change } from "../../../model/changes/change.js";
import { changedNumber } from "../../../model/changes/change.js";
import { numberIn } from "../../../model/declarations/columns.js";
import { Problems } from "../../../model/errors/problems.js";
import type { Owner } from "../../../model/rows.js";
import { ownersOf, taxShares } from "../../../model/rows.js";
import { checkNumber } from "../../../model/validation/values.js";
import type { Perception } from "../../../mvi/aggregative.js";
import { given } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import { CONDUCT, LEADER } from "./columns.js";
import type { AnyCournotMarket } from "./market.js";

export interface Stance extends Perception {
  readonly leads: boolean;
}

const COURNOT: Stance = { keep: 1, conduct: 1, forward: 0, leads: false };

export const COVER = { cover: "The fraction of its competitive output that each strategic firm has sold forward." };

export const COVER_SETTING = {
  section: "cover",
  changed: <Market extends AnyCournotMarket>(market: Market, change: Change): Market => ({
    ...market,
    cover: changedNumber(market.cover ?? 0, change),
  }),
};

/** By row. A firm that has nothing to set it apart gets one shared object. If all firms lead, none does. */
export function stancesOf(market: AnyCournotMarket, owners: readonly Owner[]): Stance[] {
  const { firms } = market;
  const shares = taxShares(market);
  const stances = firms.map(() => COURNOT);
  if (!shares && firms.every((row) => (row.conduct ?? row.forward ?? row.leader) === undefined)) return stances;
  for (const { rows } of owners) {
    let { conduct, forward, leads } = COURNOT;
    for (const row of rows) {
      conduct = numberIn(firms[row], CONDUCT) ?? conduct;
      forward += firms[row].forward ?? 0;
      leads ||= numberIn(firms[row], LEADER) === 1;
    }
    const keep = 1 - (shares?.[rows[0]] ?? 0);
    // A contract changes nothing for a firm that takes the price as given.
    const stance =
      keep === 1 && conduct === 1 && forward === 0 && !leads
        ? COURNOT
        : { keep, conduct, forward: conduct > 0 ? forward : 0, leads };
    for (const row of rows) stances[row] = stance;
  }
  return stances.every(({ leads }) => leads) ? stances.map((stance) => ({ ...stance, leads: false })) : stances;
}

export function isCournot({ keep, conduct, forward, leads }: Stance): boolean {
  return keep === 1 && conduct === 1 && forward === 0 && !leads;
}

export function hasLeaders(market: AnyCournotMarket): boolean {
  return market.firms.some((row) => row.leader) && stancesOf(market, ownersOf(market.firms)).some(({ leads }) => leads);
}

export function checkStances(problems: Problems, market: AnyCournotMarket): void {
  const { firms, cover, demand, stakes, constraints, tax } = market;
  firms.forEach(({ conduct, leader }, row) => {
    if (typeof conduct === "number" && conduct > 1)
      problems.add({
        row,
        column: "conduct",
        cause: `${conduct} is above 1.`,
        remedy: "Give from 0, a price-taker, to 1, a Cournot firm. For a cartel, merge the firms.",
      });
    if (typeof leader === "number" && leader !== 0 && leader !== 1)
      problems.add({
        row,
        column: "leader",
        cause: `${String(leader)} is neither yes nor no.`,
        remedy: "Give 1 or 0.",
      });
  });
  if (cover !== undefined) checkNumber(problems, cover, "nonnegative", { column: "cover" });
  if (cover! > 1)
    problems.add({
      column: "cover",
      cause: `${cover} is more than all of the output.`,
      remedy: "Give a fraction, such as 0.8.",
    });
  if (demand?.cap !== undefined) checkNumber(problems, demand.cap, "ceiling", { column: "demand.cap" });

  const refuse = (column: string, one: string, other: string): void =>
    problems.add({ column, cause: `${one} cannot be combined with ${other}.`, remedy: "Leave one of them out." });
  const hasContracts = firms.some(({ forward }) => forward);
  if (cover && hasContracts) refuse("cover", "Cover", "a forward column");
  const isKinked = demand?.type === "curve" || (demand?.cap ?? Infinity) < Infinity;
  const hasFormulas = firms.some((row) => row.cost_formula !== undefined);
  const later = hasLeaders(market) ? "leaders" : isKinked ? "a demand curve or a price cap" : null;
  if (later && constraints?.length) refuse("constraints", "Shared constraints", later);
  if (isKinked && hasFormulas)
    refuse("demand", "A demand curve or a price cap", "cost formulas; a table of cost curves can stand for them");
  if (!stakes?.length) return;
  const other =
    later ??
    (tax?.share
      ? "tax.share"
      : cover || hasContracts
        ? "forward sales"
        : firms.some((row) => (numberIn(row, CONDUCT) ?? 1) < 1)
          ? "conduct"
          : null);
  if (other) refuse("stakes", "Stakes", other);
}

export function stancesInWords(market: AnyCournotMarket): string[] {
  const owners = ownersOf(market.firms);
  const stances = stancesOf(market, owners);
  const sentence = (heading: string, holds: (stance: Stance) => boolean): string[] => {
    const names = owners.filter(({ rows }) => holds(stances[rows[0]])).map(({ name }) => name);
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
