/** Partial ownership: a firm maximises its own profit plus a weight times another's. */
import { sum } from "../numeric/vectors.js";
import type { MarketBase, Stake } from "./market.js";
import { groupedBy, type Owner } from "./rows.js";

/** A stake between two owners, by their indices in the list of owners. */
export interface Holding {
  readonly holder: number;
  readonly held: number;
  readonly weight: number;
}

type Staked = Pick<MarketBase, "stakes"> & { readonly firms: readonly { readonly firm: string }[] };

export function holdingsOf({ stakes = [] }: Staked, owners: readonly Owner[]): Holding[] {
  const indices = new Map(stakes.length > 0 ? owners.map(({ name }, k) => [name, k]) : []);
  return stakes.flatMap(({ firm, in: other, weight }) =>
    weight > 0 ? { holder: indices.get(firm)!, held: indices.get(other)!, weight } : [],
  );
}

/** How much one owner counts another's profit: all of its own, and otherwise its stake. */
export function weightOn(holdings: readonly Holding[], owner: number, other: number): number {
  if (owner === other) return 1;
  return holdings.find(({ holder, held }) => holder === owner && held === other)?.weight ?? 0;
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
