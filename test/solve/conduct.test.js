/** Conduct, contracts, kinked demand and leaders, against brute force. */
import { describe, expect, test } from "vitest";
import { compare, solve, sweep, verify } from "../../src/index.js";
import { loadFolder, loadTable, refusal } from "../input/support.js";
import { judge } from "../referee/cournot/judge.js";
import { codesOf } from "../support/expect.js";
import { bertrand, cournot } from "../support/markets.js";
import { forRandom } from "../support/random.js";

const near = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));
const LINE = { intercept: 100, slope: 1 };
const isoelastic = ({ between }) => ({ type: "isoelastic", price: 45, quantity: 55, elasticity: between(1.1, 2) });

function lumpy({ between, chance }, firm) {
  const plant = {
    firm,
    marginal_cost: between(5, 40),
    quadratic_cost: chance(0.5) ? between(-0.05, 0.3) : 0,
    capacity: between(15, 45),
  };
  return { ...plant, fixed_cost: chance(0.5) ? between(0, 400) : 0, min_if_running: chance(0.4) ? between(2, 10) : 0 };
}

const strategic = (random, firm) => ({
  ...lumpy(random, firm),
  conduct: random.pick([0, 1, random.between(0.1, 1)]),
  forward: random.chance(0.5) ? random.between(0, 15) : 0,
});
const follower = ({ between, pick }, firm, conduct = pick([0, 1, 0.5])) => ({
  firm,
  marginal_cost: between(5, 45),
  quadratic_cost: pick([0, between(0.05, 0.4)]),
  capacity: between(10, 30),
  conduct,
});
const firmsOf = (random, make, names = ["A", "B", "C"].slice(0, random.whole(2, 3))) =>
  names.map((name) => make(random, name));
const leader = (random, firm) => ({ ...lumpy(random, firm), leader: 1 });

function curve({ between }) {
  const quantities = [0, between(20, 40), between(45, 70), between(100, 200)];
  const prices = [between(90, 140), between(45, 75), between(25, 44), 0];
  return { type: "curve", points: quantities.map((quantity, k) => ({ quantity, price: prices[k] })) };
}

const FAMILIES = {
  "conduct and contracts with fixed costs": (random) => ({
    demand: LINE,
    firms: firmsOf(random, strategic),
    tax: { share: random.pick([0, 0.1]) },
  }),
  "the same under isoelastic demand": (random) => ({ demand: isoelastic(random), firms: firmsOf(random, strategic) }),
  "a demand curve": (random) => ({ demand: curve(random), firms: firmsOf(random, random.pick([lumpy, strategic])) }),
  "a price cap": (random) => ({
    demand: { ...random.pick([LINE, curve(random), isoelastic(random)]), cap: random.between(30, 55) },
    firms: firmsOf(random, random.pick([lumpy, strategic])),
  }),
  leaders: (random) => ({
    demand: LINE,
    firms: [...firmsOf(random, leader, ["A", "B"]), ...firmsOf(random, follower, ["F", "G"])],
  }),
  "leaders over a fringe, on a curve": (random) => ({
    demand: curve(random),
    firms: [...firmsOf(random, leader, ["A", "B"]), follower(random, "F", 0)],
  }),
  "one leader under isoelastic demand": (random) => ({
    demand: isoelastic(random),
    firms: [leader(random, "A"), ...firmsOf(random, follower, ["F", "G"])],
  }),
};

test.each(Object.keys(FAMILIES))(
  "%s: every point listed is an equilibrium, and none that brute force finds is missing",
  (family) => {
    forRandom(family.includes("leader") ? 4 : 14, (random) => {
      const market = { game: "cournot", ...FAMILIES[family](random) };
      const solution = solve(market);
      expect(solution.complete || codesOf(solution).includes("continuum"), JSON.stringify(market)).toBe(true);
      judge(market, solution);
    });
  },
  600_000,
);

