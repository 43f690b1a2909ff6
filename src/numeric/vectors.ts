export type Vector = ArrayLike<number>;

export function sum(values: Vector): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: Vector, b: Vector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Unlike `Math.min(...values)`, this takes a list of any length. */
export function least(values: Vector): number {
  let found = Infinity;
  for (let i = 0; i < values.length; i++) found = Math.min(found, values[i]);
  return found;
}

export function greatest(values: Vector): number {
  let found = -Infinity;
  for (let i = 0; i < values.length; i++) found = Math.max(found, values[i]);
  return found;
}

export function maxNorm(values: Vector): number {
  return Math.max(0, greatest(values), -least(values));
}

export function clamp(value: number, lo: number, hi: number): number {
  return Math.min(Math.max(value, lo), hi);
}

export function zeros(length: number): number[] {
  return Array<number>(length).fill(0);
}

/** The point a given fraction of the way from a to b. */
export function between(a: readonly number[], b: readonly number[], fraction: number): number[] {
  return a.map((from, i) => from + fraction * (b[i] - from));
}
