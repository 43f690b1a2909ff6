/** "Did you mean": the known word that a mistyped one is nearest to. */
import { foldKey } from "../names/folding.js";
import { quote, quoteSome } from "./problems.js";

/** No one mistypes a word longer than this, and comparing two takes quadratic time. */
const LONGEST_WORD = 100;

const MOST_EDITS = 3;
const LETTERS_PER_EDIT = 4;

/** The candidate that `word` is probably a slip for: one edit away in a short word, up to three in a long one. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = foldKey(word);
  if (typed.length > LONGEST_WORD) return undefined;
  let best: string | undefined;
  let fewest = Infinity;
  for (const candidate of candidates) {
    const meant = foldKey(candidate);
    const allowed = Math.min(MOST_EDITS, Math.floor(Math.max(typed.length, meant.length) / LETTERS_PER_EDIT));
    if (Math.abs(typed.length - meant.length) > allowed) continue;
    const edits = editDistance(typed, meant);
    if (edits > allowed || edits >= fewest) continue;
    best = candidate;
    fewest = edits;
  }
  return best;
}

/** A remedy for an unknown word: the one probably meant, or else the choices. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const meant = closest(word, candidates);
  if (meant !== undefined) return `Did you mean ${quote(meant)}?`;
  return candidates.length > 0 ? `Use one of ${quoteSome(candidates)}.` : "The model has none.";
}

/** Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment). */
export function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) current[j] = Math.min(current[j], older[j - 2] + 1);
    }
    older = previous;
    previous = current;
  }
  return previous[b.length];
}
