import { expect } from "vitest";

const isNear = (a, b, tolerance) =>
  a.length === b.length && a.every((x, i) => Math.abs(x - b[i]) <= tolerance * Math.max(1e-9, ...b.map(Math.abs)));

export function distinct(points, tolerance = 1e-7) {
  return points.filter((point, k) => points.findIndex((other) => isNear(point, other, tolerance)) === k);
}

/** The same points in any order, to a tolerance relative to each one's largest coordinate. */
export function expectPoints(actual, expected, tolerance = 1e-7) {
  const matched = actual.map((point) => expected.find((other) => isNear(point, other, tolerance)) ?? point);
  const inOrder = (points) => points.toSorted((a, b) => a.join().localeCompare(b.join()));
  expect(inOrder(matched)).toEqual(inOrder(expected));
}

export const pointsOf = ({ equilibria }) => equilibria.map(({ point }) => point);
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
