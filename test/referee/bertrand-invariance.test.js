/** A limit that cannot bind changes no verdict, beside any one feature. */
import { expect, test } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { expectPoints } from "../support/expect.js";
import { forSteps } from "../support/steps.js";
import { FAMILIES } from "./bertrand/families.js";
import { drawMarket } from "./pairs.js";

const RUNS = Number(process.env.OLIGO_RUNS ?? 1);

/** `isProvablySlack` limits keep the status too. A nearer one can cost a proof of uniqueness, but never an equilibrium. */
const LIMITS = [
  { limitOf: () => ({ max_price: 1e9 }), isProvablySlack: true },
  { limitOf: () => ({ capacity: 1e12 }), isProvablySlack: true },
  { limitOf: (most) => ({ capacity: 2 * most + 1 }), isProvablySlack: false },
];

function solvedOrRefused({ mostSteps }, market) {
  try {
    return solve(market, forSteps(mostSteps));
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

const hasRested = (solution) => solution?.equilibria.length > 0 && solution.search.stoppedBy === null;

function expectSameVerdict(plain, limited, keepsStatus, label) {
  const sales = ({ equilibria }) => equilibria.map(({ rows }) => rows.map(({ quantity }) => quantity));
  const mustAgree = plain.equilibria.length === 1 || limited.complete;
  if (mustAgree) expectPoints(sales(limited), sales(plain), 1e-6);
  expect(limited.equilibria, label).not.toEqual([]);
  expect(limited.status, label).toBeOneOf(keepsStatus ? [plain.status] : [plain.status, "found", "local"]);
}

test.each(FAMILIES)(
  "$name: a slack capacity, or a huge bound in place of none, changes no verdict",
  (family) => {
    // A capacity makes a model one of version 2. With no outside good, nothing bounds the prices.
    const features = Object.keys(family.features).filter((name) => name !== "version 1");
    let compared = 0;
    for (const [k, name] of features.entries()) {
      for (let draw = 0; draw < RUNS; draw++) {
        const market = drawMarket(family, [name], draw);
        const plain = solvedOrRefused(family, market);
        if (!hasRested(plain)) continue;
        const { limitOf, isProvablySlack } = LIMITS[(k + draw) % LIMITS.length];
        const most = (j) => Math.max(...plain.equilibria.map(({ rows }) => rows[j].quantity));
        const limited = solvedOrRefused(family, {
          ...market,
          firms: market.firms.map((row, j) => ({ ...limitOf(most(j)), ...row })),
        });
        if (!limited || limited.search.stoppedBy !== null) continue;
        compared++;
        expectSameVerdict(plain, limited, isProvablySlack && name !== "no outside good", `${name}, draw ${draw}`);
      }
    }
    expect(compared).toBeGreaterThanOrEqual(RUNS * features.length * 0.5);
  },
  0,
);
