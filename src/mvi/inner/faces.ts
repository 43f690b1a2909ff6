/**
 * The global minimum of a small piecewise-quadratic program, face by face. Branching cannot close a box along a flat
 * direction, where a concave term cancels a convex one; but there some face of lower dimension is as good.
 */
import { formAt, formSize, type LinearConstraint } from "../../numeric/linear/linear-constraint.js";
import { factor } from "../../numeric/linear/linear-system.js";
import { COMPOUNDED } from "../../numeric/tolerances.js";
import { clamp, zeros } from "../../numeric/vectors.js";
import { isQuadratic, type Piece, type Piecewise } from "../pieces/piece.js";

const MOST_FACES = 200_000;

/** A variable sits at a point or moves inside a piece. */
type Position = number | Piece;

/**
 * The feasible stationary points of all faces, among which is a minimum. Variables from `definedFrom` on are sums of
 * the others, and it is assumed that their own bounds never bind. Null if there are too many faces, or a term is not
 * quadratic.
 */
export function stationaryPoints(
  terms: readonly Piecewise[],
  constraints: readonly LinearConstraint[],
  definedFrom: number,
): Iterable<number[]> | null {
  const positions = terms.map((term, j): Position[] => [
    ...(j < definedFrom ? new Set(term.flatMap(({ lo, hi }) => [lo, hi])) : []),
    ...term.filter(({ lo, hi }) => j >= definedFrom || lo < hi),
  ]);
  const levels = constraints.map(({ indices, min, max }) =>
    indices.some((j) => j >= definedFrom) ? [min] : [null, ...new Set([min, max].filter(Number.isFinite))],
  );
  const count = [...positions, ...levels].reduce((faces, options) => faces * options.length, 1);
  if (count > MOST_FACES || !terms.every(isQuadratic)) return null;
  return (function* (): Generator<number[]> {
    for (const face of combinations(positions)) {
      // A constraint is held at a level, or is slack, which is null.
      for (const held of combinations<number | null>(levels)) {
        const point = stationaryOn(face, held, constraints);
        if (point && constraints.every((constraint) => meets(constraint, point))) yield point;
      }
    }
  })();
}

function* combinations<Item>(lists: readonly (readonly Item[])[], chosen: Item[] = []): Generator<Item[]> {
  if (chosen.length === lists.length) yield chosen;
  else for (const item of lists[chosen.length]) yield* combinations(lists, [...chosen, item]);
}

function stationaryOn(
  face: readonly Position[],
  held: readonly (number | null)[],
  constraints: readonly LinearConstraint[],
): number[] | null {
  const point = face.map((position) => (typeof position === "number" ? position : 0));
  const free = face.flatMap((piece, j) => (typeof piece === "number" ? [] : [{ piece, j }]));
  const binding = constraints.flatMap((constraint, k) => (held[k] === null ? [] : [{ ...constraint, level: held[k] }]));
  if (binding.length > free.length) return null;
  const weights = binding.map((form) => free.map(({ j }) => form.weights[form.indices.indexOf(j)] ?? 0));
  const matrix = [
    ...free.map(({ piece }, e) => [
      ...zeros(free.length).with(e, 2 * piece.quadratic),
      ...weights.map((row) => row[e]),
    ]),
    ...weights.map((row) => [...row, ...zeros(binding.length)]),
  ];
  const solution = factor(matrix)?.([
    ...free.map(({ piece }) => -piece.linear),
    ...binding.map((form) => form.level - formAt(form, point)),
  ]);
  if (!solution) return null;
  free.forEach(({ piece, j }, e) => (point[j] = clamp(solution[e], piece.lo, piece.hi)));
  return point;
}

function meets(constraint: LinearConstraint, point: readonly number[]): boolean {
  const value = formAt(constraint, point);
  return Math.abs(value - clamp(value, constraint.min, constraint.max)) <= COMPOUNDED * formSize(constraint, point);
}