test("conduct 1 with no contracts changes nothing", () => {
  forRandom(20, (random) => {
    const firms = firmsOf(random, lumpy);
    const demand = random.pick([LINE, isoelastic(random)]);
    const spelt = firms.map((row) => ({ ...row, conduct: "cournot", forward: 0, leader: "no" }));
    expect(solve({ game: "cournot", demand, firms: spelt }).equilibria).toEqual(
      solve({ game: "cournot", demand, firms }).equilibria,
    );
  });
});

test("a curve through two points is the line, and a slack cap changes nothing", () => {
  forRandom(20, (random) => {
    const firms = firmsOf(random, strategic);
    const pointsOf = (demand) =>
      solve({ game: "cournot", demand, firms })
        .equilibria.map(({ price, welfare }) => [price, welfare])
        .flat();
    const expected = near(pointsOf(LINE), 6);
    expect(
      pointsOf({
        type: "curve",
        points: [
          { quantity: 10, price: 90 },
          { quantity: 30, price: 70 },
          { quantity: 50, price: 50 },
        ],
      }),
    ).toEqual(expected);
    expect(pointsOf({ ...LINE, cap: 150 })).toEqual(expected);
  });
});

test("under a shared constraint, each method and the certificate agree, with several plants to a firm", () => {
  forRandom(20, (random) => {
    const conducts = { A: random.pick([0, 0.5, 1]), B: random.pick([0, 1]) };
    const firms = ["A", "A", "B", "B"].map((firm) => ({
      ...follower(random, firm, conducts[firm]),
      forward: random.between(0, 5),
      extra: { co2: random.between(0.2, 1) },
    }));
    const market = {
      game: "cournot",
      demand: random.pick([LINE, isoelastic(random)]),
      firms,
      constraints: [{ weights: "co2", max: random.between(10, 30) }],
    };
    const { status, equilibria } = solve(market);
    expect(status, JSON.stringify(market)).toBe("unique");
    expect(solve(market, { method: "monotonic" }).equilibria[0].price).toBeCloseTo(equilibria[0].price, 2);
  });
}, 600_000);

const TWO = ["A", "B"].map((firm) => ({ firm, marginal_cost: 10, capacity: 100 }));
const pointIn = (market) => solve(market).equilibria[0].point;

describe("price-takers", () => {
  const firms = [
    { ...TWO[0] },
    { firm: "B", marginal_cost: 30, capacity: 30, conduct: 0 },
    { firm: "C", marginal_cost: 30, capacity: 70, conduct: 0 },
  ];

  test.each([
    [{}],
    [{ constraints: [{ max: 500 }, { weights: "capacity", min: 1 }] }],
    [{ demand: { ...LINE, cap: 80 } }],
  ])("that tie are one equilibrium: %j", (more) => {
    const solution = solve(cournot(firms, more));
    expect([solution.status, solution.equilibria[0].point[0], solution.equilibria[0].price]).toEqual([
      "unique",
      ...near([20, 30]),
    ]);
  });

  test("share by capacity, with a warning", () => {
    const solution = solve(cournot(firms));
    expect([solution.equilibria[0].point, codesOf(solution)]).toEqual([
      near([20, 15, 35]),
      ["tied", "perceived-profit"],
    ]);
  });

  test("need no capacity if their cost is convex", () => {
    expect(pointIn(cournot([TWO[0], { firm: "B", marginal_cost: 30, conduct: 0 }]))).toEqual(near([20, 50]));
  });

  test("with a fixed cost may leave no equilibrium, and the reason is given", () => {
    const { status, warnings } = solve(cournot([TWO[0], { ...TWO[1], capacity: 40, fixed_cost: 1400, conduct: 0 }]));
    expect([status, warnings[0].message]).toEqual([
      "none",
      expect.stringContaining("A price-taker whose cost is not convex"),
    ]);
  });

  test("are judged by verify as they perceive the market, and it says so", () => {
    const market = cournot([TWO[0], { ...TWO[1], conduct: 0 }]);
    expect(verify(market, [30, 30]).firms[1]).toMatchObject({ gain: expect.closeTo(2100), bestResponse: [100] });
    expect(codesOf(verify(market, [0, 90]))).toContain("perceived-profit");
  });
});

