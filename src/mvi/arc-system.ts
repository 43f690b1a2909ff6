/**
 * The first-order conditions of an MVI with a linear F, as a system that asks each variable to lie on a curve of arcs.
 */

import { magnitude } from "../numeric/interval.js";
import { type LinearConstraint, type LinearForm, sumEquation } from "../numeric/linear/linear-constraint.js";
import { SAFE_MARGIN } from "../numeric/tolerances.js";
import { greatest, sum } from "../numeric/vectors.js";
import type { AffineMvi } from "./affine.js";
import type { BlockMvi } from "./aggregative.js";
import { type Arc, corner, stationaryArcs } from "./pieces/arcs.js";
import { type Piecewise, plusQuadratic, rangeOf } from "./pieces/piece.js";
import { responseArcs } from "./pieces/response.js";

/**
 * The first-order conditions, in one shape: find z such that each `(z_j, −forms_j(z))` lies on one of
 * `curves[j]`. The MVI's own variables come first, then any sums of them, then one multiplier to a constraint.
 */
export interface ArcSystem {
  readonly size: number;
  /** Where the multipliers start. */
  readonly firstMultiplier: number;
  /** The index of the sum of all variables, if it is one of them. */
  readonly total: number | null;
  readonly curves: readonly (readonly Arc[])[];
  readonly forms: readonly LinearForm[];
  /** The largest slope in each of the MVI's own terms. Rounding errors in its curve are relative to it. */
  readonly steepest: readonly number[];
}

/** On a box, only global responses can solve the MVI. Under constraints a solution need not lie on them. */
export function arcSystemOf({ F, terms, constraints }: AffineMvi): ArcSystem {
  const curves = terms.map(constraints.length === 0 ? responseArcs : stationaryArcs);
  return withMultipliers(
    { size: terms.length, total: null, curves, forms: F, steepest: terms.map(steepestOf) },
    constraints,
  );
}

/** S and each block's sum become variables, so every form has a few entries, and bounds on S pass through. */
export function blockArcSystem({ blocks, terms, constraints }: BlockMvi): ArcSystem {
  const curves: Arc[][] = terms.map(() => []);
  const forms: LinearForm[] = terms.map(() => ({ indices: [], weights: [] }));
  const addSum = (variables: readonly number[]): number => {
    const x0 = sum(variables.map((j) => rangeOf(terms[j]).lo));
    const x1 = sum(variables.map((j) => rangeOf(terms[j]).hi));
    // Its arc has t = 0, and reaches past the sum's range so that rounding cannot leave it.
    curves.push([{ x0: x0 - SAFE_MARGIN * x1, x1: x1 * (1 + SAFE_MARGIN) || 1, t0: 0, t1: 0, curvature: 0, value: 0 }]);
    forms.push(sumEquation(variables, forms.length));
    return forms.length - 1;
  };
  const total = addSum(terms.map((_, j) => j));
  for (const { variables, coupling, ownCoupling } of blocks) {
    const indices = variables.length === 1 ? [total] : [total, addSum(variables)];
    for (const j of variables) {
      curves[j] = stationaryArcs(plusQuadratic(terms[j], 0, 0, variables.length === 1 ? ownCoupling / 2 : 0));
      forms[j] = { indices, weights: indices.map((_, k) => (k === 0 ? coupling : ownCoupling)) };
    }
  }
  return withMultipliers({ size: terms.length, total, curves, forms, steepest: terms.map(steepestOf) }, constraints);
}

function steepestOf(term: Piecewise): number {
  return greatest(term.map((piece) => Math.abs(piece.linear) + Math.abs(2 * piece.quadratic) * magnitude(piece)));
}

/** A multiplier is a variable whose t is the constraint's value: it is 0, or the value is at a bound. */
function withMultipliers(
  system: Omit<ArcSystem, "firstMultiplier">,
  constraints: readonly LinearConstraint[],
): ArcSystem {
  const firstMultiplier = system.forms.length;
  if (constraints.length === 0) return { ...system, firstMultiplier };
  const curves = [...system.curves];
  const forms = system.forms.map(({ indices, weights }) => ({
    indices: indices.filter((_, k) => weights[k] !== 0),
    weights: Array.from(weights).filter((weight) => weight !== 0),
  }));
  for (const { indices, weights, min, max } of constraints) {
    indices.forEach((j, k) => {
      forms[j].indices.push(curves.length);
      forms[j].weights.push(weights[k]);
    });
    const at = (t: number, x0: number, x1: number): Arc[] =>
      Number.isFinite(t) ? [{ x0, x1, t0: t, t1: t, curvature: 0, value: 0 }] : [];
    curves.push([...at(min, -Infinity, 0), corner(0, min, max), ...at(max, 0, Infinity)]);
    forms.push({ indices: [...indices], weights: weights.map((weight) => -weight) });
  }
  return { ...system, firstMultiplier, curves, forms };
}
