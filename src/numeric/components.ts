/** The connected parts of a graph. */

/** For each of `count` things, the number of its part, counted in order of first appearance. Each group lies in one part. */
export function partsOf(count: number, groups: Iterable<readonly number[]>): number[] {
  const parents = Int32Array.from({ length: count }, (_, k) => k);
  const rootOf = (start: number): number => {
    let at = start;
    // Each step skips a generation, which keeps the trees shallow.
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  };
  for (const group of groups) for (const member of group) parents[rootOf(member)] = rootOf(group[0]);
  const numbers = new Int32Array(count).fill(-1);
  let found = 0;
  return Array.from(parents, (_, k) => {
    const root = rootOf(k);
    if (numbers[root] < 0) numbers[root] = found++;
    return numbers[root];
  });
}

/** The things in each part. */
export function membersOf(parts: readonly number[]): number[][] {
  const members: number[][] = [];
  parts.forEach((part, k) => (members[part] ??= []).push(k));
  return members;
}