describe("round numbers on flat stretches", () => {
  test("a cap leaves a continuum on its kink, at one price", () => {
    const { status, priceRange, equilibria } = solve(cournot(TWO, { demand: { ...LINE, cap: 30 } }));
    const outputs = equilibria.map(({ point }) => point[0]);
    expect([status, ...priceRange, Math.min(...outputs), Math.max(...outputs)]).toEqual([
      "multiple",
      ...near([30, 30, 20, 50]),
    ]);
  });

  test("scarce capacity sells at the cap, and buyers keep what they would have paid", () => {
    const [{ price, consumerSurplus }] = solve(
      cournot(
        TWO.map((row) => ({ ...row, capacity: 10 })),
        { demand: { ...LINE, cap: 30 } },
      ),
    ).equilibria;
    expect([price, consumerSurplus]).toEqual(near([30, 1200]));
  });

  test("a leader whose cost is the fringe's cuts output if it can lift the price", () => {
    const fringe = { firm: "F", marginal_cost: 30, capacity: 50, conduct: 0 };
    const solution = solve(cournot([{ ...TWO[0], marginal_cost: 30, leader: 1 }, fringe]));
    expect([solution.status, solution.equilibria[0].point]).toEqual(["unique", near([10, 50])]);
  });

  test("a flat step of the fringe is found within a strategic follower's supply", () => {
    const followers = [
      { firm: "F", marginal_cost: 26, capacity: 26, conduct: 0 },
      { firm: "G", marginal_cost: 6, capacity: 22 },
    ];
    expect(pointIn(cournot([{ ...TWO[0], capacity: 38, leader: 1 }, ...followers]))).toEqual(near([38, 16, 20]));
  });

  test("a leader takes the market just under a large fringe", () => {
    const solution = solve(
      cournot([
        { ...TWO[0], leader: "yes" },
        { firm: "F", marginal_cost: 30, conduct: 0 },
      ]),
    );
    expect([solution.status, solution.concept, solution.equilibria[0].point]).toEqual([
      "unique",
      "stackelberg",
      near([70, 0]),
    ]);
  });
});

describe("benchmarks", () => {
  const market = cournot(TWO.map((row) => ({ ...row, capacity: 60 })));

  test("give the prices, the markup, the loss, what is withheld and who is pivotal", () => {
    const { competitive, cartel, markup, deadweightLoss, withheld, residualSupply } = solve(market, {
      benchmarks: true,
    }).benchmarks;
    const figures = [
      competitive.equilibria[0].price,
      cartel.equilibria[0].price,
      markup.low,
      deadweightLoss.low,
      withheld[0].quantity.low,
      residualSupply[0].index,
    ];
    expect([figures, residualSupply[0].pivotal]).toEqual([near([10, 55, 3, 450, 15, 2 / 3]), true]);
  });

  test("follow a sweep, in which full cover gives the competitive price", () => {
    const { points } = sweep(market, { vary: ["cover=0%:100%:50%"] }, { benchmarks: true });
    expect(points.map(({ result }) => result.benchmarks.markup.low)).toEqual(near([3, 1.5, 0]));
  });
});

