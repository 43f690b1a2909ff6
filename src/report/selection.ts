/** Ways to let a few items stand for many. */

/** At most `count` items, the first and the last among them. */
export function evenlySpaced<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, k) => items[Math.round((k * (items.length - 1)) / (count - 1))]);
}

/** All the items in their own order if there are at most `count`; otherwise the largest, largest first. */
export function largest<Item>(items: readonly Item[], count: number, size: (item: Item) => number): readonly Item[] {
  return items.length <= count ? items : items.toSorted((a, b) => size(b) - size(a)).slice(0, count);
}

/** The indices of a whole list if it has at most `count` items; otherwise of its first and last. */
export function allOrEnds(length: number, count: number): number[] {
  return length <= Math.max(count, 2) ? Array.from({ length }, (_, index) => index) : [0, length - 1];
}

/** Each value once, in rising order. */
export function distinct(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}
