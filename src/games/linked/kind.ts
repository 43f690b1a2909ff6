/** Cournot competition in several markets at once, as a `Kind`. */

import { InputError } from "../../model/errors/input-error.js";
import { withCoverSold } from "../cournot/analyses/cover.js";
import { COST_CURVES, OUTPUT, PLANT } from "../cournot/data/columns.js";
import { COVER } from "../cournot/data/conduct.js";
import { capacityOf } from "../cournot/data/cost.js";
import type { Kind } from "../roles/kind.js";
import { islandsCaveat } from "./accounts/warnings.js";
import { linkedCartel, linkedCompetitive, strategicAnywhere } from "./analyses/benchmarks.js";
import { linkedResidualSupply } from "./analyses/residual-supply.js";
import { LINKED_SETTINGS } from "./data/changes.js";
import { reowned } from "./data/conduct.js";
import { linkNames } from "./data/geography.js";
import type { LinkedMarket } from "./data/market.js";
import { networkOf } from "./data/network.js";
import { linkedNotes } from "./data/notes.js";
import { HUBS, LINES, LINKED_COLUMNS, MARKET_CONDUCT, MARKETS, ROUTES, TRADING } from "./data/tables.js";
import { checkLinked } from "./data/validate.js";
import { linkedGame } from "./game.js";
import { describe, parameters } from "./presentation.js";

export const linkedMarkets: Kind<LinkedMarket> = {
  game: "cournot",
  name: "Linked Cournot",
  marker: MARKETS.key,
  decision: OUTPUT,
  demand: { type: "linear", keys: {} },
  columns: LINKED_COLUMNS,
  rowName: PLANT,
  keys: COVER,
  choices: { trading: TRADING },
  tables: [COST_CURVES, MARKETS, ROUTES, HUBS, LINES, MARKET_CONDUCT],
  settings: LINKED_SETTINGS,
  reowned,
  validate: checkLinked,
  notes: linkedNotes,
  gameOf(market, covering) {
    const network = networkOf(market, covering);
    const k = network.constraints.findIndex(({ linear }) => !linear);
    if (k < 0) return linkedGame(network);
    throw new InputError({
      column: `constraints[${k}].formula`,
      cause: "Linked markets take only linear constraints.",
      remedy: "Bound a weighted sum of the outputs.",
    });
  },
  prepared: (market, solve) => withCoverSold(market, linkedCompetitive, solve, strategicAnywhere),
  conceptOf: ({ routes, lines }) => ((routes ?? lines) ? "variational" : undefined),
  benchmarks: { competitive: linkedCompetitive, cartel: linkedCartel, residualSupply: linkedResidualSupply },
  presentation: {
    rules:
      "Cournot competition in linked markets: each firm chooses what it makes and sells to maximise its profit, taking its rivals' sales and the price of transport as given.",
    describe,
    hasOwnPrices: ({ markets }) => markets.length > 1,
    linkNames,
    capacities: ({ firms }) => firms.map(capacityOf),
    parameters,
  },
  comparing: { caveats: islandsCaveat },
};
