/**
 * An owner's plants that the constraints cannot tell apart act as one, with a least-cost curve. That loses no equilibrium, because
 * revenue depends only on the owner's total. Only plants whose costs are quadratic in pieces are merged.
 */

import type { Owner } from "../../../model/rows.js";
import type { LeastSum } from "../../../mvi/pieces/convex-sum.js";
import { leastSum } from "../../../mvi/pieces/least-sum.js";
import { isConvex, isQuadratic, type Piecewise } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import { type LinearConstraint, sparseForm } from "../../../numeric/linear/linear-constraint.js";
import { zeros } from "../../../numeric/vectors.js";
import type { Industry } from "../data/industry.js";

export interface Fleets {
  /** Each fleet's least cost of a total output. */
  readonly costs: readonly Piecewise[];
  /** Each fleet's first row. */
  readonly firstRows: readonly number[];
  /** The fleets of each owner. */
  readonly byOwner: () => number[][];
  readonly constraints: readonly LinearConstraint[];
  /** Each plant's output, given each fleet's. */
  readonly dispatch: (outputs: number[]) => number[];
  /** The rows of a fleet. */
  readonly members: (fleet: number) => readonly number[];
}

/** For each row, a key that is the same for rows with the same weight in every constraint. */
export function weightKeys(constraints: readonly LinearConstraint[], size: number): string[] {
  const keys = Array<string>(size).fill("");
  constraints.forEach(({ indices, weights }, k) => indices.forEach((row, e) => (keys[row] += `${k}:${weights[e]} `)));
  return keys;
}

/** Null if the budget runs out. */
export function fleetsOf(industry: Industry, constraints: readonly LinearConstraint[], budget: Budget): Fleets | null {
  const { costs } = industry;
  const owners = searchedOwners(industry);
  if (owners.length === costs.length) {
    const firstRows = costs.map((_, row) => row);
    const byOwner = (): number[][] => firstRows.map((row) => [row]);
    return { costs, firstRows, byOwner, constraints, dispatch: (outputs) => outputs, members: (row) => [row] };
  }
  const keys = weightKeys(constraints, costs.length);
  const fleets: (LeastSum & { rows: number[] })[] = [];
  const byOwner: number[][] = [];
  for (const owner of owners) {
    const groups = new Map<string | number, number[]>();
    for (const row of inFixedOrder(industry, owner.rows)) {
      const key = isQuadratic(costs[row]) ? keys[row] : row;
      if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    }
    byOwner.push([...groups.values()].map((_, k) => fleets.length + k));
    for (const rows of groups.values()) {
      const merged = leastSum(
        rows.map((row) => costs[row]),
        budget,
      );
      if (merged === null) return null;
      fleets.push({ ...merged, rows });
    }
  }
  const firstRows = fleets.map(({ rows }) => rows[0]);
  return {
    costs: fleets.map(({ pieces }) => pieces),
    firstRows,
    byOwner: () => byOwner,
    constraints: constraints.map(({ indices, weights, min, max }) => {
      const byRow = zeros(costs.length);
      indices.forEach((row, e) => (byRow[row] = weights[e]));
      return { ...sparseForm(firstRows.map((row) => byRow[row])), min, max };
    }),
    dispatch: (outputs) => {
      const point = zeros(costs.length);
      fleets.forEach(({ rows, split }, k) => split(outputs[k]).forEach((output, e) => (point[rows[e]] = output)));
      return point;
    },
    members: (fleet) => fleets[fleet].rows,
  };
}

/**
 * The search over a curved problem would take a tie between price-takers for a continuum, so there they act as one. That needs them to
 * move at the same time, and their costs to be convex, so that each one's best reply is its part of the least cost of all.
 */
function searchedOwners({ owners, players, costs, demands, stances }: Industry): readonly Owner[] {
  if (players.length === owners.length || (demands[0].line && costs.every(isQuadratic))) return owners;
  const { rows } = players.at(-1)!;
  const canPool = rows.every((row) => isConvex(costs[row]) && stances[row].leads === stances[rows[0]].leads);
  return canPool ? players : owners;
}

/** Which of two equal plants is started must not depend on the order of the rows, so they go by name. */
function inFixedOrder(industry: Industry, rows: readonly number[]): readonly number[] {
  if (rows.every((row) => isConvex(industry.costs[row]))) return rows;
  const { names } = industry;
  return rows.toSorted((a, b) => Number(names[a] > names[b]) - Number(names[a] < names[b]));
}