describe("a share of the price in tax", () => {
  test("in Bertrand raises prices as higher costs would, and is counted as revenue", () => {
    const market = (marginal_cost, more) =>
      bertrand(
        [0, 1].map(() => ({ base_demand: 100, own_price_slope: 2, marginal_cost })),
        { crossPrice: 1, ...more },
      );
    const [taxed, dearer] = [market(10, { tax: { share: 0.2 } }), market(12.5)].map(
      (each) => solve(each).equilibria[0],
    );
    expect([...taxed.point, taxed.taxRevenue, taxed.firms[0].profit]).toEqual(
      near([...dearer.point, 0.2 * dearer.price * dearer.totalOutput, 0.8 * dearer.firms[0].profit]),
    );
  });

  test("takes percents, and the rate points to it", async () => {
    expect(compare(cournot(TWO), { set: ["tax.share=20%"] }).after.equilibria[0].price).toBeCloseTo(125 / 3, 9);
    expect(await refusal(() => compare(cournot(TWO), { set: ["tax.rate=20%"] }))).toContain("write tax.share=20%");
  });
});

describe("a firm's own columns", () => {
  const firms = [{ ...TWO[0], plant: "A1", conduct: 0.5 }, { ...TWO[0], plant: "A2", marginal_cost: 50 }, TWO[1]];
  const after = (intervention) => compare(cournot(firms), intervention).after.equilibria[0].price;

  test.each([
    [{ set: ["A.conduct=cournot", "A.forward=30"] }, 30],
    [{ merge: ["A", "B"] }, 55],
    [{ set: ["A1.firm=B"] }, 52.5],
  ])("%j", (intervention, price) => expect(after(intervention)).toBeCloseTo(price, 9));

  test("are read as words, from any row, and only in version 2", async () => {
    const table = "firm,mc,conduct,leader\nA,10,,Yes\nA,20,Cournot,\nB,30,Price taker,no\n";
    expect((await loadTable(table, { modelVersion: 2 })).model.firms).toMatchObject([
      { leader: 1 },
      { conduct: 1 },
      { conduct: 0, leader: 0 },
    ]);
    expect((await loadTable(table)).model.firms[2]).toEqual({ firm: "B", marginal_cost: 30 });
  });
});

test.each([
  [
    { demand: { ...LINE, cap: 30 }, constraints: [{ max: 50 }] },
    {},
    /Shared constraints cannot be combined with a demand curve or a price cap/,
  ],
  [{ constraints: [{ max: 50 }] }, { leader: 1 }, /cannot be combined with leaders/],
  [{ demand: { ...LINE, cap: 30 } }, { leader: 1 }, /strategic followers may have several equilibria/],
  [{ cover: 0.5 }, { forward: 5 }, /Cover cannot be combined with a forward column/],
  [{ stakes: [{ firm: "A", in: "B", weight: 0.1 }] }, { conduct: 0.5 }, /Stakes cannot be combined with conduct/],
  [{ tax: { share: 20 } }, {}, /would take the whole price/],
  [{}, { conduct: 2 }, /2 is above 1/],
])("refused: %j with %j", async (keys, first, message) => {
  expect(await refusal(() => solve(cournot([{ ...TWO[0], ...first }, TWO[1]], keys)))).toMatch(message);
});

test("a curve is read from its table, can be scaled, and must not rise", async () => {
  const load = (points) =>
    loadFolder({
      "model.json": { game: "cournot", firms: "firms.csv", demand: { type: "curve", points: "demand.csv" } },
      "firms.csv": "firm,mc\nA,10\nB,10\n",
      "demand.csv": points,
    });
  const { points } = sweep((await load("price,quantity\n0,100\n100,0\n")).model, { vary: ["demand.quantity*=1,2"] });
  expect(points.map(({ result }) => result.equilibria[0].totalOutput)).toEqual(near([60, 120]));
  expect(await refusal(() => load("quantity,price\n0,50\n10,60\n20,0\n"))).toMatch(/The price rises from 50 to 60/);
});

