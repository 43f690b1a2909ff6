import { describe, expect, test } from "vitest";
import { solve, verify } from "../../src/index.js";
import { bruteForce, firmsOf } from "../support/brute-force.js";
import { distinct, expectPoints, pointsOf } from "../support/expect.js";
import { constrained, inOrder, inUnits, randomBertrand, randomCournot } from "../support/markets.js";
import { forRandom } from "../support/random.js";

/** Cournot equilibria are told apart by the firms' totals. */
function identity(market, point) {
  if (market.game === "bertrand") return point;
  return firmsOf(market).map((firm) =>
    point.reduce((total, x, i) => total + (market.firms[i].firm === firm ? x : 0), 0),
  );
}

const FAMILIES = [
  ["nonconvex Cournot", 150, (random) => randomCournot(random, random.pick(["A", "AB", "ABC", "ABCD"]))],
  [
    "Cournot owners of several plants",
    120,
    (random) => randomCournot(random, random.pick(["AAB", "AAAB", "ABAB", "AAAA"])),
  ],
  ["Bertrand", 200, (random) => randomBertrand(random, random.pick(["A", "AB", "ABC", "ABCD"]))],
  [
    "Bertrand owners of several products",
    150,
    (random) => randomBertrand(random, random.pick(["AA", "AAB", "ABAB", "AAAB"])),
  ],
  [
    "convex Cournot under constraints",
    100,
    (random) => constrained(random, randomCournot(random, random.pick(["AB", "ABC", "AAB", "ABAB"]), { convex: true })),
  ],
  [
    "nonconvex Cournot under constraints",
    150,
    (random) => constrained(random, randomCournot(random, random.pick(["AB", "ABC", "AAB"]))),
  ],
  [
    "Bertrand under constraints",
    150,
    (random) => constrained(random, randomBertrand(random, random.pick(["AB", "ABC", "AAB"]))),
  ],
];

describe.each(FAMILIES)("%s", (_, runs, draw) => {
  test("has the equilibria that brute force finds, in any units and row order", () => {
    let several = 0;
    forRandom(runs, (random) => {
      const market = draw(random);
      const reference = bruteForce(market);
      const expected = distinct(reference.points.map((point) => identity(market, point)));
      several += Number(expected.length !== 1);

      const order = random.shuffled([...market.firms.keys()]);
      const [price, quantity] = [10 ** random.between(-6, 6), 10 ** random.between(-6, 6)];
      const disguised = inUnits(inOrder(market, order), price, quantity);
      const solution = solve(disguised);
      const unit = market.game === "cournot" ? quantity : price;
      const found = pointsOf(solution).map((point) =>
        identity(
          market,
          order.map((_, i) => point[order.indexOf(i)] / unit),
        ),
      );

      expectPoints(found, expected);
      const none = reference.isFeasible ? "none" : "infeasible";
      expect(solution).toMatchObject({ complete: true, status: [none, "unique"][expected.length] ?? "multiple" });
      expect(pointsOf(solution).filter((point) => !verify(disguised, point).equilibrium)).toEqual([]);
    });
    // A family in which every market has one equilibrium would test little.
    expect(several).toBeGreaterThan(0);
  });
});
