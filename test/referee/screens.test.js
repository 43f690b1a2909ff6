/**
 * The screens of a merger, and calibration, under pairs of features. With `OLIGO_RUNS` set, every pair is drawn so many
 * times under every form of demand. That takes minutes, so by default each form takes a different part of the pairs.
 */
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/index.js";
import { FAMILIES as BERTRAND } from "./bertrand/families.js";
import { FAMILIES as COURNOT } from "./cournot/families.js";
import { drawMarket, pairsOf } from "./pairs.js";
import { judgeCalibration, OBSERVED_FAMILIES } from "./screens/calibration.js";
import { judgeOutputScreens } from "./screens/outputs.js";
import { judgePriceScreens } from "./screens/prices.js";

const RUNS = Number(process.env.OLIGO_RUNS ?? 0);
const FIRST_DRAW = Number(process.env.OLIGO_SEED ?? 0);

function outcomeOf(judge, market) {
  try {
    return judge(market);
  } catch (error) {
    // Whether a refusal is right is for the game's own referee to say.
    if (error instanceof InputError) return "refused";
    throw error;
  }
}

/** How many markets came to each outcome. By default a form takes one pair in `stride`. */
function tally(families, judge, stride) {
  const counts = {};
  const faults = [];
  families.forEach((family, turn) => {
    const pairs = pairsOf(family).filter((_, k) => RUNS > 0 || k % stride === turn % stride);
    for (const pair of pairs) {
      for (let draw = FIRST_DRAW; draw < FIRST_DRAW + (RUNS || 1); draw++) {
        const market = drawMarket(family, pair, draw);
        try {
          const outcome = outcomeOf(judge, market);
          counts[outcome] = (counts[outcome] ?? 0) + 1;
        } catch (error) {
          faults.push(`${family.name}, ${pair.join(" + ")}, draw ${draw}: ${error.message}\n${JSON.stringify(market)}`);
        }
      }
    }
  });
  if (RUNS > 0) console.log(families.map(({ name }) => name).join("; "), counts);
  expect(faults.length, faults.slice(0, 10).join("\n\n")).toBe(0);
  return counts;
}

describe.each([
  ["Bertrand", BERTRAND, judgePriceScreens, 19],
  ["Cournot", COURNOT, judgeOutputScreens, 19],
])("%s", (_, families, judge, stride) => {
  test("the screens agree with their definitions", { timeout: 180_000 * (1 + 10 * RUNS) }, () => {
    const { screened, "no saving": noSaving = 0, "no monopolist": noMonopolist = 0 } = tally(families, judge, stride);
    expect(screened).toBeGreaterThan(20);
    expect(noSaving + noMonopolist).toBeLessThan(0.25 * screened);
  });
});

test("calibrating and solving returns what was observed, or says first that it does not", () => {
  const {
    returned,
    refused = 0,
    undecided = 0,
    "not listed": notListed = 0,
  } = tally(OBSERVED_FAMILIES, judgeCalibration, 3);
  expect(returned).toBeGreaterThan(120);
  expect(refused).toBeLessThan(0.35 * returned);
  expect(undecided + notListed).toBeLessThan(0.03 * returned);
});
