/** The connected components of a graph, by union-find. */

/**
 * For each of `count` things, the number of its component, counted in order of first appearance. Each group lies in
 * one.
 */
export function componentsOf(count: number, groups: Iterable<readonly number[]>): number[] {
  const parents = Int32Array.from({ length: count }, (_, k) => k);
  const rootOf = (start: number): number => {
    let at = start;
    // Each step skips a generation, which keeps the trees shallow.
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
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

/** The things in each component. */
export function membersOf(components: readonly number[]): number[][] {
  const members: number[][] = [];
  components.forEach((component, k) => {
    members[component] ??= [];
    members[component].push(k);
  });
  return members;
}
