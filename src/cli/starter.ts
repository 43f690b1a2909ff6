/** The files that `init` writes. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../model/input-error.js";
import type { Market } from "../model/market.js";
import { documentText, modelFiles, writeFolder } from "./write-model.js";

const DESCRIPTION = "Illustrative figures. Replace them with your own, and say here where those come from.";

const STARTERS: Readonly<Record<Market["game"], { market: Market; scenario: object }>> = {
  cournot: {
    market: {
      game: "cournot",
      title: "Three producers",
      description: DESCRIPTION,
      units: { price: "$/t", quantity: "kt" },
      demand: { intercept: 100, slope: 1 },
      firms: [
        { firm: "North", marginal_cost: 10, capacity: 25 },
        { firm: "South", marginal_cost: 20, capacity: 40 },
        { firm: "West", marginal_cost: 25, capacity: 40 },
      ],
    },
    scenario: { title: "North's capacity", model: "model.json", vary: ["North.capacity=0:40:5"] },
  },
  bertrand: {
    market: {
      game: "bertrand",
      title: "Three brands",
      description: DESCRIPTION,
      units: { price: "$", quantity: "thousand units" },
      firms: [
        { firm: "North", base_demand: 100, own_price_slope: 2, marginal_cost: 10, max_price: 80 },
        { firm: "South", base_demand: 90, own_price_slope: 2, marginal_cost: 12, max_price: 80 },
        { firm: "West", base_demand: 70, own_price_slope: 1.5, marginal_cost: 15, max_price: 80 },
      ],
      crossPrice: [
        [0, 0.6, 0.3],
        [0.6, 0, 0.4],
        [0.3, 0.4, 0],
      ],
    },
    scenario: { title: "A cap on North's price", model: "model.json", vary: ["North.max_price=20:50:5"] },
  },
};

/** Writes nothing if any of the files exists. Returns their paths. */
export function writeStarter(game: Market["game"], folder: string): Promise<string[]> {
  const { market, scenario } = STARTERS[game];
  const files = { ...modelFiles(market), "scenario.json": documentText("scenario", scenario) };
  const taken = Object.keys(files)
    .map((name) => join(folder, name))
    .filter(existsSync);
  if (taken.length === 0) return writeFolder(folder, files, []);
  const remedy = "Choose another folder, or move it away.";
  throw new InputError(taken.map((file) => ({ file, cause: "The file exists, so nothing was written.", remedy })));
}
