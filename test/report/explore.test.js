/** The page's work, without a browser. */
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test, vi } from "vitest";
import { slidersOf } from "../../src/explore/sliders.js";
import { heldFiles, textFile } from "../../src/explore/workspace.js";
import { applyChanges, fitted, KINDS, kindOf } from "../../src/games/kinds.js";
import { solve } from "../../src/index.js";
import { loadModel } from "../../src/input/load-model.js";
import { parseChange } from "../../src/model/changes/parse.js";
import { modelFiles } from "../../src/report/formats/model-files.js";
import { folderWith, oligo } from "../support/cli.js";

const plants = ["A", "A", "B"].map((firm, k) => ({ firm, marginal_cost: 10 + k, capacity: 40 }));
const curve = [0, 20, 50].map((output) => ({ output, cost: output * output }));
const products = (columns) =>
  ["A", "A", "B"].map((firm, k) => ({ firm, product: `P.${k}`, marginal_cost: 1, ...columns }));
const priced = (demand, columns = { utility: 2 }) => ({
  game: "bertrand",
  firms: products(columns),
  demand: { size: 100, ...demand },
});
const markets = ["N", "S"].map((market) => ({ market, price: 40, quantity: 30, elasticity: 0.5 }));

const MARKETS = [
  {
    game: "cournot",
    firms: [...plants, { firm: "C", cost_curve: curve }],
    demand: { intercept: 100, slope: 1 },
    constraints: [{ max: 60 }],
    tax: { rate: 1, share: 0.1 },
  },
  { game: "cournot", firms: plants.map((row) => ({ ...row, demand_intercept: 90, demand_slope: 1 })) },
  {
    game: "cournot",
    firms: plants,
    demand: { type: "isoelastic", price: 30, quantity: 50, elasticity: -1.5 },
    cover: 0.3,
  },
  {
    game: "cournot",
    firms: plants,
    demand: { type: "curve", cap: 80, points: [90, 50, 0].map((price, k) => ({ price, quantity: 40 * k })) },
  },
  {
    game: "cournot",
    firms: plants.map((row) => ({ ...row, market: "N" })),
    markets,
    lines: [{ from: "N", to: "S", capacity: 9, reverse_capacity: 4 }],
  },
  {
    game: "cournot",
    firms: plants,
    markets,
    hubs: [{ hub: "H", capacity: 9 }],
    routes: ["A 1", "A 2", "B"].map((plant, k) => ({ plant, market: "NSN"[k], cost: 1, hub: "H" })),
  },
  { game: "bertrand", firms: products({ base_demand: 50, own_price_slope: 3 }), crossPrice: 0.5 },
  priced({ type: "logit", alpha: 1 }),
  priced({ type: "nested-logit", alpha: 1, nesting: 0.3 }, { utility: 2, nest: "one" }),
  priced({ type: "ces", sigma: 3 }),
  priced({ type: "pcaids", substitution: 3, elasticity: 1 }, { base_price: 2, base_share: 1 / 3 }),
  priced({ type: "mixed-logit", consumers: [1, 2].map((alpha) => ({ weight: 0.5, alpha, utilities: [1, 2, 3] })) }, {}),
  fitted({
    game: "bertrand",
    demand: { type: "logit", outsideShare: 0.3 },
    observed: ["A", "B"].map((firm) => ({ firm, price: 5, quantity: 10, margin: 0.4 })),
  }),
];

test("these markets are of every kind", () => {
  expect(new Set(MARKETS.map(kindOf))).toEqual(new Set(KINDS));
});

test.each(MARKETS.map((market) => [`${kindOf(market).name}, ${kindOf(market).demand.type}`, market]))(
  "every slider of a market (%s) is a change that it takes, and the edited model reads back with the same answer",
  async (_, market) => {
    const { demand, policy, firmsAndRows, links } = slidersOf(market, solve(market).equilibria[0]);
    const sliders = [...demand, ...policy, ...[...firmsAndRows, ...links].flatMap((set) => set.sliders)];
    expect(demand.length).toBeGreaterThan(0);
    for (const { prefix, min, max } of sliders)
      for (const end of [min, max]) expect(applyChanges(market, [parseChange(prefix + end)])).not.toBe(market);

    const edited = applyChanges(market, [demand[0].prefix + 1.1 * demand[0].start, "B.capacity=inf"].map(parseChange));
    const files = Object.entries(modelFiles(edited)).map(([name, text]) => textFile(name, text));
    const { model } = await loadModel(heldFiles(files), "model.json");
    expect(solve(model).equilibria.map(({ point }) => point)).toEqual(
      solve(edited).equilibria.map(({ point }) => point),
    );
  },
);

test.skipIf(process.platform === "win32")(
  "with no --out the page is written to a file of its own, and opened",
  async () => {
    const cwd = folderWith({ "f.csv": "firm,mc\nA,1\n", browser: '#!/bin/sh\nprintf %s "$1" > opened\n' });
    chmodSync(join(cwd, "browser"), 0o755);
    const { stdout } = oligo(["explore", "f.csv"], { cwd, env: { BROWSER: "./browser", TMPDIR: cwd } });
    const path = await vi.waitFor(() => fileURLToPath(readFileSync(join(cwd, "opened"), "utf8")), { timeout: 10_000 });
    expect(stdout).toContain(`Wrote ${path}.`);
    expect(readFileSync(path, "utf8")).toContain("default-src 'none'");
  },
);
