/** Numbers and names inside messages. */

export function figure(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** "A, B and C", cut short after a few. */
export function listed(names: readonly string[]): string {
  const shown = names.length > 5 ? [...names.slice(0, 4), `${names.length - 4} others`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}
