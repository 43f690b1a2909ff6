/** The range of a figure over several equilibria. */
import { greatest, least } from "../numeric/vectors.js";

/** The least and greatest value over some equilibria. */
export interface Span {
  readonly low: number;
  readonly high: number;
}

/** Null if there are no values, or one does not apply. */
export function spanOf(values: readonly (number | null)[]): Span | null {
  const known = values.filter((value): value is number => Number.isFinite(value));
  return known.length > 0 && known.length === values.length ? { low: least(known), high: greatest(known) } : null;
}
