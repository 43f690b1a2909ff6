/** Counts, lists and names as they stand in a sentence. */
import { formatCount } from "./numbers.js";

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** "A, B and C", however many there are. */
export function allOf(parts: readonly string[]): string {
  return parts.length > 1 ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}` : parts.join("");
}

export function capitalised(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function uncapitalised(words: string): string {
  return words.charAt(0).toLowerCase() + words.slice(1);
}

/** Control characters in a name would break a layout or drive the terminal. */
export function printable(words: string): string {
  return words.replace(/[\p{Cc}\u2028\u2029\ufffe\uffff]+/gu, " ");
}

const MOST_LISTED = 5;

/** "A, B and C", cut short after a few. */
export function listed(names: readonly string[]): string {
  const named = MOST_LISTED - 1;
  return allOf(names.length > MOST_LISTED ? [...names.slice(0, named), `${names.length - named} others`] : names);
}
