/**
 * An owner's plants that the constraints cannot tell apart act as one, with a least-cost curve. That loses no equilibrium, because
 * revenue depends only on the owner's total. Only plants whose costs are quadratic in pieces are merged.
 */

import type { LeastSum } from "../../../mvi/pieces/convex-sum.js";
import { leastSum } from "../../../mvi/pieces/least-sum.js";
import { isConvex, isQuadratic, type Piecewise } from "../../../mvi/pieces/piece.js";
import type { Budget } from "../../../numeric/budget.js";
import { type LinearConstraint, sparseForm } from "../../../numeric/linear/linear-constraint.js";
import { zeros } from "../../../numeric/vectors.js";
import { effectiveConstraints } from "../../shared/data/constraints.js";
import type { Oligopoly } from "../data/oligopoly.js";
import { searchedOwners } from "./pooled-takers.js";

/** A group is some plants that act as one. The groups are the variables of the MVI. */
export interface MergedPlants {
  /** Each group's least cost of a total output. */
  readonly costs: readonly Piecewise[];
  /** Each group's first row. */
  readonly firstRows: readonly number[];
  /** The groups of each owner. */
  readonly byOwner: () => number[][];
  readonly ownerCount: number;
  readonly constraints: readonly LinearConstraint[];
  /** Each plant's output, given each group's. */
  readonly dispatch: (outputs: number[]) => number[];
  /** The rows of a group. */
  readonly members: (group: number) => readonly number[];
}

/** For each row, a key that is the same for rows with the same weight in every constraint. */
export function weightKeys(constraints: readonly LinearConstraint[], size: number): string[] {
  const keys = Array<string>(size).fill("");
  constraints.forEach(({ indices, weights }, k) => indices.forEach((row, e) => (keys[row] += `${k}:${weights[e]} `)));
  return keys;
}

/** Null if the budget runs out. */
export function mergedPlantsOf(oligopoly: Oligopoly, budget: Budget): MergedPlants | null {
  const { costs, lower, upper } = oligopoly;
  const constraints = effectiveConstraints(oligopoly.constraints, lower, upper);
  const owners = searchedOwners(oligopoly);
  const ownerCount = owners.length;
  if (ownerCount === costs.length) {
    const firstRows = costs.map((_, row) => row);
    const byOwner = (): number[][] => firstRows.map((row) => [row]);
    return {
      costs,
      firstRows,
      byOwner,
      ownerCount,
      constraints,
      dispatch: (outputs) => outputs,
      members: (row) => [row],
    };
  }
  const keys = weightKeys(constraints, costs.length);
  const groups: (LeastSum & { rows: number[] })[] = [];
  const byOwner: number[][] = [];
  for (const owner of owners) {
    const alike = new Map<string | number, number[]>();
    for (const row of inFixedOrder(oligopoly, owner.rows)) {
      const key = isQuadratic(costs[row]) ? keys[row] : row;
      const rows = alike.get(key);
      if (rows) rows.push(row);
      else alike.set(key, [row]);
    }
    byOwner.push([...alike.values()].map((_, k) => groups.length + k));
    for (const rows of alike.values()) {
      const merged = leastSum(
        rows.map((row) => costs[row]),
        budget,
      );
      if (merged === null) return null;
      groups.push({ ...merged, rows });
    }
  }
  const firstRows = groups.map(({ rows }) => rows[0]);
  return {
    costs: groups.map(({ pieces }) => pieces),
    firstRows,
    byOwner: () => byOwner,
    ownerCount,
    constraints: constraints.map(({ indices, weights, min, max }) => {
      const byRow = zeros(costs.length);
      indices.forEach((row, e) => (byRow[row] = weights[e]));
      return { ...sparseForm(firstRows.map((row) => byRow[row])), min, max };
    }),
    dispatch: (outputs) => {
      const point = zeros(costs.length);
      groups.forEach(({ rows, split }, k) => split(outputs[k]).forEach((output, e) => (point[rows[e]] = output)));
      return point;
    },
    members: (group) => groups[group].rows,
  };
}

/** Which of two equal plants is started must not depend on the order of the rows, so they go by name. */
function inFixedOrder(oligopoly: Oligopoly, rows: readonly number[]): readonly number[] {
  if (rows.every((row) => isConvex(oligopoly.costs[row]))) return rows;
  const { names } = oligopoly;
  return rows.toSorted((a, b) => {
    if (names[a] === names[b]) return 0;
    return names[a] < names[b] ? -1 : 1;
  });
}
