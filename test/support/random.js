import fc from "fast-check";

/** A seeded source of numbers in general position. fast-check's own favour ties, which brute force cannot judge. */
export function randomSource(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
  const whole = (lo, hi) => lo + Math.floor(next() * (hi - lo + 1));
  return {
    whole,
    between: (lo, hi) => lo + (hi - lo) * next(),
    chance: (probability) => next() < probability,
    pick: (choices) => choices[whole(0, choices.length - 1)],
    shuffled: (items) =>
      items
        .map((item) => ({ item, key: next() }))
        .sort((a, b) => a.key - b.key)
        .map(({ item }) => item),
  };
}

/** A source whose seed comes from a label. */
export function randomSourceFor(label) {
  let seed = 0;
  for (const byte of Buffer.from(label)) seed = (Math.imul(seed, 31) + byte) >>> 0;
  return randomSource(seed);
}

/** Checks a property on many seeded draws. `OLIGO_RUNS=20` makes the test twenty times as thorough. */
export function forRandom(runs, property) {
  const numRuns = runs * Number(process.env.OLIGO_RUNS ?? 1);
  const check = fc.property(fc.noBias(fc.nat()), (seed) => void property(randomSource(seed)));
  fc.assert(check, { seed: 2026, numRuns, endOnFailure: true, includeErrorInReport: true });
}
