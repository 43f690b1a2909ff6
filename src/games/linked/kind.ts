import { InputError } from "../../model/errors/input-error.js";
import { quoteSome } from "../../model/errors/problems.js";
import { NameIndex } from "../../model/names/name-index.js";
import type { Note } from "../../model/sources.js";
import { counted } from "../../words/phrases.js";
import { withCoverSold } from "../cournot/analyses/benchmarks.js";
import { COST_CURVES, OUTPUT, PLANT } from "../cournot/data/columns.js";
import { COVER, stancesInWords } from "../cournot/data/conduct.js";
import { capacityOf } from "../cournot/data/cost.js";
import { addedCosts } from "../cournot/kind.js";
import type { Kind } from "../roles/kind.js";
import { islandsCaveat } from "./accounts/warnings.js";
import { linkedCartel, linkedCompetitive, strategicAnywhere } from "./analyses/benchmarks.js";
import { linkedResidualSupply } from "./analyses/residual-supply.js";
import { dials, LINKED_SETTINGS } from "./data/changes.js";
import { reowned } from "./data/conduct.js";
import type { LinkedMarket, Trade } from "./data/market.js";
import { tradeOf } from "./data/market.js";
import { linkNames, networkOf } from "./data/network.js";
import { HUBS, LINES, LINKED_COLUMNS, MARKET_CONDUCT, MARKETS, ROUTES, TRADING } from "./data/tables.js";
import { checkLinked } from "./data/validate.js";
import { linkedGame } from "./game.js";

/** Cournot competition in several markets at once. */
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
  notes,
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
    dials,
  },
  comparing: { caveats: islandsCaveat },
};

const TRADES: Readonly<Record<Trade, string>> = {
  routes: "Each plant ships its own output, and pays for that.",
  pool: "Trading is in a pool: each plant is paid the price where it stands.",
  bilateral: "Trading is bilateral: each firm sells anywhere, and pays a fee for the lines.",
};

function describe(market: LinkedMarket): string[] {
  const { markets, routes, hubs, lines, conductByMarket, firms, cover } = market;
  const law = lines?.at(0)?.reactance === undefined ? "" : ", whose flows follow the DC load-flow law";
  const links = routes
    ? `${counted(routes.length, "route")}${hubs ? ` and ${counted(hubs.length, "hub")}` : ""}`
    : lines && `${counted(lines.length, "line")}${law}`;
  return [
    `Demand: linear in ${counted(markets.length, "market")}, ${links ? `joined by ${links}. ${TRADES[tradeOf(market)]}` : "which nothing joins."}`,
    ...stancesInWords({ game: "cournot", firms, cover }),
    ...(conductByMarket?.length
      ? [`Conduct differs from that for ${counted(conductByMarket.length, "pair")} of a firm and a market.`]
      : []),
  ];
}

function notes(market: LinkedMarket, lineOf: (row: number) => number): Omit<Note, "file">[] {
  const { firms, routes, hubs, lines = [] } = market;
  const notes = addedCosts(firms, lineOf);
  const say = (code: string, text: string): number => notes.push({ code, text });
  if (routes && firms.some((plant) => plant.market !== undefined))
    say("home-unused", "a plant's market has no effect beside routes: it sells only where it has a route.");

  const named = new NameIndex((routes ?? []).flatMap(({ hub }) => hub ?? []));
  const spare = (hubs ?? []).map(({ hub }) => hub).filter((hub) => !named.find(hub));
  if (!hubs && named.names.length > 0)
    say("hubs-unlimited", 'its routes name hubs, but the model has no "hubs" table, so no hub has a limit.');
  if (spare.length > 0)
    say("hubs-unused", `no route passes through ${quoteSome(spare)}, which therefore limits nothing.`);

  const oneWay = lines.filter((line) => line.reverse_capacity === undefined && line.reactance === undefined);
  const ends = new Set(oneWay.map(({ from, to }) => `${from}\0${to}`));
  const twice = oneWay.find(({ from, to }) => ends.has(`${to}\0${from}`));
  if (twice)
    say(
      "lines-both-ways",
      `${twice.from} and ${twice.to} have a line listed each way. Each carries flow in both directions, so their capacities add up. For a limit each way, give one line with a reverse_capacity.`,
    );
  if (lines.length > 0 && lines.every(({ capacity }) => capacity === undefined))
    say("lines-unlimited", "no line of its model has a capacity, so all are unlimited.");
  return notes;
}
