/** Limits on work that are counted, not timed, so that a test's verdict is the same on a busy machine. */

/** Options that stop one call after so many steps. Make new ones for each call. */
export function forSteps(steps) {
  let taken = 0;
  return { timeLimit: Infinity, shouldStop: () => ++taken > steps };
}
