import { formatCount } from "./numbers.js";

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** "A, B and C", however many there are. */
export function allOf(parts: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(parts);
}

export function capitalised(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Control characters in a name would break a layout or drive the terminal. */
export function printable(words: string): string {
  return words.replace(/[\p{Cc}\u2028\u2029\ufffe\uffff]+/gu, " ");
}
