/**
 * Plants that tie in cost can be run in many ways at one equilibrium. If they differ in their weights for the tax or a
 * constraint, then emissions, tax revenue and welfare depend on the way, and nothing in the game decides it.
 *
 * The extremes are found by perturbation: each firm's total is held, a tiny charge is put on one weight, and cost
 * is minimised again. If the new dispatch costs no more than the old, it is the same equilibrium.
 */

import type { Owner } from "../../../model/rows.js";
import type { Point } from "../../../mvi/general/field.js";
import { minimiseSeparable, objective } from "../../../mvi/inner/separable.js";
import type { Piecewise } from "../../../mvi/pieces/piece.js";
import { isConvex, isFlat, isProvablyConvex, plusQuadratic, restrict, valueIn } from "../../../mvi/pieces/piece.js";
import { Budget } from "../../../numeric/budget.js";
import { contains, exactly, width } from "../../../numeric/interval.js";
import type { LinearConstraint } from "../../../numeric/linear/linear-constraint.js";
import { formAt, sparseForm } from "../../../numeric/linear/linear-constraint.js";
import {
  CERTIFIED_TOLERANCE,
  NEAR,
  PRECISION_OF_ALLOWED,
  SAME_POINT,
  TIE_BREAKING_CHARGE,
} from "../../../numeric/tolerances.js";
import { dot, maxNorm, sum, unevenWeight, zeros } from "../../../numeric/vectors.js";
import type { Ties } from "../../roles/strategies.js";
import { roomIn } from "../../shared/certificate/joint-problem.js";
import { areLinear, effectiveConstraints, weightedSums } from "../../shared/data/constraints.js";
import { lastMarginalCost } from "../data/cost.js";
import type { Oligopoly } from "../data/oligopoly.js";

/** Ties are a caveat on a result that is already proven, so each search for one gets only so many nodes. */
const MOST_NODES = 300;

/** Rows whose dispatch is decided together. */
type Group = readonly Owner[];

export function tiedDispatches(oligopoly: Oligopoly, point: Point, budget: Budget): Ties {
  const { market, players: owners, constraints, lower, upper } = oligopoly;
  if (owners.length === point.length) return { points: [], isComplete: true };
  const measures = weightedSums(market, constraints).map(({ weights }) => weights);
  const differs = ({ rows }: Owner): boolean =>
    measures.some((weights) => rows.some((row) => weights[row] !== weights[rows[0]]));
  const mixed = owners.filter(differs);
  if (!areLinear(constraints)) return { points: [], isComplete: mixed.length === 0 };
  const search = { budget, isComplete: true };
  const shared = effectiveConstraints(constraints, lower, upper);
  const groups = shared.length > 0 ? [mixed] : mixed.map((owner) => [owner]);

  const extremes = (among: readonly Group[], charges: Point): Point[] =>
    [1, -1].map((sign) =>
      among.reduce((moved, group) => perturbed(oligopoly, { group, shared, charges, sign }, moved, search), point),
    );
  // One mix of all the weights, different for each firm, shows whether a group has any tie. Most have none.
  const mix = zeros(point.length);
  mixed.forEach(({ rows }, k) => {
    measures.forEach((weights, m) => {
      const size = maxNorm(rows.map((row) => weights[row])) || 1;
      for (const row of rows) mix[row] += (unevenWeight(k) * unevenWeight(m + 1) * weights[row]) / size;
    });
  });
  const tied = groups.filter((group) => extremes([group], mix).some((other) => other !== point));

  // Under a constraint firms can also trade room with each other, which moves profit from one to another.
  const ofFirms =
    shared.length > 0 ? mixed.map(({ rows }) => mix.map((charge, row) => (rows.includes(row) ? charge : 0))) : [];
  const points = [...measures, ...ofFirms]
    .flatMap((charges) => extremes(tied, charges))
    .filter((other) => other !== point);
  return { points, isComplete: search.isComplete };
}