describe("costs that tie with a price", () => {
  const firm = (name, cost, rest) => ({ firm: name, marginal_cost: cost, ...rest });
  const elastic = (elasticity) => ({ type: "isoelastic", price: 50, quantity: 50, elasticity });
  const market = (firms, demand, rest) => ({ game: "cournot", firms, demand, ...rest });
  const pointsOf = ({ equilibria }) => equilibria.map(({ point }) => point);
  const fringe = firm("B", 30, { conduct: 0, capacity: 500 });

  test.each([20, 200])("a leader of capacity %d with the fringe's cost may take any share", (capacity) => {
    const solution = solve(market([firm("A", 30, { leader: 1, capacity }), fringe], elastic(1.5)));
    const led = pointsOf(solution).map(([output]) => output);
    expect([solution.status, codesOf(solution)[0]]).toEqual(["multiple", "continuum"]);
    expect([Math.min(...led), Math.max(...led)]).toEqual(near([0, Math.min(capacity, 50 * (50 / 30) ** 1.5)]));
  });

  test("a leader over a follower with a flat cost is located to full precision", () => {
    const firms = [firm("A", 20, { leader: 1, min_output: 1, capacity: 100 }), firm("B", 30, { capacity: 100 })];
    expect(pointsOf(solve(market(firms, elastic(1))))).toEqual([near([46.875, 15.625], 8)]);
  });

  test("a leader with a minimum output undercuts a cap", () => {
    const firms = [
      firm("A", 10, { capacity: 30, min_if_running: 10, leader: 1 }),
      firm("C", 30, { conduct: 0, capacity: 20 }),
      firm("D", 10, { conduct: 0, capacity: 30, quadratic_cost: 0.5 }),
    ];
    expect(pointsOf(solve(market(firms, { intercept: 100, slope: 2, cap: 30 })))).toEqual([near([22.5, 0, 15])]);
  });

  test("identical firms on isoelastic demand have one competitive outcome, on which cover rests", () => {
    const solution = solve(market([firm("A", 10), firm("B", 10)], elastic(1.5), { cover: 1 }));
    expect([solution.status, solution.equilibria[0].price]).toEqual(["unique", expect.closeTo(10, 7)]);
  });

  test("cover is never dropped when the competitive search is stopped", () => {
    const covered = market([firm("A", 10, { capacity: 50 }), firm("B", 20, { capacity: 60 })], LINE, { cover: 0.9 });
    const stopped = { shouldStop: () => true };
    const verdict = verify(covered, [100 / 3, 70 / 3], stopped);
    expect([verdict.equilibrium, codesOf(verdict)]).toEqual([false, ["undecided"]]);
    expect(solve(covered, stopped)).toMatchObject({ status: "undecided", search: { stoppedBy: "interrupted" } });
  });

  test("a firm whose cost is the cap stays off, and the unserved demand is given", () => {
    const solution = solve(market([firm("A", 30, { fixed_cost: 100 })], { ...LINE, cap: 30 }));
    expect([solution.status, pointsOf(solution)]).toEqual(["unique", [[0]]]);
    expect(solution.warnings.find(({ code }) => code === "rationed").message).toMatch(/70 of that goes unserved/);
    expect(codesOf(solve(market([firm("A", 10)], { ...LINE, cap: 30 })))).not.toContain("rationed");
  });

  test("a continuum on a kink is seen when it spans several plants of a firm", () => {
    const firms = [firm("A", 30, { capacity: 20 }), firm("A", 40, { capacity: 30 }), firm("B", 10)];
    const solution = solve(market(firms, { ...LINE, cap: 40 }));
    expect(codesOf(solution)[0]).toBe("continuum");
    expect(pointsOf(solution)).toContainEqual(near([20, 0, 40]));
  });

  test.each([
    [20, { capacity: 30 }],
    [10, { capacity: 20, fixed_cost: 200 }],
  ])("a price-taker of cost %d that is shown idle can still tie", (cost, rest) => {
    const firms = [firm("A", 20, { conduct: 0 }), firm("B", cost, { conduct: 0, ...rest })];
    expect(codesOf(solve(market(firms, LINE)))).toContain("tied");
  });
});
