/** Partial ownership: a firm maximises its own profit plus a weight times another's. */

import { sum } from "../numeric/vectors.js";
import type { Change } from "./changes/change.js";
import { changedNumber, refuse } from "./changes/change.js";
import { Problems, quote } from "./errors/problems.js";
import { suggestion } from "./errors/suggest.js";
import type { MarketBase, Stake } from "./market.js";
import { RowFinder } from "./names/row-finder.js";
import type { Owner } from "./rows.js";
import { groupedBy } from "./rows.js";
import { checkKeys, checkName, checkNumber, wrongType } from "./validation/values.js";

/** A stake between two owners, by their places in the list of owners. */
export interface Holding {
  readonly holder: number;
  readonly held: number;
  readonly weight: number;
}

type Staked = Pick<MarketBase, "stakes"> & { readonly firms: readonly { readonly firm: string }[] };

export function holdingsOf({ stakes = [] }: Staked, owners: readonly Owner[]): Holding[] {
  const places = new Map(stakes.length > 0 ? owners.map(({ name }, k) => [name, k]) : []);
  return stakes.flatMap(({ firm, in: other, weight }) =>
    weight > 0 ? { holder: places.get(firm)!, held: places.get(other)!, weight } : [],
  );
}

/** The other firms' rows whose profit an owner counts, each with its weight. */
export function stakedRows(
  holdings: readonly Holding[],
  owners: readonly Owner[],
  owner: Owner,
): [row: number, weight: number][] {
  return holdings
    .filter(({ holder }) => owners[holder] === owner)
    .flatMap(({ held, weight }) => owners[held].rows.map((row): [number, number] => [row, weight]));
}

export function checkStakes(problems: Problems, { stakes, firms }: Staked): void {
  if (stakes === undefined) return;
  if (!Array.isArray(stakes)) return void wrongType(problems, stakes, "a list of stakes", { column: "stakes" });
  const names = new Set(firms.map(({ firm }) => firm));
  const pairs = new Set<string>();
  stakes.forEach((stake: Stake, k) => {
    const column = `stakes[${k}]`;
    if (!checkKeys(problems, stake, ["firm", "in", "weight"], { column })) return;
    for (const key of ["firm", "in"] as const) {
      const place = { column: `${column}.${key}` };
      if (checkName(problems, stake[key], place) && !names.has(stake[key])) {
        problems.add({
          ...place,
          cause: `There is no firm ${quote(stake[key])}.`,
          remedy: suggestion(stake[key], [...names]),
        });
      }
    }
    if (checkNumber(problems, stake.weight, "nonnegative", { column: `${column}.weight` }) && stake.weight > 1) {
      problems.add({
        column: `${column}.weight`,
        cause: `At ${stake.weight}, a firm would prefer another's profit to its own.`,
        remedy: "Give a fraction from 0 to 1.",
      });
    }
    if (stake.firm === stake.in)
      problems.add({ column, cause: "A firm already counts all of its own profit.", remedy: "Name another firm." });
    if (pairs.size === pairs.add(`${stake.firm}\0${stake.in}`).size)
      problems.add({ column, cause: "This pair is given twice.", remedy: "Keep one." });
  });
}

/** `stakes.HOLDER.HELD`. Either name may hold dots, so each dot is tried as the one between them. */
export function changeStake(
  market: MarketBase,
  change: Change,
  parts: readonly string[],
  rows: () => RowFinder,
): MarketBase {
  const { stakes = [] } = market;
  for (let dot = 1; dot < parts.length; dot++) {
    const [firm, other] = [parts.slice(0, dot), parts.slice(dot)].map((name) => rows().firmName(name.join(".")));
    if (firm === undefined || other === undefined) continue;
    const old = stakes.find((stake) => stake.firm === firm && stake.in === other);
    return {
      ...market,
      stakes: [
        ...stakes.filter((stake) => stake !== old),
        { firm, in: other, weight: changedNumber(old?.weight ?? 0, change) },
      ],
    };
  }
  return refuse(change, { cause: "This names no pair of firms.", remedy: "Write stakes.HOLDER.HELD." });
}

/**
 * The stakes once some firms are one. Those among the members lapse, and the members' stakes in an outsider add up, to
 * at most 1. An outsider's weight on the merged firm is the mean of its weights on the members.
 */
export function stakesAfterMerger(stakes: readonly Stake[], members: readonly string[], name: string): Stake[] {
  const renamed = (firm: string): string => (members.includes(firm) ? name : firm);
  const outward = stakes
    .map(({ firm, in: other, weight }) => ({
      firm: renamed(firm),
      in: renamed(other),
      weight: members.includes(other) ? weight / members.length : weight,
    }))
    .filter((stake) => stake.firm !== stake.in);
  return [...groupedBy(outward, (stake) => `${stake.firm}\0${stake.in}`).values()].map((same) => ({
    ...same[0],
    weight: Math.min(1, sum(same.map(({ weight }) => weight))),
  }));
}