interface Perturbation {
  readonly group: Group;
  readonly shared: readonly LinearConstraint[];
  readonly charges: Point;
  readonly sign: number;
}

/** The point with the group's plants run another way at the same cost, or else the point itself. */
function perturbed(
  oligopoly: Oligopoly,
  { group, shared, charges, sign }: Perturbation,
  point: Point,
  search: { readonly budget: Budget; isComplete: boolean },
): Point {
  const freedom = freedomOf(oligopoly, group, point);
  const rows = [...freedom.keys()];
  const costs = [...freedom.values()];
  const start = rows.map((row) => point[row]);
  if (rows.length === 0) return point;
  const price =
    Math.abs(oligopoly.demands[rows[0]].value(sum(point))) +
    maxNorm(costs.map((cost, k) => lastMarginalCost(cost, start[k])).filter(Number.isFinite));
  const turnover = price * sum(start) + sum(costs.map((cost, k) => Math.abs(valueIn(cost, start[k]))));
  const size = maxNorm(rows.map((row) => charges[row])) || 1;
  const own = rows.map((row) => (sign * charges[row]) / size);
  const held = (weights: Point, down = 0, up = 0): LinearConstraint[] => {
    const form = sparseForm(weights);
    return form.indices.length > 0 ? [{ ...form, min: formAt(form, start) - down, max: formAt(form, start) + up }] : [];
  };
  const constraints = [
    ...group.flatMap((owner) => held(rows.map((row) => (owner.rows.includes(row) ? 1 : 0)))),
    ...shared
      .map((each) => roomIn(each, point))
      .flatMap(({ byRow, down, up }) =>
        held(
          rows.map((row) => byRow[row]),
          down,
          up,
        ),
      ),
  ];
  const allowed = CERTIFIED_TOLERANCE * turnover;
  const cheapest = (within: readonly Piecewise[]): Point => {
    const terms = within.map((cost, k) => plusQuadratic(cost, 0, TIE_BREAKING_CHARGE * price * own[k], 0));
    const goal = { budget: search.budget.forSteps(MOST_NODES), start, precision: PRECISION_OF_ALLOWED * allowed };
    const best = minimiseSeparable({ terms, constraints }, goal);
    search.isComplete &&= best.proven;
    return best.point ?? start;
  };
  // A plant whose cost bends gives way to any charge, by a sliver that is no tie. So those are held, and the rest go again.
  const first = cheapest(costs);
  const gaveWay = costs.map((cost, k) =>
    cost.some((piece) => {
      const isWithin = contains(piece, start[k]) && contains(piece, first[k]) && first[k] !== start[k];
      return (
        isWithin &&
        !isFlat(piece) &&
        Math.abs(first[k] - start[k]) <= NEAR * (isConvex([piece]) ? sum(start) : width(piece))
      );
    }),
  );
  const found = gaveWay.includes(true)
    ? cheapest(costs.map((cost, k) => (gaveWay[k] ? restrict(cost, exactly(start[k])) : cost)))
    : first;
  const isTie =
    dot(own, start) - dot(own, found) > SAME_POINT * sum(start) &&
    objective(costs, found) <= objective(costs, start) + allowed;
  const other = [...point];
  rows.forEach((row, k) => (other[row] = found[k]));
  return isTie ? other : point;
}

/** The part of each row's cost on which it might move. With convex costs that is only a flat stretch that it is on. */
function freedomOf({ costs }: Oligopoly, group: Group, point: Point): Map<number, Piecewise> {
  const isConvexGroup = group.every(({ rows }) => rows.every((row) => isProvablyConvex(costs[row])));
  return new Map(
    group.flatMap(({ rows }) => {
      const movable = rows.flatMap((row): [number, Piecewise][] => {
        const pieces = isConvexGroup
          ? costs[row].filter((piece) => isFlat(piece) && contains(piece, point[row]))
          : costs[row];
        return pieces.length > 0 ? [[row, pieces]] : [];
      });
      return movable.length > 1 ? movable : [];
    }),
  );
}
