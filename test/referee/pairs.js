/**
 * Draws markets with every pair of features, and holds Oligo's verdict on each to a referee.
 *
 * A family is a plain market of one kind, and the features that can be added to it:
 *
 *   name
 *   plain(random)             a market with no feature
 *   features                  by name: (market, random) => the market with that feature, added in this order
 *   refusals                  [{ of: [feature, feature?], because: RegExp }]: what Oligo may refuse, and its reason
 *   judge(market, solution)   throws if the referee disagrees
 *   mostSteps                 after which a search is stopped
 *   draws                     for each pair; `OLIGO_RUNS` multiplies it
 *   leastDecided              the part of the solved markets whose status must not be `undecided`
 */
import { expect } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { randomSourceFor } from "../support/random.js";
import { forSteps } from "../support/steps.js";

const RUNS = Number(process.env.OLIGO_RUNS ?? 1);
const FIRST_DRAW = Number(process.env.OLIGO_SEED ?? 0);
/** A pair that is allowed gets this many more draws to be decided once, since a draw at an edge may be refused. */
const SPARE_DRAWS = 20;

/** Each feature alone, and each with every later one. */
export function pairsOf({ features }) {
  const names = Object.keys(features);
  return names.flatMap((first, k) => names.slice(k).map((second) => [...new Set([first, second])]));
}

/** The seed comes from the names, so that a new feature leaves the other pairs' markets as they were. */
export function drawMarket(family, pair, draw) {
  const random = randomSourceFor(`${family.name} ${pair.join(" ")} ${draw}`);
  return pair.reduce((market, name) => family.features[name](market, random), family.plain(random));
}

function numbersThatAreNotFinite(value, path = "") {
  if (typeof value === "number") return Number.isFinite(value) ? [] : [path];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, each]) => numbersThatAreNotFinite(each, `${path}.${key}`));
}

/** The status, or `refused` for a refusal that the family foresees. */
function outcomeOf(family, pair, market) {
  let solution;
  try {
    solution = solve(market, forSteps(family.mostSteps));
  } catch (error) {
    const foresees = ({ of, because }) => of.every((name) => pair.includes(name)) && because.test(error.message);
    if (error instanceof InputError && family.refusals.some(foresees)) return "refused";
    throw error;
  }
  expect(numbersThatAreNotFinite(solution)).toEqual([]);
  family.judge(market, solution);
  return solution.status;
}

const isDecided = (outcome) => outcome !== "refused" && outcome !== "undecided";

/** Referees every pair of a family. With `OLIGO_RUNS` set, it prints how many markets came to each outcome. */
export function expectEveryPairToHold(family) {
  const counts = { refused: 0, undecided: 0 };
  const faults = [];
  const neverDecided = [];
  const draws = family.draws * RUNS;

  for (const pair of pairsOf(family)) {
    const isRefusable = family.refusals.some(({ of }) => of.length > 0 && of.every((name) => pair.includes(name)));
    let isCovered = false;
    for (let draw = 0; draw < draws || (!isCovered && draw < draws + SPARE_DRAWS); draw++) {
      const market = drawMarket(family, pair, FIRST_DRAW + draw);
      try {
        const outcome = outcomeOf(family, pair, market);
        counts[outcome] = (counts[outcome] ?? 0) + 1;
        isCovered ||= isDecided(outcome) || (isRefusable && outcome === "refused");
      } catch (error) {
        faults.push(`${pair.join(" + ")}, draw ${FIRST_DRAW + draw}: ${error.message}\n${JSON.stringify(market)}`);
        isCovered = true;
      }
    }
    if (!isCovered) neverDecided.push(pair.join(" + "));
  }

  if (process.env.OLIGO_RUNS) console.log(family.name, `${pairsOf(family).length} pairs`, counts);
  expect(faults.length, faults.slice(0, 10).join("\n\n")).toBe(0);
  expect(neverDecided).toEqual([]);
  const decided = Object.entries(counts).reduce((sum, [outcome, count]) => sum + (isDecided(outcome) ? count : 0), 0);
  expect(decided).toBeGreaterThanOrEqual(family.leastDecided * (decided + counts.undecided));
}
