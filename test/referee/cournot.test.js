/** Cournot markets with every pair of features, against brute force; and bounds that must change nothing. */
import { describe, expect, test } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { FAMILIES } from "./cournot/families.js";
import { isSameEquilibrium, quickly } from "./cournot/judge.js";
import { rulesOf } from "./cournot/rules.js";
import { drawMarket, expectEveryPairToHold } from "./pairs.js";

const DRAWS = 2 * Number(process.env.OLIGO_RUNS ?? 1);

/** Null if the market is refused. */
function solvedWith(market, capacity) {
  const firms = market.firms.map((row) => (row.capacity === undefined && capacity ? { ...row, capacity } : row));
  try {
    return solve({ ...market, firms }, quickly());
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function expectSameVerdict(market, one, other) {
  const what = JSON.stringify(market);
  expect([other.status, other.equilibria.length], what).toEqual([one.status, one.equilibria.length]);
  const known = rulesOf(market).firms;
  for (const { point, totalOutput: sold } of one.equilibria) {
    const isListed = other.equilibria.some((each) => isSameEquilibrium({ point, known, sold }, each.point));
    expect(isListed, what).toBe(true);
  }
}

/** Cover follows competitive output, which tied plants share by their capacities. */
const restsOnCapacities = ({ cover, firms }) =>
  Boolean(cover) && new Set(firms.map(({ marginal_cost }) => marginal_cost)).size < firms.length;

describe.each(FAMILIES)("$name", (family) => {
  test("every pair of features is refused with its reason, or refereed", { timeout: 0 }, () => {
    expectEveryPairToHold(family);
  });

  test("beside each feature, a slack capacity or a huge one in place of none changes no verdict", {
    timeout: 0,
  }, () => {
    const features = Object.keys(family.features).filter((name) => name !== "observed");
    const draws = features.flatMap((name) =>
      Array.from({ length: DRAWS }, (_, draw) => drawMarket(family, [name], draw)),
    );
    let compared = 0;
    for (const drawn of draws.filter((market) => !restsOnCapacities(market))) {
      const [{ capacity: _capacity, ...first }, ...others] = drawn.firms;
      const market = { ...drawn, firms: [first, ...others] };
      const unlimited = solvedWith(market);
      if (!unlimited?.complete) continue;
      const slack = 20 * Math.max(100, ...unlimited.equilibria.map(({ totalOutput }) => totalOutput));
      expectSameVerdict(market, unlimited, solvedWith(market, 1e12));
      expectSameVerdict(market, unlimited, solvedWith(market, slack));
      compared++;
    }
    expect(compared).toBeGreaterThan(0.55 * draws.length);
  });
});
